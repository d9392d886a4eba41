package pald

import (
	"context"
	"fmt"

	"github.com/fastpald/fastpald/internal/engine"
	"github.com/fastpald/fastpald/internal/network/cluster"
)

// Clustering is a partition of the points, made from the mutual cohesion of the strong ties. It finds groups
// where a few bridges join them into one community. Clusters are this library's own, and no part of PaLD's definition.
// The slices that its methods return are shared, and must not be changed while it is in use.
type Clustering struct {
	result  cluster.Result
	network *Network
}

// WithClusterCount has [Clusters] return exactly so many, at most one for each point. The default, 0, leaves that to the data.
func WithClusterCount(count int) Option { return func(s *settings) { s.ClusterCount = count } }

// Clusters computes the clusters of the distances d, without holding the cohesion matrix.
// They do not depend on precision, algorithm, instruction set or threads.
func Clusters(ctx context.Context, d Matrix, options ...Option) (*Clustering, error) {
	if _, err := prepareClusters(d, options); err != nil {
		return nil, err
	}
	net, err := StrongTies(ctx, d, options...)
	if err != nil {
		return nil, err
	}
	if net.Len() == 0 { // this process is not the first of its team
		return &Clustering{network: net}, nil
	}
	return net.Clusters(ctx, d, options...)
}

// Clusters is the function [Clusters] for a caller who has the network of d already, and takes a small part of its time.
// The distances place the points that have too few ties.
func (n *Network) Clusters(ctx context.Context, d Matrix, options ...Option) (*Clustering, error) {
	c, err := prepareClusters(d, options)
	if err != nil {
		return nil, err
	}
	if c.src.Len() != n.Len() {
		return nil, fmt.Errorf("pald: %w: the distances are of %d points, and the network of %d; pass those that it was made from", ErrOption, c.src.Len(), n.Len())
	}
	result, err := engine.Clusters(ctx, c.src, n.net, n.threshold, c.options)
	if err != nil {
		return nil, c.explain(err)
	}
	return &Clustering{result, n}, nil
}

func prepareClusters(d Matrix, options []Option) (call, error) {
	c, err := prepare(d, options)
	if err == nil && c.options.ClusterCount > c.src.Len() {
		err = fmt.Errorf("pald: %w: %d points cannot make %d clusters; ask for fewer", ErrOption, c.src.Len(), c.options.ClusterCount)
	}
	return c, err
}

// Labels returns each point's cluster. They are numbered from 0, by first appearance.
func (c *Clustering) Labels() []int { return c.result.Labels }

// Sizes returns the number of points in each cluster.
func (c *Clustering) Sizes() []int { return c.result.Sizes }

// Strengths returns how firmly each point belongs to its cluster: 1 in its core, about a half on the border
// with another, and near 0 for an outlier. A point without strong ties has 0.
func (c *Clustering) Strengths() []float64 { return c.result.Strengths }

// Clear reports whether the data has clear structure: at least two clusters, set further apart than
// chance would leave the parts of one cloud. It does not depend on [WithClusterCount].
func (c *Clustering) Clear() bool { return c.result.Clear }

// Network returns the strong ties that the clusters were made from.
func (c *Clustering) Network() *Network { return c.network }
