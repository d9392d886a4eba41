// Package layout places the points of a network in the plane, and chooses the ties worth drawing.
//
// The points come partitioned, as into communities. Each part is laid out by itself, by forces,
// and then the parts are packed. One simulation of them all would let repulsion fling the small
// ones to the edges. A network of more points than can be seen gives way to a [Sample].
package layout

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fastpald/fastpald/internal/errs"
)

// Tie is a pair of points and their mutual cohesion.
type Tie struct {
	A, B     int
	Cohesion float64
}

// AnyTie is any type with the fields of [Tie], so that a caller's millions of ties need no copy.
type AnyTie interface {
	~struct {
		A, B     int
		Cohesion float64
	}
}

// Network is the strong ties and a partition of the points. Its slices are only read.
type Network[T AnyTie] struct {
	// Ties has each strong tie once, with A < B, sorted by A and then by B.
	Ties []T
	// Labels has each point's part. A tie may join two parts, and a part need not be connected.
	Labels []int
	// Threshold is the least cohesion of a strong tie.
	Threshold float64
}

// Len returns the number of points.
func (net Network[T]) Len() int { return len(net.Labels) }

// Among returns the network of some points, given in order, and numbers them from 0.
func (net Network[T]) Among(points []int) Network[T] {
	part, index := Network[T]{Threshold: net.Threshold}, slices.Repeat([]int{-1}, net.Len())
	for i, x := range points {
		index[x], part.Labels = i, append(part.Labels, net.Labels[x])
	}
	for _, tie := range net.Ties {
		t := Tie(tie)
		if index[t.A] >= 0 && index[t.B] >= 0 {
			part.Ties = append(part.Ties, T(Tie{index[t.A], index[t.B], t.Cohesion}))
		}
	}
	return part
}

// Points is N points of Dim coordinates each, one point after another.
type Points struct {
	Data   []float64
	N, Dim int
}

// Cohesion is a matrix of cohesion. One whose threshold is 0 is empty, and is asked nothing else.
type Cohesion interface {
	Threshold() float64
	Len() int
	At(x, z int) float64
}

// Options are the inputs of [Arrange] besides the network.
type Options struct {
	Seed uint64
	// Coordinates, if there are any, are the layout.
	Coordinates Points
	// Cohesion, if it is given, supplies weak ties, which draw related parts together.
	Cohesion Cohesion
	// Colors, if it is given, has each point's part in a second partition, whose small parts a sample must show too.
	Colors []int

	byFamily bool // pack with packFamilies
}

// Layout is a network ready to draw.
type Layout struct {
	// At is where each point is; y goes up. In a force layout, close points are about 1 apart.
	At []r2.Vec
	// Priority orders the strong ties.
	Priority
	// Weak is the strongest weak ties, from the strongest, out of WeakCount.
	Weak      []Tie
	WeakCount int
}

// Show lays out as much of a network as can be seen: all of it, or a sample. The layout is that of the sample.
func Show[T AnyTie](ctx context.Context, net Network[T], o Options) (s Sample[T], l Layout, err error) {
	s.Network = net
	if net.Len() > mostWhole {
		if err := o.check(net.Len()); err != nil {
			return s, l, err
		}
		if s, err = newSample(ctx, net, sampleSize, o); err != nil {
			return s, l, err
		}
		o = s.restrict(o)
	}
	l, err = Arrange(ctx, s.Network, o)
	return s, l, err
}

// Arrange lays a network out. The result depends only on its arguments.
func Arrange[T AnyTie](ctx context.Context, net Network[T], o Options) (l Layout, err error) {
	if err := o.check(net.Len()); err != nil {
		return l, err
	}
	if l.Priority, err = Prioritize(ctx, net); err != nil {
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
	groups, crossing := split(net, l.Priority)
	for _, g := range groups {
		if err := g.simulate(ctx, random); err != nil {
			return l, err
		}
	}
	if o.byFamily {
		return l, packFamilies(ctx, groups, crossing, l.Weak, l.At)
	}
	return l, pack(ctx, groups, append(crossing, l.Weak...), l.At)
}

func (o Options) check(n int) error {
	if c := o.Cohesion; c != nil && (c.Threshold() == 0 || c.Len() != n) {
		return fmt.Errorf("%w: the cohesion for weak ties must be that of the network's %d points", errs.ErrOption, n)
	}
	p := o.Coordinates
	if p.Data == nil {
		return nil
	}
	if p.N != n || p.Dim != 2 || len(p.Data) != 2*n {
		return fmt.Errorf("%w: coordinates must be %d points of 2 numbers each", errs.ErrOption, n)
	}
	for i, v := range p.Data {
		if !(math.Abs(v) <= 1e300) { // beyond that, differences overflow
			return fmt.Errorf("%w: point %d has the coordinate %g", errs.ErrOption, i/2, v)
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
