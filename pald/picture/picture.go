// Package picture makes the choices that the pald command and the bindings leave open in a plot or a report:
// what must be computed for it, whether it shows weak ties, and whether it goes by community or by cluster.
// A program that makes these choices itself needs only packages plot and report.
package picture

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/draw/advice"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/plot"
	"github.com/fastpald/fastpald/pald/report"
)

// Source computes results for one input. The [pald.Matrix] that it returns is the distances. A source that
// starts from cohesion may have none, and then cannot serve a distance plot or words.
type Source interface {
	Network(ctx context.Context) (*pald.Network, pald.Matrix, error)
	Cohesion(ctx context.Context) (*pald.Result, pald.Matrix, error)
	Depths(ctx context.Context) ([]float64, error)
	// Clusters returns each point's cluster, or nil if they cannot be had, and [pald.Clustering.Clear].
	Clusters(ctx context.Context, net *pald.Network, d pald.Matrix) (labels []int, isClear bool, err error)
}

// Request says what to show, in the words of the command's flags. The first of each is what "" means.
type Request struct {
	// Kind is "network", "distance", "heatmap", "words" or "report".
	Kind string
	// Color is "auto", "community" or "cluster". Auto takes clusters if one community holds most of a large input.
	Color string
	// WeakTies, for a network or a report, is "auto", "show" or "hide". Auto shows those of a small input.
	WeakTies string
	// Points is the number that the source has.
	Points int
	// Estimate says that the source has only the strongest ties, and so neither cohesion nor depths.
	Estimate bool
}

func (r Request) kind() string { return cmp.Or(r.Kind, "network") }

// NeedsCohesion reports whether the request cannot do without the whole cohesion matrix, as an estimate must.
func (r Request) NeedsCohesion() bool {
	return r.Kind == "distance" || r.Kind == "heatmap" || r.WeakTies == "show"
}

func (r Request) showsWeakTies() bool {
	small := !r.Estimate && r.Points <= advice.WeakTiesUpTo
	return (r.kind() == "network" || r.Kind == "report") && (r.WeakTies == "show" || r.WeakTies != "hide" && small)
}

// Validate reports a word that is unknown, as an error that wraps [pald.ErrOption].
func (r Request) Validate() error {
	check := func(name, word string, known ...string) error {
		if word == "" || slices.Contains(known, word) {
			return nil
		}
		return fmt.Errorf("%w: the %s is %q; use one of %s", pald.ErrOption, name, word, strings.Join(known, ", "))
	}
	return cmp.Or(
		check("kind of picture", r.Kind, "network", "distance", "heatmap", "words", "report"),
		check("choice of colour", r.Color, "auto", "community", "cluster"),
		check("choice of weak ties", r.WeakTies, "auto", "show", "hide"),
	)
}

// Subject is the results that one picture shows.
type Subject struct {
	request   Request
	net       *pald.Network
	distances pald.Matrix
	cohesion  *pald.Result
	depths    []float64
	clusters  []int
	unclear   bool
}

// Compute asks the source for what the request needs, and no more.
func Compute(ctx context.Context, from Source, r Request) (*Subject, error) {
	if err := r.Validate(); err != nil {
		return nil, err
	}
	s := &Subject{request: r}
	if err := s.findNetwork(ctx, from); err != nil {
		return nil, err
	}
	if r.Kind == "report" || r.Kind != "words" && s.byCluster() {
		labels, isClear, err := from.Clusters(ctx, s.net, s.distances)
		if err != nil {
			return nil, err
		}
		s.clusters, s.unclear = labels, len(labels) > 0 && slices.Min(labels) != slices.Max(labels) && !isClear
	}
	return s, nil
}

func (s *Subject) findNetwork(ctx context.Context, from Source) (err error) {
	r := s.request
	wantsDepths := r.Kind == "report" && !r.Estimate
	if !r.NeedsCohesion() && !r.showsWeakTies() && !wantsDepths {
		s.net, s.distances, err = from.Network(ctx)
		return err
	}
	// The matrix gives ties and depths in one computation. Without room for it, they take two.
	s.cohesion, s.distances, err = from.Cohesion(ctx)
	switch {
	case err == nil:
		s.net, s.depths = s.cohesion.Network(), s.cohesion.Depths()
	case wantsDepths && !r.NeedsCohesion() && errors.Is(err, pald.ErrMemory):
		if s.net, s.distances, err = from.Network(ctx); err == nil {
			s.depths, err = from.Depths(ctx)
		}
	}
	return err
}

func (s *Subject) byCluster() bool {
	color := cmp.Or(s.request.Color, "auto")
	return color == "cluster" || color == "auto" && advice.Giant(s.net.CommunitySizes()) != 0
}

func (s *Subject) weakTies() *pald.Result {
	if s.request.showsWeakTies() {
		return s.cohesion
	}
	return nil
}

// Plot draws a subject of any kind but a report. It sets the Clusters and WeakTies of o. The points are for words.
func (s *Subject) Plot(ctx context.Context, w io.Writer, points []int, o plot.Options) error {
	o.Clusters, o.WeakTies = s.clusters, s.weakTies()
	switch s.request.Kind {
	case "distance":
		return plot.Distance(ctx, w, s.cohesion, s.distances, o)
	case "heatmap":
		return plot.Heatmap(ctx, w, s.cohesion, o)
	case "words":
		return plot.Words(ctx, w, s.net, s.distances, points, o)
	}
	return plot.Network(ctx, w, s.net, o)
}

// Report writes the page. It sets the Clusters, ByCommunity and WeakTies of o, and adds a note if the clusters are unclear.
func (s *Subject) Report(ctx context.Context, w io.Writer, o report.Options) error {
	o.Clusters, o.ByCommunity, o.WeakTies = s.clusters, !s.byCluster(), s.weakTies()
	if s.unclear {
		o.Notes = append(slices.Clip(o.Notes), advice.Unclear)
	}
	return report.Write(ctx, w, s.net, s.depths, o)
}
