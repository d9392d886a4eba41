package graph

import (
	"context"
	"errors"

	"github.com/fastpald/fastpald/internal/matrix/triangle"
	"github.com/fastpald/fastpald/internal/sched/fanout"
	"github.com/fastpald/fastpald/pald"
)

// maxByteHops is the longest path that a byte holds.
const maxByteHops = pald.Unreachable - 1

// Hops returns the fewest edges between each pair of vertices. The matrix takes one byte an entry,
// or four if some shortest path has more than 254 edges. threads limits the goroutines; 0 means
// GOMAXPROCS. If ctx ends first, Hops returns the error of ctx.
func (g *Graph) Hops(ctx context.Context, threads int) (pald.Matrix, error) {
	if err := g.check(threads); err != nil {
		return nil, err
	}
	switch err := g.checkFitsBytes(ctx, threads); {
	case errors.Is(err, errLongPath):
		return fillHops(ctx, g, threads, newWidePanel, pald.Dense[float32])
	case err != nil:
		return nil, err
	}
	return fillHops(ctx, g, threads, newBytePanel, pald.Hops)
}

var errLongPath = errors.New("a path is too long for a byte")

// checkFitsBytes decides the element type before the matrix exists, so that it is allocated once.
// If a component reaches r hops from its root, no path from v is longer than hops[v] + r.
// That mostly clears every vertex; the rest are searched.
func (g *Graph) checkFitsBytes(ctx context.Context, threads int) error {
	var doubtful []int32
	components, hops := g.components()
	for _, members := range components {
		reach := hops[members[len(members)-1]]
		if reach > maxByteHops {
			return errLongPath
		}
		// The farthest come first, as the likeliest ends of a long path.
		for k := len(members) - 1; k >= 0 && hops[members[k]]+reach > maxByteHops; k-- {
			doubtful = append(doubtful, members[k])
		}
	}
	return fanout.Run(ctx, threads, batches(len(doubtful)), func() func(int) error {
		s := newSearch(g)
		return func(task int) error {
			s.begin(doubtful[task*batch : min((task+1)*batch, len(doubtful))])
			for level := 1; s.advance(ctx); level++ {
				if level > maxByteHops {
					return errLongPath
				}
			}
			return nil
		}
	})
}

func batches(sources int) int { return (sources + batch - 1) / batch }

// panel records a search's levels, for each vertex side by side, so that it stays in cache
// while the search scatters into it. By symmetry these are 64 columns of the matrix.
type panel[T any] interface {
	// record notes the level of the frontier.
	record(s *search, level int)
	// take returns the levels of a finished search, by vertex and source, until the next record.
	take(s *search) [][batch]T
}

// fillHops allocates the matrix, and fills it one panel at a time.
func fillHops[T any](ctx context.Context, g *Graph, threads int, newPanel func(n int) panel[T], view func([]T, int) pald.View) (pald.Matrix, error) {
	data, err := triangle.Allocate[T](ctx, g.n*g.n)
	if err != nil {
		return nil, err
	}
	err = fanout.Run(ctx, threads, batches(g.n), func() func(int) error {
		s, p := newSearch(g), newPanel(g.n)
		return func(task int) error {
			fillColumns(ctx, s, p, data, task*batch)
			return nil
		}
	})
	if err != nil {
		return nil, err
	}
	return view(data, g.n), nil
}

func fillColumns[T any](ctx context.Context, s *search, p panel[T], data []T, first int) {
	sources := make([]int32, min(batch, s.n-first))
	for k := range sources {
		sources[k] = int32(first + k)
	}
	s.begin(sources)
	p.record(s, 0)
	for level := 1; s.advance(ctx); level++ {
		p.record(s, level)
	}
	// The stores miss the cache, and overlap only in a loop that does nothing else. Every row can
	// cost a page fault, so it too must be ready to stop.
	rows := p.take(s)
	for v := 0; v < s.n && (v%64 != 0 || ctx.Err() == nil); v++ {
		copy(data[v*s.n+first:], rows[v][:len(sources)])
	}
}
