// Package triangle stores computed distances in the layout of pald.Condensed.
package triangle

import (
	"fmt"
	"math"
)

// Matrix is the entries above the diagonal of a symmetric matrix, row by row.
type Matrix struct {
	Data []float64
	N    int
}

// New allocates the matrix of n points.
func New(n int) (Matrix, error) {
	if err := CheckSize(n, 4); err != nil {
		return Matrix{}, err
	}
	return Matrix{Data: make([]float64, n*(n-1)/2), N: n}, nil
}

// Row returns entries (i, i+1) to (i, N-1).
func (m Matrix) Row(i int) []float64 { return m.Data[i*(2*m.N-i-1)/2:][:m.N-i-1] }

// CheckSize rejects n^2 entries of so many bytes if no machine could hold them, since make
// would end the program.
func CheckSize(n, bytes int) error {
	if size := float64(n) * float64(n) * float64(bytes); size > min(1<<46, math.MaxInt) {
		return fmt.Errorf("the distances of %d points would take %.0f GB", n, size/1e9)
	}
	return nil
}
