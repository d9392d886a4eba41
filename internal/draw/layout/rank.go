package layout

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fastpald/fastpald/pald"
)

// Ranking orders the strong ties by how much they say about the network's shape.
type Ranking struct {
	// Order lists the ties by index: first a maximum spanning forest, which keeps each community
	// in one piece, then every point's strongest tie, then every point's second, and so on.
	Order []int
	// Chain lists all points so that each community, and each close group in it, is a run.
	Chain []int
}

// Rank orders the strong ties in linear time.
func Rank(ctx context.Context, net *pald.Network) (r Ranking, err error) {
	ties := net.Ties()
	order := make([]int, len(ties))
	keys := make([]uint32, len(ties))
	err = each(ctx, len(ties), func(i int) { order[i], keys[i] = i, ^math.Float32bits(float32(ties[i].Cohesion)) })
	if err != nil {
		return r, err
	}
	if order, err = sortByKey(ctx, order, keys); err != nil {
		return r, err
	}
	seen, trees := make([]uint32, net.Len()), newForest(net.Len())
	if err = each(ctx, len(ties), func(k int) {
		i := order[k]
		a, b := ties[i].A, ties[i].B
		seen[a]++
		seen[b]++
		if keys[i] = min(seen[a], seen[b]); trees.join(a, b) {
			keys[i] = 0
		}
	}); err != nil {
		return r, err
	}
	r.Order, err = sortByKey(ctx, order, keys)
	r.Chain = trees.chain()
	return r, err
}

// First returns the indices of at most limit ties, the most telling first.
func (r Ranking) First(limit int) []int { return r.Order[:min(limit, len(r.Order))] }

// Legible returns how many strong ties to draw: all, or if they are too many, 3 for each point.
func Legible(net *pald.Network) int {
	if ties := len(net.Ties()); ties <= 12000 {
		return ties
	}
	return 3 * net.Len()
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
	if a, b = f.root[a], f.root[b]; a == b {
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

// chain lists the sets' members, the largest set first.
func (f forest) chain() []int {
	slices.SortStableFunc(f.members, func(a, b []int) int { return cmp.Compare(len(b), len(a)) })
	return slices.Concat(f.members...)
}

// mostWeak is how many weak ties are kept. More would be an even grey.
const mostWeak = 4000

// weakTies returns the strongest pairs that have mutual cohesion but no strong tie, and counts them all.
func weakTies(ctx context.Context, net *pald.Network, c *pald.Result) (kept []pald.Tie, count int, err error) {
	strong, floor := net.Ties(), 0.0
	trim := func() {
		slices.SortStableFunc(kept, func(a, b pald.Tie) int { return cmp.Compare(b.Cohesion, a.Cohesion) })
		if len(kept) > mostWeak {
			kept, floor = kept[:mostWeak], kept[mostWeak-1].Cohesion
		}
	}
	for a := range net.Len() {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		for b := a + 1; b < net.Len(); b++ {
			if len(strong) > 0 && strong[0].A == a && strong[0].B == b {
				strong = strong[1:]
			} else if mutual := min(c.At(a, b), c.At(b, a)); mutual > 0 {
				if count++; mutual > floor {
					kept = append(kept, pald.Tie{A: a, B: b, Cohesion: mutual})
				}
			}
		}
		if len(kept) > 4*mostWeak {
			trim()
		}
	}
	trim()
	return kept, count, nil
}
