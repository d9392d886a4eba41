package layout

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// linksPerCell is how many of its neighbouring cells each one keeps a link with.
const linksPerCell = 8

// borders is the ties that leave each cell.
type borders struct {
	arms
	leaving []float64 // the sum of their cohesion
}

// linkCells returns each cell's strongest links, and the bridges that those leave out, in the order of a network's ties.
// A link's Cohesion is 1 to 2.5 thresholds, by how it compares with the best links at its ends.
func linkCells[T AnyTie](ctx context.Context, net Network[T], cells []int32, count int) ([]T, error) {
	b, err := newBorders(ctx, net, cells, count)
	if err != nil {
		return nil, err
	}
	var links, bridges []Tie
	best, connected := make([]float64, count), newForest(count)
	if err := b.visit(ctx, func(own []Tie) {
		slices.SortFunc(own, strongestFirst)
		for _, t := range own[:min(len(own), linksPerCell)] {
			links, best[t.A] = append(links, t), max(best[t.A], t.Cohesion)
			connected.join(t.A, t.B)
		}
	}); err != nil {
		return nil, err
	}
	if err := b.visit(ctx, func(own []Tie) {
		bridges = append(bridges, slices.DeleteFunc(own, func(t Tie) bool { return connected.root[t.A] == connected.root[t.B] })...)
	}); err != nil {
		return nil, err
	}
	slices.SortFunc(bridges, strongestFirst)
	links = append(links, slices.DeleteFunc(bridges, func(t Tie) bool { return !connected.join(t.A, t.B) })...)

	for i, t := range links {
		links[i] = Tie{min(t.A, t.B), max(t.A, t.B), net.Threshold * (1 + 1.5*t.Cohesion/math.Sqrt(best[t.A]*best[t.B]))}
	}
	slices.SortFunc(links, byEnds)
	var ties []T
	for _, t := range slices.CompactFunc(links, func(p, q Tie) bool { return byEnds(p, q) == 0 }) {
		ties = append(ties, T(t))
	}
	return ties, nil
}

func byEnds(p, q Tie) int         { return cmp.Or(cmp.Compare(p.A, q.A), cmp.Compare(p.B, q.B)) }
func strongestFirst(p, q Tie) int { return cmp.Or(cmp.Compare(q.Cohesion, p.Cohesion), byEnds(p, q)) }

func newBorders[T AnyTie](ctx context.Context, net Network[T], cells []int32, count int) (b borders, err error) {
	b.leaving = make([]float64, count)
	b.arms, err = collect(ctx, count, len(net.Ties), func(i int, add func(int, arm)) {
		t := Tie(net.Ties[i])
		from, to, weight := cells[t.A], cells[t.B], float32(t.Cohesion/net.Threshold)
		if from != to && from != noCell && to != noCell {
			add(int(from), arm{to, weight})
			add(int(to), arm{from, weight})
		}
	})
	if err != nil {
		return b, err
	}
	for cell := range count {
		for _, out := range b.of(cell) {
			b.leaving[cell] += float64(out.weight)
		}
	}
	return b, nil
}

// visit gives use the links of each cell in turn, with that cell as A. A link weighs the cohesion that crosses it,
// over the geometric mean of all that leaves either cell, or the largest cells would take every link.
func (b borders) visit(ctx context.Context, use func(own []Tie)) error {
	var own []Tie
	crossing := make([]float64, len(b.leaving))
	for cell := 0; cell < len(crossing) && ctx.Err() == nil; cell++ {
		own = own[:0]
		for _, out := range b.of(cell) {
			if crossing[out.to] == 0 {
				own = append(own, Tie{A: cell, B: int(out.to)})
			}
			crossing[out.to] += float64(out.weight)
		}
		for i, t := range own {
			own[i].Cohesion, crossing[t.B] = crossing[t.B]/math.Sqrt(b.leaving[t.A]*b.leaving[t.B]), 0
		}
		use(own)
	}
	return ctx.Err()
}
