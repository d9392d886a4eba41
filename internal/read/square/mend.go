package square

import (
	"context"
	"fmt"
	"math"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
)

// Rules are what the user allows or asks for.
type Rules struct {
	Asymmetric   bool
	Combine      func(a, b float64) float64 // makes the matrix symmetric, if not nil
	Similarity   bool
	MissingIsInf bool
	ZeroDiagonal bool // whatever the file has there
	ZeroNegative bool
	Round        func(float64) float64 // may be nil
	// Pairs says that the entries were listed one by one, so either of a pair's two may be absent.
	Pairs bool
}

// SparseAdvice is the way out of a list of pairs that lacks some.
const SparseAdvice = "pass --missing inf if they are farther apart than all others, or --kind graph if the rows are edges"

// Computes reports whether the rules make new values, which need float64.
func (r Rules) Computes() bool { return r.Combine != nil || r.Similarity || r.Round != nil }

// CheckAndMend leaves m a valid matrix of distances, or says why it is not one.
func (m *Matrix[T]) CheckAndMend(ctx context.Context, rules Rules, notes *fault.Notes) error {
	if err := m.completeTriangle(ctx, rules, notes); err != nil {
		return err
	}
	if rules.ZeroDiagonal {
		if err := m.clearDiagonal(); err != nil {
			return err
		}
	}
	if rules.ZeroNegative {
		if err := m.raiseNegatives(notes); err != nil {
			return err
		}
	}
	if rules.Similarity {
		if err := m.fromSimilarity(notes); err != nil {
			return err
		}
	}
	if err := m.mendDiagonal(notes); err != nil {
		return err
	}
	d, err := findDefects(ctx, m.Rows)
	if err != nil {
		return err
	}
	if err := m.refuse(d, rules); err != nil {
		return err
	}
	if err := m.mendPairs(ctx, d, rules, notes); err != nil {
		return err
	}
	if rules.Round != nil {
		return m.apply(rules.Round)
	}
	return nil
}

func (m *Matrix[T]) apply(f func(float64) float64) error {
	if err := m.own(); err != nil {
		return err
	}
	for _, row := range m.Rows {
		for j, v := range row {
			row[j] = T(f(float64(v)))
		}
	}
	return nil
}

// completeTriangle mirrors a triangle whose other half is blank, or zero as numpy.tril leaves it.
func (m *Matrix[T]) completeTriangle(ctx context.Context, rules Rules, notes *fault.Notes) error {
	isNaN, isZero := func(v T) bool { return v != v }, func(v T) bool { return v == 0 }
	for _, side := range []string{"upper", "lower"} {
		upper := side == "upper"
		blank := m.triangleIs(upper, isNaN)
		zero := !blank && !rules.Asymmetric && len(m.Rows) > 2 && m.triangleIs(upper, isZero) && !m.triangleIs(!upper, isZero) && !m.triangleIs(!upper, isNaN)
		if !blank && !zero {
			continue
		}
		if zero {
			notes.Add("the %s triangle is all zeros, so it was filled in from the other", side)
		}
		if err := m.own(); err != nil {
			return err
		}
		return eachIrregularPair(ctx, m.Rows, func(i, j int, above, below T) {
			if upper {
				m.Rows[i][j] = below
			} else {
				m.Rows[j][i] = above
			}
		})
	}
	return nil
}

func (m *Matrix[T]) triangleIs(upper bool, test func(T) bool) bool {
	for i, row := range m.Rows {
		part := row[:i]
		if upper {
			part = row[i+1:]
		}
		for _, v := range part {
			if !test(v) {
				return false
			}
		}
	}
	return true
}

func (m *Matrix[T]) raiseNegatives(notes *fault.Notes) error {
	negative := 0
	for _, row := range m.Rows {
		for _, v := range row {
			negative += count(v < 0)
		}
	}
	if negative == 0 {
		return nil
	}
	notes.Add("--negative zero changed %s", fault.Count(negative, "value"))
	return m.apply(func(v float64) float64 { return max(v, 0) })
}

