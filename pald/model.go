package pald

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"

	"github.com/fastpald/fastpald/internal/engine"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/online"
)

// Model is a reference set of points, beside which new points are placed in O(n^2) time each.
// It never changes, and its methods are safe to call from many goroutines.
type Model struct {
	model  *online.Model
	report Report
}

// NewModel does the work on a reference once. That takes a little longer than [Clusters], and [WithClusterCount] applies.
// The distances must be symmetric. The model keeps its own copy of them, in 5 n^2 bytes, or 3 n^2 if they are not float64.
//
// With [WithCheckpoint] the model is saved in the folder, and a later call maps that file instead.
func NewModel(ctx context.Context, d Matrix, options ...Option) (*Model, error) {
	c, err := prepareClusters(d, options)
	if err != nil {
		return nil, err
	}
	model, summary, err := engine.Model(ctx, c.src, c.options)
	if errors.As(err, new(*engine.AsymmetryError)) {
		return nil, asymmetricReference{c.explain(err).(*AsymmetryError)}
	} else if err != nil {
		return nil, forJob(ModelJob, c.explain(err))
	}
	return &Model{model, reportOf(summary)}, nil
}

// asymmetricReference has other advice, as there is no option to drop.
type asymmetricReference struct{ *AsymmetryError }

func (e asymmetricReference) Unwrap() error { return e.AsymmetryError }

func (e asymmetricReference) Error() string {
	return fmt.Sprintf("pald: %v: entries [%d, %d] and [%d, %d] differ; make them equal, as new points can be placed only among symmetric distances",
		ErrAsymmetric, e.Row, e.Col, e.Col, e.Row)
}

// OpenModel returns the model that [Model.WriteTo] wrote, in this or any earlier version. It checks all of data, and
// then reads it in place, so data must not change while the model is in use. Bytes that are no whole model are [ErrModel].
func OpenModel(ctx context.Context, data []byte, options ...Option) (*Model, error) {
	s, err := resolve(options)
	if err != nil {
		return nil, err
	}
	model, summary, err := engine.OpenModel(ctx, data, s.Options)
	if errors.Is(err, ErrModel) {
		return nil, fmt.Errorf("pald: %w; copy it again, or make it anew", err)
	} else if err != nil {
		return nil, call{}.explain(err)
	}
	return &Model{model, reportOf(summary)}, nil
}

// WriteTo writes the model, for [OpenModel].
func (m *Model) WriteTo(w io.Writer) (int64, error) {
	defer runtime.KeepAlive(m.model)
	written, err := w.Write(m.model.Data)
	return int64(written), err
}

// Len returns the number of the reference's points.
func (m *Model) Len() int { return m.model.N }

// Communities returns the community of each of the reference's points, as [Network.Communities] does.
func (m *Model) Communities() []int { return m.widen(m.model.Communities) }

// Clusters returns the cluster of each of the reference's points, as [Clustering.Labels] does.
func (m *Model) Clusters() []int { return m.widen(m.model.Clusters) }

func (m *Model) widen(labels []int32) []int {
	defer runtime.KeepAlive(m.model)
	wide := make([]int, len(labels))
	for i, label := range labels {
		wide[i] = int(label)
	}
	return wide
}

// Report says what ran to make the model. Its Algorithm is empty if the model was only read.
func (m *Model) Report() Report { return m.report }

// Placement is where a new point belongs. Depth, Threshold and Ties are those of a full run on the reference and this
// one point, in double precision. The other fields follow rules of this library's own, and are no part of PaLD's definition.
type Placement struct {
	Depth, Threshold float64
	// Ties are its strong ties, the most cohesive first. A point without any is an outlier.
	Ties []Neighbor
	// Community and Cluster are those of the reference with which its ties have the most cohesion in all, or -1 for an outlier.
	Community, Cluster int
	// OutlierScore ranks new points. It is from 0 to 1, and over a half for just the outliers.
	OutlierScore float64
	// Votes is nil without [WithLabels]. It has the labels of the nearest points, the likeliest first.
	Votes []Vote
}

// Vote is a label's share of the vote on a new point. The shares add up to 1.
type Vote struct {
	Label int
	Share float64
}

// WithLabels gives [Model.Place] a label for each of the reference's points, to vote with. A point with a negative one has no vote.
func WithLabels(labels []int) Option { return func(s *settings) { s.Model.Labels = labels } }

// Place places each of some new points alone, so that none has any effect on another. distances[i][x] is how far the i-th is from
// the reference's point x; package distance has them for coordinates. Points that are placed in one call share the reading of the model, which is several times faster.
//
// A distance that is NaN or negative is a [CellError]. [WithMemoryLimit] counts neither the model nor the results.
func (m *Model) Place(ctx context.Context, distances [][]float64, options ...Option) ([]Placement, error) {
	defer runtime.KeepAlive(m.model)
	s, err := resolve(options)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(distances, func(row []float64) bool { return len(row) != m.Len() }); i >= 0 {
		return nil, fmt.Errorf("pald: %w: new point %d has %d distances; pass one to each of the reference's %d points", ErrOption, i, len(distances[i]), m.Len())
	}
	if labels := s.Model.Labels; labels != nil && len(labels) != m.Len() {
		return nil, fmt.Errorf("pald: %w: there are %d labels; pass one for each of the reference's %d points, and -1 for none", ErrOption, len(labels), m.Len())
	}
	found, err := engine.Place(ctx, m.model, distances, s.Options)
	if err != nil {
		return nil, forJob(placeJob, call{src: matrix.Rows[float64](distances)}.explain(err))
	}
	placed := make([]Placement, len(found))
	for i, p := range found {
		placed[i] = Placement{Depth: p.Depth, Threshold: p.Threshold, Community: p.Community, Cluster: p.Cluster, OutlierScore: p.OutlierScore}
		for _, tie := range p.Ties {
			placed[i].Ties = append(placed[i].Ties, Neighbor(tie))
		}
		for _, vote := range p.Votes {
			placed[i].Votes = append(placed[i].Votes, Vote(vote))
		}
	}
	return placed, nil
}

// forJob names the job that lacked memory, where the engine knows it by another.
func forJob(job Job, err error) error {
	if short, ok := errors.AsType[*MemoryError](err); ok {
		short.Job = job
	}
	return err
}
