package rank

import (
	"cmp"
	"slices"
)

// Pair says that positions A and B are equally far from a row's point.
type Pair struct{ A, B int32 }

// Ties is the ties within one row.
type Ties struct {
	// Many is set in place of Pairs if there would be too many of them to list.
	Many bool
	// Pairs is sorted by A. It has both (a, b) and (b, a), and has (a, a) too for the points
	// of a tie at distance 0.
	Pairs []Pair
}

// PairBytes is the size of a Pair.
const PairBytes = 8

// draft is the ties of the row that a worker is ranking. Its room is used again for the next.
type draft struct {
	Ties
	most int // pairs
}

// take returns the ties, and empties the draft.
func (d *draft) take() Ties {
	t := Ties{Many: d.Many}
	if !d.Many && len(d.Pairs) > 0 {
		t.Pairs = slices.Clone(d.Pairs)
		slices.SortFunc(t.Pairs, func(a, b Pair) int { return cmp.Or(cmp.Compare(a.A, b.A), cmp.Compare(a.B, b.B)) })
	}
	d.Ties = Ties{Pairs: d.Pairs[:0]}
	return t
}

// addTies records a group of equal items.
func addTies[I key](t *draft, group []I, mask I, positions []int32, atZero bool) {
	if t.Many || len(t.Pairs)+len(group)*(len(group)-1) > t.most {
		t.Many = true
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
