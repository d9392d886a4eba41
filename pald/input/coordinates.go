package input

import (
	"context"
	"io/fs"
	"math"

	"github.com/fastpald/fastpald/internal/matrix/pca"
	"github.com/fastpald/fastpald/internal/read/coords"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
)

// Dim returns the number of columns that [Data.Coordinates] has, without the work that it may take.
func (d *Data) Dim() int { return d.dim }

// Coordinates returns the points, after any scaling and [Options.PCA], and the names of their columns.
// Each call makes a dense copy of a sparse table.
//
// It returns zero values for other kinds than [Points], for a copy that would take more than [Options.Memory],
// and if the principal components cannot be found, which [Data.Distances] explains.
func (d *Data) Coordinates() (points distance.Points, columns []string) {
	if d.reduce(context.Background()) != nil {
		return points, nil
	}
	if d.sparse == nil {
		return d.points, d.columns
	}
	if bytes := 8 * float64(d.n+4) * float64(d.dim); bytes > min(1<<46, math.MaxInt) || d.afford(int64(bytes)) != nil {
		return points, nil
	}
	points = distance.Points{Data: d.sparse.Dense(), N: d.n, Dim: d.dim}
	if d.options.Scale {
		points = distance.Standardize(points) // which is left to centre them
	}
	columns = make([]string, d.dim)
	for k := range columns {
		columns[k] = d.columnLabel(k)
	}
	return points, columns
}

func (d *Data) columnLabel(k int) string {
	switch {
	case d.sparse == nil:
		return d.columns[k]
	case d.selected != nil:
		k = d.selected[k]
	}
	return table.Header(nil).Label(k)
}

// OnDemand is [Data.Distances], but the distances between points are computed whenever they are read, however few they are.
// That is the matrix for pald.Approximate.
func (d *Data) OnDemand(ctx context.Context) (pald.Matrix, error) {
	if d.kind != Points {
		return d.Distances(ctx)
	}
	if d.closed {
		return nil, publish(d.file, fs.ErrClosed)
	}
	m, err := d.measure(ctx, true)
	return m, publish(d.file, d.explainPoint(err))
}

// measure returns the distances between points.
func (d *Data) measure(ctx context.Context, onDemand bool) (m pald.Matrix, err error) {
	if err := d.reduce(ctx); err != nil {
		return nil, err
	}
	how := d.options.measuring()
	switch {
	case !onDemand && d.sparse != nil:
		d.lazy = nil
		return distance.Sparse(*d.sparse).Compute(ctx, how)
	case !onDemand:
		d.lazy = nil
		return distance.Compute(ctx, d.points, how)
	case d.lazy != nil:
	case d.sparse != nil:
		d.lazy, err = distance.Sparse(*d.sparse).OnDemand(how)
	default:
		d.lazy, err = distance.OnDemand(d.points, how)
	}
	return d.lazy, err
}

// reduce replaces the points by their principal components, if that is still to be done.
func (d *Data) reduce(ctx context.Context) (err error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if !d.unreduced {
		return nil
	}
	if d.asReference, err = d.newReference(ctx, d.dim); err != nil {
		return err
	}
	scores, whole := d.asReference.Scores(), 0.0
	if d.sparse != nil {
		whole = d.sparse.Spread()
	} else {
		whole = coords.Spread(d.points.Data, d.points.Dim)
	}
	kept := 1.0
	if whole > 0 {
		kept = min(coords.Spread(scores.Data, scores.Dim)/whole, 1)
	}
	d.notes.Add("--pca %d keeps %.3g%% of the variance", d.dim, 100*kept*kept)
	d.points, d.columns, d.sparse, d.unreduced = scores, make([]string, d.dim), nil, false
	for k := range d.columns {
		d.columns[k] = "PC" + label.Of(nil, k)
	}
	return nil
}

// finishPoints ends the reading of points that have so many columns.
func (l *loader) finishPoints(columns int) error {
	o := l.options
	l.dim = columns
	if o.Scale {
		l.say("scaled")
	}
	if o.PCA > 0 && l.n >= 2 {
		if most := min(l.n, columns); o.PCA > most {
			return fault.New(pald.ErrOption, "--pca is %d, but %s of %s have at most %s", o.PCA,
				fault.Count(l.n, "point"), fault.Count(columns, "column"), fault.Count(most, "principal component")).Try("use 1 to %d, or drop --pca", most)
		}
		l.dim, l.unreduced = o.PCA, true
		l.say("%s", fault.Count(o.PCA, "principal component"))
	}
	if o.Metric != distance.Euclidean {
		l.say("%v distance", o.Metric)
	}
	return nil
}

// Footprint is the size of points, for a program that plans its memory.
type Footprint struct {
	// Bytes is what the points take once any [Options.PCA] is done. Measuring them takes as much again.
	Bytes int64
	// Reducing is about the most bytes that they take during the PCA, or 0 if none is to come.
	Reducing int64
	// Coordinates is how many a point has then, on average, leaving out the zeros of a Sparse table.
	Coordinates int
	Sparse      bool
}

// Footprint returns the size of the points without any work, or zero values for another kind than [Points].
func (d *Data) Footprint() Footprint {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	f := Footprint{Bytes: 8 * int64(d.n) * int64(d.dim), Coordinates: d.dim}
	switch {
	case d.unreduced && d.sparse != nil:
		f.Reducing = d.sparse.Bytes() + pca.Shape{Rows: d.n, Columns: d.sparse.Dim, Entries: len(d.sparse.Values)}.Bytes(d.dim)
	case d.unreduced:
		f.Reducing = 8*int64(len(d.points.Data)) + pca.Shape{Rows: d.n, Columns: d.points.Dim, Entries: -1}.Bytes(d.dim)
	case d.sparse != nil:
		f = Footprint{Bytes: d.sparse.Bytes(), Coordinates: len(d.sparse.Values)/d.n + 1, Sparse: true}
	}
	return f
}
