package graph

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/matrix/rounding"
	"github.com/fastpald/fastpald/internal/matrix/triangle"
	"github.com/fastpald/fastpald/internal/sched/fanout"
	"github.com/fastpald/fastpald/pald"
)

// Lengths returns the length of the shortest path between each pair of vertices, stored in 4 n^2
// bytes. It keeps true ties as package distance does, and rounds to 12 significant digits, so a
// path of 0.1 and 0.2 is as long as one of 0.3.
//
// An edge of length +Inf joins nothing; a negative or NaN length gives an [EdgeError]. threads
// limits the goroutines; 0 means GOMAXPROCS. If ctx ends first, Lengths returns the error of ctx.
func (g *Graph) Lengths(ctx context.Context, threads int) (pald.Matrix, error) {
	return g.RoundedLengths(ctx, threads, rounding.Default)
}

// RoundedLengths is [Graph.Lengths] with a choice of significant digits: 1 to 15, 0 for 12, or
// distance.NoRounding.
func (g *Graph) RoundedLengths(ctx context.Context, threads, digits int) (pald.Matrix, error) {
	if err := g.check(threads); err != nil {
		return nil, err
	}
	if err := rounding.Check(digits); err != nil {
		return nil, fmt.Errorf("graph: %w: %w", pald.ErrOption, err)
	}
	if g.badLength != nil {
		return nil, g.badLength
	}
	if g.n == 0 {
		return pald.View{}, nil
	}
	t, err := triangle.New(ctx, g.n)
	if err != nil {
		return nil, err
	}
	lengths, unit := g.length, 1.0
	if digits != rounding.None {
		lengths, unit = inUnits(ctx, g.length)
	}
	// Only the lower end of a pair measures it: a sum taken from the other end could round otherwise.
	err = fanout.Run(ctx, threads, g.n-1, func() func(int) error {
		d := newDijkstra(g, lengths)
		return func(source int) error {
			row := t.Row(source)
			for k, length := range d.from(ctx, int32(source))[source+1:] {
				row[k] = length * unit
			}
			rounding.Slice(row, digits)
			return nil
		}
	})
	if err != nil {
		return nil, err
	}
	return pald.Condensed(t.Data), nil
}

// inUnits returns the lengths as whole numbers of some unit if they have one, and else as they are.
func inUnits(ctx context.Context, lengths []float64) (counts []float64, unit float64) {
	finite := slices.DeleteFunc(slices.Clone(lengths), func(v float64) bool { return math.IsInf(v, 1) })
	if len(finite) == 0 {
		return lengths, 1
	}
	grid, ok := rounding.FindGrid(ctx, finite, slices.Max(finite))
	if !ok {
		return lengths, 1
	}
	counts = make([]float64, len(lengths))
	for k, v := range lengths {
		counts[k] = grid.Count(v) // +Inf stays +Inf
	}
	return counts, grid.Unit
}
