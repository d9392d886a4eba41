package square

import (
	"math"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
)

func (m *Matrix[T]) mendDiagonal(notes *fault.Notes) error {
	slack := DiagonalSlack(m.Rows)
	largest, dirty := 0.0, false
	for i, row := range m.Rows {
		size := math.Abs(float64(row[i]))
		if size > slack {
			return m.badDiagonal(i)
		} else if size > largest {
			largest = size
		}
		dirty = dirty || size != 0
	}
	if largest > 0 {
		notes.Add("the diagonal had rounding errors of up to %.2g, and was set to 0", largest)
	}
	if dirty {
		return m.clearDiagonal()
	}
	return nil
}

func (m *Matrix[T]) clearDiagonal() error {
	for i := range m.Rows {
		if m.Rows[i][i] == 0 {
			continue
		}
		if err := m.own(); err != nil {
			return err
		}
		m.Rows[i][i] = 0
	}
	return nil
}

// DiagonalSlack returns the largest value on the diagonal that is put down to rounding.
func DiagonalSlack[T Element](rows [][]T) float64 {
	if bitsOf[T]() == 32 {
		return min(diagonalSlack32*typical(rows), 0.5) // short of a whole number, which is no rounding error
	}
	return min(absoluteSlack*typical(rows), 0.5)
}

func (m *Matrix[T]) badDiagonal(i int) error {
	if m.looksSimilar() {
		return m.locate(fault.New(fault.ErrSimilarity, "the diagonal (%v for %s) is the largest value of each row, as with similarities",
			m.Rows[i][i], m.name(i)), i, i).Try("pass --similarity to turn them into distances, or --diagonal zero if they are distances with a placeholder there")
	}
	return m.locate(fault.New(errs.ErrDiagonal, "the distance from %s to itself is %v, not 0", m.name(i), m.Rows[i][i]), i, i).
		Try("correct it; or pass --diagonal zero to disregard it, --similarity if larger means closer, or --kind points if the rows are coordinates")
}