func (m *Matrix[T]) refuse(d *defects, rules Rules) error {
	switch {
	case d.negative.count > 0:
		c := d.negative.first[0]
		return m.locate(fault.New(errs.ErrNegative, "the distance between %s is negative (%v)%s", m.pair(c.i, c.j), m.Rows[c.i][c.j], andMore(d.negative.count)), c.i, c.j).
			Try("pass --negative zero if such values are estimates of no distance, or --similarity if larger means closer")
	case rules.MissingIsInf:
	case d.missing.count > 0 && rules.Pairs:
		return m.missing(d.missing).Try(SparseAdvice)
	case d.missing.count > 0:
		return m.missing(d.missing).Try("fill them in, or pass --missing inf if they are farther apart than all others")
	case d.oneSided.count > 0 && !rules.Pairs && rules.Combine == nil:
		return m.missing(d.oneSided).Try("fill them in, or pass --symmetrize to take each from the other side of the diagonal")
	}
	if d.gross > 0 && !rules.Asymmetric && rules.Combine == nil {
		return m.asymmetric(d)
	}
	return nil
}

func andMore(count int) string {
	if count == 1 {
		return ""
	}
	return fmt.Sprintf(", like %d more", count-1)
}

func (m *Matrix[T]) missing(t tally) *fault.Error {
	items := make([]string, len(t.first))
	for k, c := range t.first {
		items[k] = m.pair(c.i, c.j)
	}
	return m.locate(fault.New(fault.ErrMissing, "the distance is missing (blank, NA or NaN) for %s: %s",
		fault.Count(t.count, "pair"), fault.List(items, t.count)), t.first[0].i, t.first[0].j)
}

func (m *Matrix[T]) asymmetric(d *defects) error {
	items := make([]string, len(d.worst))
	for k, g := range d.worst {
		items[k] = fmt.Sprintf("%s (%v against %v)", m.pair(g.i, g.j), m.Rows[g.i][g.j], m.Rows[g.j][g.i])
	}
	return m.locate(fault.New(errs.ErrAsymmetric, "the distances are not symmetric in %s, worst first: %s",
		fault.Count(d.gross, "pair"), fault.List(items, d.gross)), d.worst[0].i, d.worst[0].j).
		Try("correct them, or pass --asymmetric to use them as they are, or --symmetrize to average them")
}

func (m *Matrix[T]) mendPairs(ctx context.Context, d *defects, rules Rules, notes *fault.Notes) error {
	combine := rules.Combine
	switch {
	case rules.Asymmetric || d.slight+d.gross == 0:
		combine = nil
	case combine != nil:
		notes.Add("--symmetrize changed %s", fault.Count(d.slight+d.gross, "pair"))
	default:
		combine = Mean
		notes.Add("the two distances of %s differed by rounding (at most %.2g), and were averaged", fault.Count(d.slight, "pair"), d.largestSlight)
	}
	if d.slightlyNegative > 0 {
		notes.Add("%s below 0 by rounding became 0", fault.Count(d.slightlyNegative, "distance"))
	}
	if d.missing.count > 0 {
		notes.Add("%s without a distance became +Inf", fault.Count(d.missing.count, "pair"))
	}
	if d.oneSided.count > 0 && (!rules.Pairs || rules.Asymmetric) {
		notes.Add("%s given one way only got the same distance both ways", fault.Count(d.oneSided.count, "pair"))
	}
	if combine == nil && d.slightlyNegative+d.missing.count+d.oneSided.count == 0 {
		return nil
	}
	if err := m.own(); err != nil {
		return err
	}
	return eachIrregularPair(ctx, m.Rows, func(i, j int, upper, lower T) {
		a, b := mendPair(max(float64(upper), 0), max(float64(lower), 0), combine)
		m.Rows[i][j], m.Rows[j][i] = T(a), T(b)
	})
}

func mendPair(a, b float64, combine func(a, b float64) float64) (float64, float64) {
	switch {
	case math.IsNaN(a) && math.IsNaN(b):
		a = math.Inf(1)
	case math.IsNaN(a):
		a = b
	case math.IsNaN(b):
	case combine == nil:
		return a, b
	default:
		a = combine(a, b)
	}
	return a, a
}

// Mean averages without overflow.
func Mean(a, b float64) float64 { return a/2 + b/2 }
