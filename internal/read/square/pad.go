package square

import (
	"math"

	"github.com/fastpald/fastpald/internal/read/memory"
)

// Shift moves a row right, in place if it has the room, and leaves NaN behind.
func Shift(row []float64, by int) []float64 {
	moved := resize(row, len(row)+by)
	copy(moved[by:], row)
	fillNaN(moved[:by])
	return moved
}

// Pad lengthens each row with NaN until the rows are square.
func Pad(rows [][]float64, b *memory.Budget) error {
	for i, row := range rows {
		if cap(row) < len(rows) {
			if err := b.Take(memory.Sizeof[float64](len(rows))); err != nil {
				return err
			}
		}
		rows[i] = resize(row, len(rows))
		fillNaN(rows[i][len(row):])
	}
	return nil
}

// ShiftBytes returns the most memory that moving the rows of a triangle takes: a new row for each that is too short.
func ShiftBytes(rows [][]float64) (bytes int64) {
	for _, row := range rows {
		if cap(row) < len(rows) {
			bytes += 8 * int64(len(rows)+1)
		}
	}
	return bytes
}

// AlignUpper moves the rows of an upper triangle to the right end.
func AlignUpper(rows [][]float64, b *memory.Budget) error {
	if err := b.Take(ShiftBytes(rows)); err != nil {
		return err
	}
	for i, row := range rows {
		rows[i] = Shift(row, len(rows)-len(row))
	}
	return nil
}

// Blank returns a matrix of NaN.
func Blank(n int) *Matrix[float64] {
	m := New(make([]float64, n*n), n)
	fillNaN(m.Flat)
	return m
}

func resize(row []float64, n int) []float64 {
	if n <= cap(row) {
		return row[:n]
	}
	return append(make([]float64, 0, n), row...)[:n]
}

func fillNaN(values []float64) {
	for i := range values {
		values[i] = math.NaN()
	}
}
