package links

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/square"
)

// Matrix puts each value in its cell, and leaves NaN in the others.
func (l *List) Matrix() (*square.Matrix[float64], error) {
	m := square.Blank(l.N)
	m.Names = l.Names
	for _, k := range l.Links {
		cell := &m.Rows[k.From][k.To]
		switch {
		case math.IsNaN(k.Value):
		case math.IsNaN(*cell) || *cell == k.Value:
			*cell = k.Value
		default:
			return nil, l.conflict(k, *cell)
		}
	}
	return m, nil
}

func (l *List) conflict(k Link, earlier float64) error {
	from, to := l.describe(k)
	return fault.New(fault.ErrDuplicate, "the distance from %s to %s is %v here, but %v on line %d",
		fault.Quote(from), fault.Quote(to), k.Value, earlier, l.LineOf(from, to)).At(k.Line, 0).About(from, to).Try("keep one of the two rows")
}

// Coverage returns the share of the pairs that have a link, on the fuller side of the diagonal.
func (l *List) Coverage() float64 {
	all := float64(l.N) * float64(l.N-1) / 2
	var above, below float64
	for _, k := range l.Links {
		if k.From < k.To {
			above++
		} else if k.From > k.To {
			below++
		}
	}
	return min(max(above, below)/all, 1)
}

// FillDuplicates gives the distance 0, which a sparse table omits, to each pair that lacks one and has the same
// distances to all other points. It returns how many there were.
func FillDuplicates(m *square.Matrix[float64]) (filled int) {
	at := func(i, j int) float64 {
		if v := m.Rows[i][j]; i != j && !math.IsNaN(v) {
			return v
		} else if v := m.Rows[j][i]; i != j && !math.IsNaN(v) {
			return v
		}
		return 0
	}
	for i := range m.Rows {
		for j := range i {
			same := math.IsNaN(m.Rows[i][j]) && math.IsNaN(m.Rows[j][i])
			for k := 0; same && k < len(m.Rows); k++ {
				same = at(i, k) == at(j, k)
			}
			if same {
				m.Rows[i][j], m.Rows[j][i], filled = 0, 0, filled+1
			}
		}
	}
	return filled
}

// LineOf finds the first row that gives a pair, in either order, or returns 0.
func (l *List) LineOf(from, to string) int {
	at := slices.IndexFunc(l.Links, func(k Link) bool {
		a, b := l.describe(k)
		return (a == from && b == to) || (a == to && b == from)
	})
	if at < 0 {
		return 0
	}
	return l.Links[at].Line
}

// RefuseSparse names the missing pairs of a list that lacks most of them, without taking the
// memory of a matrix. It returns nil for other lists.
func (l *List) RefuseSparse() error {
	pairs := l.N * (l.N - 1) / 2
	if l.N < 1000 || 2*len(l.Links) >= pairs {
		return nil
	}
	degree := make([]int, l.N)
	for _, k := range l.Links {
		degree[k.From]++
		degree[k.To]++
	}
	sparsest := int32(slices.Index(degree, slices.Min(degree)))
	linked := make([]bool, l.N)
	for _, k := range l.Links {
		if k.From == sparsest || k.To == sparsest {
			linked[k.From], linked[k.To] = true, true
		}
	}
	from, to := l.describe(Link{From: sparsest, To: int32(max(0, slices.Index(linked, false)))})
	return fault.New(fault.ErrMissing, "the distance is missing for at least %d of %d pairs, such as %s and %s",
		pairs-len(l.Links), pairs, fault.Quote(from), fault.Quote(to)).About(from, to).Try(square.SparseAdvice)
}

// CheckLengths makes sure that every value can be the length of an edge.
func (l *List) CheckLengths() error {
	for _, k := range l.Links {
		if k.Value >= 0 && !math.IsInf(k.Value, 1) {
			continue
		}
		from, to := l.describe(k)
		err := fault.New(errs.ErrNegative, "the edge from %s to %s has the length %v", fault.Quote(from), fault.Quote(to), k.Value)
		if math.IsNaN(k.Value) {
			err = fault.New(fault.ErrMissing, "the edge from %s to %s has no length", fault.Quote(from), fault.Quote(to))
		} else if k.Value > 0 {
			err.Err = errs.ErrInfinite
		}
		return err.At(k.Line, 0).About(from, to).Try("lengths are finite and at least 0, so correct it, or drop --weight-column to count hops")
	}
	return nil
}

// FromAdjacency makes a link of each entry off the diagonal that is not 0, blank or infinite.
func FromAdjacency[T square.Element](m *square.Matrix[T], b *memory.Budget) (*List, error) {
	l, tally := &List{N: len(m.Rows), Names: m.Names}, b.Ebbing()
	for i, row := range m.Rows {
		for j, v := range row {
			if value := float64(v); i != j && math.Abs(value) > 0 && !math.IsInf(value, 0) {
				if err := l.add(Link{From: int32(i), To: int32(j), Value: value}, &tally, EdgeBytes); err != nil {
					return nil, err
				}
			}
		}
		m.Passed(i)
	}
	return l, nil
}
