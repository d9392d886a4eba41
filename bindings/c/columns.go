//go:build unix && cgo

package main

import "github.com/fastpald/fastpald/pald"

// columns is a column-major matrix. Its rows are slow to read, so a symmetric one is better
// taken as row-major.
type columns[T pald.Float] struct {
	data      []T
	n, stride int
}

func (c columns[T]) Dims() (rows, cols int) { return c.n, c.n }

func (c columns[T]) At(i, j int) float64 { return float64(c.data[j*c.stride+i]) }

func (c columns[T]) FillRow(i, j int, dst []float64) {
	for k := range dst {
		dst[k] = c.At(i, j+k)
	}
}

// symmetric compares a band of columns at a time, so that the rows across it stay in cache.
// It gives up if proceed says so.
func (c columns[T]) symmetric(proceed func(done float64) bool) bool {
	const band = 16
	for first := 0; first < c.n; first += band {
		for i := first; i < c.n; i++ {
			for j := first; j < min(first+band, i); j++ {
				if c.data[i*c.stride+j] != c.data[j*c.stride+i] {
					return false
				}
			}
		}
		if !proceed(0) {
			return false
		}
	}
	return true
}
