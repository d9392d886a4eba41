package rank

import (
	"cmp"
	"slices"

	"github.com/fastpald/fastpald/internal/matrix"
)

// Pair says that positions A and B are equally far from a row's point.
type Pair struct{ A, B int32 }

// Equals is the equal distances within one row.
type Equals struct {
	// Many is set in place of Pairs if there would be too many of them to list.
	Many bool
	// Pairs is sorted by A. It has both (a, b) and (b, a), and has (a, a) too for the points
	// at distance 0.
	Pairs []Pair
}

// PairBytes is the size of a Pair.
const PairBytes = 8

// draft is the equal distances of the row that a worker is ranking. Its room is used again for the next.
type draft struct {
	Equals
	most int // pairs
}

// take returns the equal distances, and empties the draft.
func (d *draft) take() Equals {
	t := Equals{Many: d.Many}
	if !d.Many && len(d.Pairs) > 0 {
		t.Pairs = slices.Clone(d.Pairs)
		slices.SortFunc(t.Pairs, func(a, b Pair) int { return cmp.Or(cmp.Compare(a.A, b.A), cmp.Compare(a.B, b.B)) })
	}
	d.Equals = Equals{Pairs: d.Pairs[:0]}
	return t
}

// addEquals records a group of equal items.
func addEquals[I key](t *draft, group []I, mask I, positions []int32, atZero bool) {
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

// ManyEqual reports whether any of count rows from lo on, as far as m has them, has many equal distances.
func (m *Matrix) ManyEqual(lo, count int) bool {
	return slices.ContainsFunc(m.Equals[lo-m.Lo:min(lo+count, m.Hi)-m.Lo], func(t Equals) bool { return t.Many })
}

// EachEqual visits the terms of C[x,z] that a strict kernel leaves out: x and y are equally far from z,
// and y is at least as far from x as z is. x is a row of xs and z one of zs, in a band, but not a z
// whose group, of the given size, has many equal distances.
func EachEqual(xs, zs *Matrix, b matrix.Band, group int, visit func(x, y, z int)) {
	for z := b.ColLo; z < b.ColHi; z++ {
		equals := &zs.Equals[z-zs.Lo]
		if len(equals.Pairs) == 0 {
			continue
		}
		pairs := equals.Among(b.RowLo, b.RowHi)
		if len(pairs) == 0 || zs.ManyEqual(z-(z-b.ColLo)%group, group) {
			continue
		}
		for _, pair := range pairs {
			if x, y := int(pair.A), int(pair.B); xs.At(x, y) >= xs.At(x, z) {
				visit(x, y, z)
			}
		}
	}
}

// Among returns the pairs whose A is from lo to hi-1.
func (t Equals) Among(lo, hi int) []Pair {
	byA := func(p Pair, a int) int { return cmp.Compare(int(p.A), a) }
	from, _ := slices.BinarySearchFunc(t.Pairs, lo, byA)
	to, _ := slices.BinarySearchFunc(t.Pairs, hi, byA)
	return t.Pairs[from:to]
}
