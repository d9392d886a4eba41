package matrix

import "math"

// Dense is row-major storage; row i starts at Data[i*Stride].
type Dense[T Float] struct {
	Data      []T
	N, Stride int
}

func (d Dense[T]) Len() int            { return d.N }
func (d Dense[T]) Elem() Elem          { return ElemOf[T]() }
func (d Dense[T]) Mirrored() bool      { return false }
func (d Dense[T]) At(i, j int) float64 { return float64(d.Data[i*d.Stride+j]) }

func (d Dense[T]) Row32(i, j int, buf []float32) []float32 {
	return As(d.Data[i*d.Stride+j:][:len(buf)], buf)
}

func (d Dense[T]) Row64(i, j int, buf []float64) []float64 {
	return As(d.Data[i*d.Stride+j:][:len(buf)], buf)
}

// Rows is one slice a row.
type Rows[T Float] [][]T

func (r Rows[T]) Len() int            { return len(r) }
func (r Rows[T]) Elem() Elem          { return ElemOf[T]() }
func (r Rows[T]) Mirrored() bool      { return false }
func (r Rows[T]) At(i, j int) float64 { return float64(r[i][j]) }

func (r Rows[T]) Row32(i, j int, buf []float32) []float32 { return As(r[i][j:][:len(buf)], buf) }
func (r Rows[T]) Row64(i, j int, buf []float64) []float64 { return As(r[i][j:][:len(buf)], buf) }

// Condensed is the strict upper triangle, row by row.
type Condensed[T Float] struct {
	Data []T
	N    int
}

func (c Condensed[T]) Len() int       { return c.N }
func (c Condensed[T]) Elem() Elem     { return ElemOf[T]() }
func (c Condensed[T]) Mirrored() bool { return true }

func (c Condensed[T]) At(i, j int) float64 {
	if i == j {
		return 0
	}
	return float64(c.Data[c.index(min(i, j), max(i, j))])
}

func (c Condensed[T]) Row32(i, j int, buf []float32) []float32 { return condensedRow(c, i, j, buf) }
func (c Condensed[T]) Row64(i, j int, buf []float64) []float64 { return condensedRow(c, i, j, buf) }

// index locates (i, j) for i < j.
func (c Condensed[T]) index(i, j int) int { return Pair(c.N, i, j) }

// Pair returns the place of i < j among the pairs of n points, row by row.
func Pair(n, i, j int) int { return i*(2*n-i-1)/2 + j - i - 1 }

func condensedRow[U, T Float](c Condensed[T], i, j int, buf []U) []U {
	if j > i && len(buf) > 0 {
		return As(c.Data[c.index(i, j):][:len(buf)], buf)
	}
	left := min(i-j, len(buf))
	for k, at := 0, c.index(j, i); k < left; k++ {
		buf[k] = U(c.Data[at])
		at += c.N - (j + k) - 2
	}
	if left < len(buf) {
		buf[left] = 0
		right := buf[left+1:]
		copy(right, As(c.Data[c.index(i, i+1):][:len(right)], right))
	}
	return buf
}

// Hops is a row-major matrix of one byte an entry.
type Hops struct {
	Data []uint8
	N    int
}

func (h Hops) Len() int            { return h.N }
func (h Hops) Elem() Elem          { return Byte }
func (h Hops) Mirrored() bool      { return false }
func (h Hops) At(i, j int) float64 { return float64(hopValue[h.Data[i*h.N+j]]) }

func (h Hops) Row32(i, j int, buf []float32) []float32 { return hopRow(h, i, j, buf) }
func (h Hops) Row64(i, j int, buf []float64) []float64 { return hopRow(h, i, j, buf) }

var hopValue = func() (t [256]float32) {
	for i := range t {
		t[i] = float32(i)
	}
	t[Unreachable] = float32(math.Inf(1))
	return t
}()

func hopRow[U Float](h Hops, i, j int, buf []U) []U {
	for k, v := range h.Data[i*h.N+j:][:len(buf)] {
		buf[k] = U(hopValue[v])
	}
	return buf
}

// Func is a matrix whose entries are computed on demand.
type Func struct {
	N         int
	Symmetric bool
	Entry     func(i, j int) float64
	// Fill, if not nil, computes part of a row at once.
	Fill func(i, j int, dst []float64)
	// Points, if not nil, is what the entries are computed from.
	Points *Points
}

func (f Func) Len() int            { return f.N }
func (f Func) Elem() Elem          { return Float64 }
func (f Func) Mirrored() bool      { return f.Symmetric }
func (f Func) At(i, j int) float64 { return f.Entry(i, j) }

func (f Func) Row32(i, j int, buf []float32) []float32 {
	return As(f.Row64(i, j, make([]float64, len(buf))), buf)
}

func (f Func) Row64(i, j int, buf []float64) []float64 {
	if f.Fill != nil {
		f.Fill(i, j, buf)
		return buf
	}
	for k := range buf {
		buf[k] = f.Entry(i, j+k)
	}
	return buf
}
