package pald

import (
	"fmt"
	"math"

	"github.com/fastpald/fastpald/internal/matrix"
)

// Float is an element type of a distance or cohesion matrix.
type Float interface{ float32 | float64 }

// Matrix is a square matrix. In a matrix of distances, At(z, x) is how far z is from x.
// A [View], a [Result] and every gonum matrix satisfy it.
//
// Its methods are called from many goroutines at once, and its entries must not change
// during a call. Three optional methods make a Matrix faster to read:
//
//	RawRowView(i int) []float64       // row i, as stored; gonum's Dense has it
//	SymmetricDim() int                // a promise of symmetry; gonum's SymDense has it
//	FillRow(i, j int, dst []float64)  // sets dst[k] = At(i, j+k)
type Matrix interface {
	Dims() (rows, cols int)
	At(i, j int) float64
}

// View presents the caller's slice as a [Matrix], without copying it.
// If the slice does not fit the shape, the View is empty, and every function
// that is given it returns the error that [View.Err] does.
type View struct {
	src matrix.Source
	err error
}

// Dense views n rows of n entries, one row after another.
func Dense[T Float](data []T, n int) View {
	if err := checkLength(len(data), n); err != nil {
		return View{err: err}
	}
	return Strided(data, n, n)
}

// Strided views n rows of n entries, of which row i starts at data[i*stride].
func Strided[T Float](data []T, n, stride int) View {
	switch {
	case n < 0 || stride < n:
		return View{err: notSquare(n, stride, "rows of %d entries cannot start %d apart; pass a stride of at least n", n, stride)}
	case n > 0 && (len(data) < n || (len(data)-n)/stride < n-1):
		return View{err: notSquare(n, n, "%d values are too few for %d rows at a stride of %d; check n and the stride", len(data), n, stride)}
	}
	return View{src: matrix.Dense[T]{Data: data, N: n, Stride: stride}}
}

// Rows views one slice a row.
func Rows[T Float](rows [][]T) View {
	for i, row := range rows {
		if len(row) != len(rows) {
			return View{err: notSquare(len(rows), len(row), "row %d has %d entries, but there are %d rows; pass the distances between all pairs of points", i, len(row), len(rows))}
		}
	}
	return View{src: matrix.Rows[T](rows)}
}

// Condensed views the n(n-1)/2 entries above the diagonal of a symmetric matrix, row by row.
// That is the order of SciPy's pdist and of R's dist.
func Condensed[T Float](data []T) View {
	n := int((1 + math.Sqrt(1+8*float64(len(data)))) / 2)
	if n*(n-1)/2 != len(data) {
		return View{err: notSquare(1, len(data), "%d values are not n(n-1)/2 for any n: %d points have %d and %d have %d; leave out the diagonal",
			len(data), n, n*(n-1)/2, n+1, n*(n+1)/2)}
	}
	return View{src: matrix.Condensed[T]{Data: data, N: n}}
}

// Unreachable is the entry of a [Hops] matrix that stands for +Inf.
const Unreachable = matrix.Unreachable

// Hops views n rows of n distances of one byte each, such as the hop counts of a graph.
func Hops(data []uint8, n int) View {
	if err := checkLength(len(data), n); err != nil {
		return View{err: err}
	}
	return View{src: matrix.Hops{Data: data, N: n}}
}

// Err returns why the slice did not fit the shape, or nil.
func (v View) Err() error { return v.err }

// Len returns the number of points.
func (v View) Len() int {
	if v.src == nil {
		return 0
	}
	return v.src.Len()
}

// Dims returns Len twice.
func (v View) Dims() (rows, cols int) { return v.Len(), v.Len() }

// At returns the entry in row i and column j. Like a slice, it panics if either is out of range.
func (v View) At(i, j int) float64 {
	checkIndex(i, j, v.Len())
	return v.src.At(i, j)
}

func checkIndex(i, j, n int) {
	if i < 0 || j < 0 || i >= n || j >= n {
		panic(fmt.Sprintf("pald: index (%d, %d) out of range for %d points", i, j, n))
	}
}

func checkLength(length, n int) error {
	if n < 0 || (n == 0 && length != 0) || (n > 0 && (length/n != n || length%n != 0)) {
		return notSquare(n, length/max(n, 1), "%d values are not %d rows of %d; check n, or use Condensed for a triangle", length, n, n)
	}
	return nil
}
