// Package layout places the points of a network in the plane, and chooses the ties worth drawing.
//
// Each community is laid out by itself, by forces, and then the communities are packed. One
// simulation of them all would let repulsion fling the small ones to the edges.
package layout

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
)

// Options are the inputs of [Arrange] besides the network.
type Options struct {
	Seed uint64
	// Coordinates, if there are any, are the layout.
	Coordinates distance.Points
	// Cohesion, if it is given, supplies weak ties, which draw related communities together.
	Cohesion *pald.Result
}

// Layout is a network ready to draw.
type Layout struct {
	// At is where each point is; y goes up. In a force layout, close points are about 1 apart.
	At []r2.Vec
	// Ranking orders the strong ties.
	Ranking
	// Weak is the strongest weak ties, from the strongest, out of WeakCount.
	Weak      []pald.Tie
	WeakCount int
}

// Arrange lays a network out. The result depends only on its arguments.
func Arrange(ctx context.Context, net *pald.Network, o Options) (l Layout, err error) {
	if err := o.check(net.Len()); err != nil {
		return l, err
	}
	if l.Ranking, err = Rank(ctx, net); err != nil {
		return l, err
	}
	if o.Cohesion != nil {
		if l.Weak, l.WeakCount, err = weakTies(ctx, net, o.Cohesion); err != nil {
			return l, err
		}
	}
	l.At = make([]r2.Vec, net.Len())
	if xy := o.Coordinates.Data; xy != nil {
		for x := range l.At {
			l.At[x] = r2.Vec{X: xy[2*x], Y: xy[2*x+1]}
		}
		return l, nil
	}
	random := rand.New(rand.NewPCG(o.Seed, 0))
	groups := split(net, l.Ranking)
	for _, g := range groups {
		if err := g.settle(ctx, random); err != nil {
			return l, err
		}
	}
	return l, pack(ctx, groups, l.Weak, l.At)
}

func (o Options) check(n int) error {
	if c := o.Cohesion; c != nil && (c.Threshold() == 0 || c.Len() != n) { // a zero Result has no Len
		return fmt.Errorf("%w: the cohesion for weak ties must be that of the network's %d points", pald.ErrOption, n)
	}
	p := o.Coordinates
	if p.Data == nil {
		return nil
	}
	if p.N != n || p.Dim != 2 || len(p.Data) != 2*n {
		return fmt.Errorf("%w: coordinates must be %d points of 2 numbers each", pald.ErrOption, n)
	}
	for i, v := range p.Data {
		if !(math.Abs(v) <= 1e300) { // beyond that, differences overflow
			return fmt.Errorf("%w: point %d has the coordinate %g", pald.ErrOption, i/2, v)
		}
	}
	return nil
}

// Bounds returns the least box around some points.
func Bounds(points []r2.Vec) r2.Box {
	b := r2.Box{Min: points[0], Max: points[0]}
	for _, p := range points {
		b.Min.X, b.Min.Y = min(b.Min.X, p.X), min(b.Min.Y, p.Y)
		b.Max.X, b.Max.Y = max(b.Max.X, p.X), max(b.Max.Y, p.Y)
	}
	return b
}
