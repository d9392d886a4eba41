package graph

import (
	"context"
	"errors"
	"math"
	"math/bits"

	"github.com/fastpald/fastpald/internal/fanout"
	"github.com/fastpald/fastpald/internal/triangle"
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
		return hopMatrix(ctx, g, threads, float32(math.Inf(1)), pald.Dense[float32])
	case err != nil:
		return nil, err
	}
	return hopMatrix(ctx, g, threads, pald.Unreachable, pald.Hops)
}

var errLongPath = errors.New("a path is too long for a byte")

// checkFitsBytes settles the element type before the matrix exists, so that it is allocated once.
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

type hopCount interface{ uint8 | float32 }

// hopMatrix fills the matrix 64 columns at a time. The levels of one vertex lie side by side in
// a panel, which stays in cache while the search scatters into it.
func hopMatrix[T hopCount](ctx context.Context, g *Graph, threads int, unreachable T, view func([]T, int) pald.View) (pald.Matrix, error) {
	data, err := triangle.Allocate[T](ctx, g.n*g.n)
	if err != nil {
		return nil, err
	}
	var blank [batch]T
	for k := range blank {
		blank[k] = unreachable
	}
	err = fanout.Run(ctx, threads, batches(g.n), func() func(int) error {
		s, panel := newSearch(g), make([][batch]T, g.n)
		for v := range panel {
			panel[v] = blank
		}
		return func(task int) error {
			first, width := task*batch, min(batch, g.n-task*batch)
			searchInto(ctx, s, panel, first, width)
			// Every row can cost a page fault, so this loop too must be ready to stop.
			for v := 0; v < g.n && (v%64 != 0 || ctx.Err() == nil); v++ {
				copy(data[v*g.n+first:], panel[v][:width])
				panel[v] = blank
			}
			return nil
		}
	})
	if err != nil {
		return nil, err
	}
	return view(data, g.n), nil
}

// searchInto sets panel[v][k] to the hops from vertex first+k to each v that it reaches.
func searchInto[T hopCount](ctx context.Context, s *search, panel [][batch]T, first, width int) {
	var sources [batch]int32
	for k := range width {
		sources[k] = int32(first + k)
	}
	s.begin(sources[:width])
	for level, more := T(0), true; more; level, more = level+1, s.advance(ctx) {
		for k, v := range s.frontier {
			row := &panel[v]
			for fresh := s.fresh[k]; fresh != 0; fresh &= fresh - 1 {
				row[bits.TrailingZeros64(fresh)%batch] = level
			}
		}
	}
}
