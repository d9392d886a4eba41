package layout

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
)

const (
	// mostWhole is the most points that are all drawn. More would hide each other on a page.
	mostWhole = 25_000
	// sampleSize is the points of a sample, before small parts are topped up.
	sampleSize = 10_000
	// A part with enough points can be seen. spare is the most points that topping up adds for a partition.
	enough, spare = 25, 1500
	// More parts of one point than mostAlone are a background, and keep to their share.
	mostAlone = 100
)

// MostDrawn returns the most points that are drawn of so many.
func MostDrawn(points int) int {
	if points <= mostWhole {
		return points
	}
	return sampleSize + 2*spare
}

// Sample is the points that a picture shows, with a network among them. A small network is its own sample.
//
// Points drawn at random from a large network have almost no ties among them. So each stands for its cell, the points
// of its part that are the fewest ties from it, and a link joins two whose cells are strongly tied.
type Sample[T AnyTie] struct {
	// Network numbers the points in their order. Its ties are the links, and its labels are those of the whole.
	Network[T]
	// Points has each one's number in the whole network, rising. It is nil if they are all there.
	Points []int
	// ToppedUp says that some small parts have more than their share of the points.
	ToppedUp bool
	// cells has, for each point of the whole, the one that stands for it, or noCell.
	cells []int32
}

// noCell marks a point that no path within its part joins to the sample.
const noCell = -1

// Point returns the number in the whole network of the sample's point i.
func (s Sample[T]) Point(i int) int {
	if s.Points == nil {
		return i
	}
	return s.Points[i]
}

// newSample takes size points at random, and more from the small parts of the network and of o.Colors.
func newSample[T AnyTie](ctx context.Context, net Network[T], size int, o Options) (s Sample[T], err error) {
	shuffled := rand.New(rand.NewPCG(o.Seed, 1)).Perm(net.Len())
	chosen := make([]bool, net.Len())
	for _, x := range shuffled[:size] {
		chosen[x] = true
	}
	topUp(chosen, shuffled, net.Labels)
	if o.Colors != nil {
		topUp(chosen, shuffled, o.Colors)
	}
	for x, in := range chosen {
		if in {
			s.Points, s.Labels = append(s.Points, x), append(s.Labels, net.Labels[x])
		}
	}
	s.Threshold, s.ToppedUp = net.Threshold, len(s.Points) > size
	if s.cells, err = growCells(ctx, net, s.Points); err != nil {
		return s, err
	}
	s.Ties, err = linkCells(ctx, net, s.cells, len(s.Points))
	return s, err
}

// topUp chooses more points from the parts that have too few to be seen: as many from each as spare allows.
// If it does not allow two, the largest parts are served.
func topUp(chosen []bool, shuffled, labels []int) {
	sizes := make([]int, slices.Max(labels)+1)
	have, wanted := make([]int, len(sizes)), make([]int, len(sizes))
	for x, part := range labels {
		sizes[part]++
		if chosen[x] {
			have[part]++
		}
	}
	var parts, alone []int
	for part, size := range sizes {
		if size > 1 {
			parts = append(parts, part)
		} else if size == 1 {
			alone = append(alone, part)
		}
	}
	slices.SortStableFunc(parts, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })
	if len(alone) <= mostAlone {
		parts = append(parts, alone...)
	}
	for least, left := 2, spare; least <= enough; least++ {
		for _, part := range parts {
			more := min(min(least, sizes[part])-have[part]-wanted[part], left)
			if more > 0 {
				wanted[part], left = wanted[part]+more, left-more
			}
		}
	}
	for _, x := range shuffled {
		if !chosen[x] && wanted[labels[x]] > 0 {
			chosen[x] = true
			wanted[labels[x]]--
		}
	}
}

// restrict returns the options for the sample's points.
func (s Sample[T]) restrict(o Options) Options {
	o.byFamily = true
	if all := o.Coordinates.Data; all != nil {
		o.Coordinates = Points{N: s.Len(), Dim: 2}
		for _, x := range s.Points {
			o.Coordinates.Data = append(o.Coordinates.Data, all[2*x], all[2*x+1])
		}
	}
	if o.Cohesion != nil {
		o.Cohesion = weakAmong{o.Cohesion, s.Points}
	}
	return o
}

// weakAmong is the cohesion of some points, without their strong ties: those that are no link would pass for weak ones.
type weakAmong struct {
	Cohesion
	points []int
}

func (c weakAmong) Len() int { return len(c.points) }

func (c weakAmong) At(i, j int) float64 {
	x, z := c.points[i], c.points[j]
	mutual := min(c.Cohesion.At(x, z), c.Cohesion.At(z, x))
	if mutual >= c.Threshold() {
		return 0
	}
	return mutual
}
