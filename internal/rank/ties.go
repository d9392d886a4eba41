package rank

import (
	"cmp"
	"slices"
)

// Pair says that positions A and B are equally far from a row's point.
type Pair struct{ A, B int32 }

// Ties is the ties within one row.
type Ties struct {
	// Many is set in place of Pairs if there would be more than n/4 of them.
	Many bool
	// Pairs is sorted by A. It has both (a, b) and (b, a), and has (a, a) too for the points
	// of a tie at distance 0.
	Pairs []Pair
}

// addTies records a group of equal items.
func addTies[I key](t *Ties, group []I, mask I, positions []int32, atZero bool) {
	if t.Many || len(t.Pairs)+len(group)*(len(group)-1) > len(positions)/4 {
		*t = Ties{Many: true}
		return
	}
	for _, a := range group {
		for _, b := range group {
			if a != b || atZero {
				t.Pairs = append(t.Pairs, Pair{positions[a&mask], positions[b&mask]})
			}
		}
	}
}

// ManyTies reports whether any of count rows from lo on, as far as m has them, has many ties.
func (m *Matrix) ManyTies(lo, count int) bool {
	return slices.ContainsFunc(m.Ties[lo-m.Lo:min(lo+count, m.Hi)-m.Lo], func(t Ties) bool { return t.Many })
}

// EachTie visits the terms of C[x,z] that a strict kernel leaves out: x and y are equally far from z,
// and y is at least as far from x as z is. x is a row of xs from lo to hi-1, and z any row of zs but
// for those whose group, of the given size, has many ties.
func EachTie(xs *Matrix, lo, hi int, zs *Matrix, group int, visit func(x, y, z int)) {
	for i, ties := range zs.Ties {
		if len(ties.Pairs) == 0 {
			continue
		}
		for _, pair := range ties.Among(lo, hi) {
			if x, y, z := int(pair.A), int(pair.B), zs.Lo+i; xs.At(x, y) >= xs.At(x, z) && !zs.ManyTies(z-i%group, group) {
				visit(x, y, z)
			}
		}
	}
}

// Among returns the pairs whose A is from lo to hi-1.
func (t Ties) Among(lo, hi int) []Pair {
	byA := func(p Pair, a int) int { return cmp.Compare(int(p.A), a) }
	from, _ := slices.BinarySearchFunc(t.Pairs, lo, byA)
	to, _ := slices.BinarySearchFunc(t.Pairs, hi, byA)
	return t.Pairs[from:to]
}
