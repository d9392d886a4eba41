package layout

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// Priority orders the strong ties by how much they say about the network's shape.
type Priority struct {
	// Order lists the ties by index: first a maximum spanning forest of each part, which keeps it
	// in one piece, then every point's strongest tie, then every point's second, and so on.
	Order []int
	// Seriation lists all points so that each part, and each close group in it, is a run.
	// The largest part is first.
	Seriation []int
}

// Prioritize orders the strong ties in linear time.
func Prioritize[T AnyTie](ctx context.Context, net Network[T]) (p Priority, err error) {
	ties := net.Ties
	order := make([]int, len(ties))
	keys := make([]uint32, len(ties))
	err = each(ctx, len(ties), func(i int) { order[i], keys[i] = i, ^math.Float32bits(float32(Tie(ties[i]).Cohesion)) })
	if err != nil {
		return p, err
	}
	if order, err = sortByKey(ctx, order, keys); err != nil {
		return p, err
	}
	seen, trees := make([]uint32, net.Len()), newForest(net.Len())
	if err = each(ctx, len(ties), func(k int) {
		i := order[k]
		a, b := Tie(ties[i]).A, Tie(ties[i]).B
		seen[a]++
		seen[b]++
		keys[i] = min(seen[a], seen[b])
		if net.Labels[a] == net.Labels[b] && trees.join(a, b) {
			keys[i] = 0
		}
	}); err != nil {
		return p, err
	}
	p.Order, err = sortByKey(ctx, order, keys)
	p.Seriation = byPart(largestFirst(trees.members), net.Labels)
	return p, err
}

// byPart makes each part a run, the largest first, and otherwise keeps the order of the points.
func byPart(points, labels []int) []int {
	var parts [][]int
	index := map[int]int{}
	for _, x := range points {
		i, ok := index[labels[x]]
		if !ok {
			i = len(parts)
			index[labels[x]], parts = i, append(parts, nil)
		}
		parts[i] = append(parts[i], x)
	}
	return largestFirst(parts)
}

// largestFirst sorts the sets by size, stably, and joins them.
func largestFirst(sets [][]int) []int {
	slices.SortStableFunc(sets, func(a, b []int) int { return cmp.Compare(len(b), len(a)) })
	return slices.Concat(sets...)
}

// First returns the indices of at most limit ties, the most telling first.
func (p Priority) First(limit int) []int { return p.Order[:min(limit, len(p.Order))] }

// AllLegible is the most strong ties that can all be drawn.
const AllLegible = 12000

// Legible returns how many strong ties to draw: all, or if they are too many, 3 for each point.
func Legible(points, ties int) int {
	if ties <= AllLegible {
		return ties
	}
	return 3 * points
}

// each is a loop that the context stops.
func each(ctx context.Context, n int, do func(i int)) error {
	for i := range n {
		if i%(1<<14) == 0 && ctx.Err() != nil {
			break
		}
		do(i)
	}
	return ctx.Err()
}

// sortByKey is a stable radix sort. Unlike package slices it can stop amid millions of ties.
func sortByKey(ctx context.Context, order []int, keys []uint32) ([]int, error) {
	spare := make([]int, len(order))
	for _, shift := range []int{0, 16} {
		next := make([]int, 1<<16+1)
		for _, key := range keys {
			next[key>>shift&0xFFFF+1]++
		}
		for digit := range 1 << 16 {
			next[digit+1] += next[digit]
		}
		if err := each(ctx, len(order), func(k int) {
			digit := keys[order[k]] >> shift & 0xFFFF
			spare[next[digit]] = order[k]
			next[digit]++
		}); err != nil {
			return nil, err
		}
		order, spare = spare, order
	}
	return order, nil
}

// forest is disjoint sets that remember the order in which they were joined.
type forest struct {
	root    []int
	members [][]int
}

func newForest(n int) forest {
	f := forest{make([]int, n), make([][]int, n)}
	for x := range n {
		f.root[x], f.members[x] = x, []int{x}
	}
	return f
}

func (f forest) join(a, b int) bool {
	a, b = f.root[a], f.root[b]
	if a == b {
		return false
	}
	if len(f.members[a]) < len(f.members[b]) {
		a, b = b, a
	}
	for _, x := range f.members[b] {
		f.root[x] = a
	}
	f.members[a], f.members[b] = append(f.members[a], f.members[b]...), nil
	return true
}

// MostWeak is how many weak ties are kept. More would be an even grey.
const MostWeak = 4000

// weakTies returns the strongest pairs that have mutual cohesion but no strong tie, and counts them all.
func weakTies[T AnyTie](ctx context.Context, net Network[T], c Cohesion) (kept []Tie, count int, err error) {
	strong, floor := net.Ties, 0.0
	trim := func() {
		slices.SortStableFunc(kept, func(a, b Tie) int { return cmp.Compare(b.Cohesion, a.Cohesion) })
		if len(kept) > MostWeak {
			kept, floor = kept[:MostWeak], kept[MostWeak-1].Cohesion
		}
	}
	for a := range net.Len() {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		for b := a + 1; b < net.Len(); b++ {
			if len(strong) > 0 && Tie(strong[0]).A == a && Tie(strong[0]).B == b {
				strong = strong[1:]
			} else if mutual := min(c.At(a, b), c.At(b, a)); mutual > 0 {
				count++
				if mutual > floor {
					kept = append(kept, Tie{A: a, B: b, Cohesion: mutual})
				}
			}
		}
		if len(kept) > 4*MostWeak {
			trim()
		}
	}
	trim()
	return kept, count, nil
}
