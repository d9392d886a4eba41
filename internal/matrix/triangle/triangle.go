// Package triangle allocates computed distances, and stores them in the layout of pald.Condensed.
package triangle

import (
	"context"
	"fmt"
	"math"
	"unsafe"
)

// Matrix is the entries above the diagonal of a symmetric matrix, row by row.
type Matrix struct {
	Data []float64
	N    int
}

// New allocates the matrix of n points, which have passed CheckSize.
func New(ctx context.Context, n int) (Matrix, error) {
	data, err := Allocate[float64](ctx, n*(n-1)/2)
	return Matrix{Data: data, N: n}, err
}

// Row returns entries (i, i+1) to (i, N-1).
func (m Matrix) Row(i int) []float64 { return m.Data[i*(2*m.N-i-1)/2:][:m.N-i-1] }

// CheckSize rejects 4 n^2 bytes if no machine could hold them, since make would end the program.
func CheckSize(n int) error {
	if size := 4 * float64(n) * float64(n); size > min(1<<46, math.MaxInt) {
		return fmt.Errorf("the distances of %d points would take %.0f GB", n, size/1e9)
	}
	return nil
}

// Allocate is make, but returns as soon as ctx ends. Clearing gigabytes of reused heap takes
// seconds and cannot be stopped, so it is left to finish alone.
func Allocate[T any](ctx context.Context, count int) ([]T, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	made := make(chan []T, 1)
	go func() {
		data := make([]T, count)
		adviseHuge(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(data))), count*int(unsafe.Sizeof(data[0]))))
		made <- data
	}()
	select {
	case data := <-made:
		return data, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
