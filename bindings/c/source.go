//go:build unix

package main

// #include "call.h"
import "C"

import (
	"context"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/picture"
)

// computingShare is how much of a picture's progress goes to computing it. The rest is the drawing.
const computingShare = 0.9

// source is the picture.Source of a call. It has distances, cohesion or both.
type source struct {
	n                   int
	distances, cohesion input
	clusters            []int // the caller's
	options             []pald.Option
}

func (k call) source(r picture.Request) (s source, err error) {
	p := k.c.picture
	if p.cohesion != nil {
		if s.cohesion, err = k.matrix(p.cohesion); err != nil {
			return s, err
		}
		s.n, _ = s.cohesion.Dims()
	}
	switch {
	case k.c.matrix != nil || p.cohesion == nil:
		if s.distances, err = k.matrix(k.c.matrix); err != nil {
			return s, err
		}
		if s.n, _ = s.distances.Dims(); p.cohesion != nil && s.n != int(p.cohesion.n) {
			return s, badArgument("the distances have %d points, and the cohesion %d; pass the cohesion of these distances", s.n, p.cohesion.n)
		}
	case r.Kind == "distance" || r.Kind == "words" || r.Color == "cluster" && p.clusters == nil:
		return s, badArgument("a distance plot, words and clusters need the distances, and there is only the cohesion; pass them too")
	}
	s.options = append(k.options(), k.within(computingShare))
	if p.clusters != nil {
		s.clusters, err = k.indexes(p.clusters, "picture.clusters", C.int64_t(s.n), s.n)
	}
	return s, err
}

func (s source) Network(ctx context.Context) (*pald.Network, pald.Matrix, error) {
	if s.cohesion.Matrix == nil {
		net, err := pald.StrongTies(ctx, s.distances.Matrix, s.options...)
		return net, s.distances.Matrix, err
	}
	result, d, err := s.Cohesion(ctx)
	if err != nil {
		return nil, nil, err
	}
	return result.Network(), d, nil
}

func (s source) Cohesion(ctx context.Context) (_ *pald.Result, d pald.Matrix, err error) {
	c, d := s.cohesion.Matrix, s.distances.Matrix
	if c == nil {
		if c, err = pald.Cohesion(ctx, d, s.options...); err != nil {
			return nil, nil, err
		}
	}
	// Unlike Result.Network, Analyze can be cancelled.
	result, err := pald.Analyze(ctx, c, s.options...)
	return result, d, err
}

func (s source) Depths(ctx context.Context) ([]float64, error) {
	depths, _, err := pald.Depths(ctx, s.distances.Matrix, s.options...)
	return depths, err
}

func (s source) Clusters(ctx context.Context, net *pald.Network, d pald.Matrix) ([]int, bool, error) {
	if s.clusters != nil || d == nil {
		return s.clusters, true, nil
	}
	found, err := net.Clusters(ctx, d, s.options...)
	if err != nil {
		return nil, false, err
	}
	return found.Labels(), found.Clear(), nil
}
