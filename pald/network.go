package pald

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/fastpald/fastpald/internal/engine"
)

// Tie is a strong tie between points A < B.
type Tie struct {
	A, B int
	// Cohesion is mutual: the smaller of C[A, B] and C[B, A].
	Cohesion float64
}

// Neighbor is the other end of a strong tie.
type Neighbor struct {
	Point int
	// Cohesion is mutual, as in [Tie].
	Cohesion float64
}

// Network is the strong ties, and the communities that they form. Its methods are safe to call
// from many goroutines; the slices that they return are shared, and must not be changed while
// it is in use.
type Network struct {
	net       engine.Network[Tie]
	threshold float64
	report    Report
	// byB lists the ties, by index, in order of B.
	byB func() []int
}

// StrongTies computes the network of the distances d without holding the cohesion matrix.
// On symmetric distances it evaluates only the few entries that can reach the threshold.
func StrongTies(ctx context.Context, d Matrix, options ...Option) (*Network, error) {
	c, err := prepare(d, options)
	if err != nil {
		return nil, err
	}
	net, summary, err := engine.Ties[Tie](ctx, c.src, c.options)
	if err != nil {
		return nil, c.explain(err)
	}
	return newNetwork(net, summary), nil
}

func newNetwork(net engine.Network[Tie], s engine.Summary) *Network {
	return &Network{net: net, threshold: s.Threshold, report: reportOf(s), byB: sync.OnceValue(func() []int {
		next := make([]int, len(net.Labels)+1)
		for _, t := range net.Ties {
			next[t.B+1]++
		}
		for b := range net.Labels {
			next[b+1] += next[b]
		}
		sorted := make([]int, len(net.Ties))
		for i, t := range net.Ties {
			sorted[next[t.B]] = i
			next[t.B]++
		}
		return sorted
	})}
}

// Len returns the number of points.
func (n *Network) Len() int { return len(n.net.Labels) }

// Threshold returns the least mutual cohesion of a strong tie.
func (n *Network) Threshold() float64 { return n.threshold }

// Ties returns each strong tie once, sorted by A and then by B.
func (n *Network) Ties() []Tie { return n.net.Ties }

// Communities returns each point's community. They are numbered from 0, by first appearance,
// and a point without strong ties has one to itself.
func (n *Network) Communities() []int { return n.net.Labels }

// CommunitySizes returns the number of points in each community.
func (n *Network) CommunitySizes() []int { return n.net.Sizes }

// Isolated returns the points whose mutual cohesion with every other point is 0.
func (n *Network) Isolated() []int { return n.net.Isolated }

// Neighbors returns the points that x has a strong tie with, the most cohesive first.
// It panics if x is out of range.
func (n *Network) Neighbors(x int) []Neighbor {
	checkIndex(x, x, n.Len())
	ties, byB := n.net.Ties, n.byB()
	var neighbors []Neighbor
	i, _ := slices.BinarySearchFunc(byB, x, func(tie, x int) int { return cmp.Compare(ties[tie].B, x) })
	for ; i < len(byB) && ties[byB[i]].B == x; i++ {
		neighbors = append(neighbors, Neighbor{ties[byB[i]].A, ties[byB[i]].Cohesion})
	}
	i, _ = slices.BinarySearchFunc(ties, x, func(t Tie, x int) int { return cmp.Compare(t.A, x) })
	for ; i < len(ties) && ties[i].A == x; i++ {
		neighbors = append(neighbors, Neighbor{ties[i].B, ties[i].Cohesion})
	}
	slices.SortStableFunc(neighbors, func(a, b Neighbor) int { return cmp.Compare(b.Cohesion, a.Cohesion) })
	return neighbors
}

// Report says what ran.
func (n *Network) Report() Report { return n.report }
