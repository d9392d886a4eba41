package input

import (
	"math"

	"github.com/fastpald/fastpald/internal/read/compressed"
	"github.com/fastpald/fastpald/internal/read/coords"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
)

// How a table of new points is fitted to its reference.

// beside is all zeros unless a loader reads new points. It reads them as points, even if they are distances.
type beside struct {
	reference    *Data
	missingIsInf bool
}

// original is what the points were before any scaling or PCA, which new ones must be too.
type original struct {
	layout coords.Layout
	sparse bool
	vector string // the column that had a vector in each cell, or ""
	// The one that suits sparse is set under --scale.
	scaleDense  func([]float64)
	scaleSparse func(compressed.Rows)
}

// wanted returns the columns that new points must have.
func (d *Data) wanted() coords.Layout {
	if d.kind == Points {
		layout := d.original.layout
		layout.Lenient = d.options.choosesColumns() || d.options.Metric == distance.Haversine
		return layout
	}
	return coords.Layout{Count: d.n, Width: d.n, Names: d.names, OfPoints: true, Lenient: d.dropped || d.options.LargestComponent}
}

// readNew takes a table of new points. names, if not nil, are those of its rows.
func (l *loader) readNew(grid *table.Grid, names []string) (err error) {
	layout := l.reference.wanted()
	if layout.OfPoints && layout.Names != nil {
		if grid, err = coords.FromPairs(grid, layout, l.memory); err != nil {
			return err
		}
	}
	if err := l.memory.Take(2 * memory.NameBytes * int64(len(grid.Header))); err != nil { // which is indexed in two ways
		return err
	}
	set, err := coords.Match(grid, layout, l.unnamed(), &l.notes)
	if err != nil {
		return err
	}
	if names != nil {
		set.Names = names
	}
	if set.NamesFrom != "" {
		l.say("names from %s", set.NamesFrom)
	}
	l.ignored = set.Ignored
	if !layout.OfPoints {
		return l.takePoints(set)
	}
	if set.Names, err = l.rename(set.Names, len(set.Rows)); err != nil {
		return err
	}
	if err := l.mendNewDistances(set); err != nil {
		return err
	}
	l.say("distances to %d", layout.Count)
	l.n, l.names = len(set.Rows), set.Names
	return l.flatten(set)
}

// mendNewDistances follows the rules that the reference's were read by. It may not write to the rows that it was given.
func (l *loader) mendNewDistances(set *coords.Set) error {
	reference, rules := l.reference, l.reference.options.rules()
	for i, given := range set.Rows {
		row, err := memory.Make[float64](l.memory, len(set.Columns))
		if err != nil {
			return err
		}
		for x, j := range set.Columns {
			refuse := func(cause error, state string) *fault.Error {
				from, to := label.Of(set.Names, i), label.Of(reference.names, x)
				return fault.New(cause, "the value for the new point %s and the reference's %s is %s", fault.Quote(from), fault.Quote(to), state).At(set.Line(i), j+1).About(from, to)
			}
			v := given[j]
			if rules.ZeroNegative {
				v = max(v, 0)
			}
			if rules.Similarity {
				v = reference.similarityTop - v
			}
			switch {
			case math.IsNaN(v) && l.missingIsInf:
				v = math.Inf(1)
			case math.IsNaN(v):
				return refuse(ErrMissing, "missing").Try("fill it in, or pass --missing inf if they are farther apart than all others")
			case v < 0 && rules.Similarity:
				return refuse(pald.ErrNegative, "above the top of the reference's scale").Try("lower it to %v, or give the reference a diagonal that no similarity exceeds", reference.similarityTop)
			case v < 0:
				return refuse(pald.ErrNegative, "negative").Try("pass --negative zero if it is an estimate of no distance")
			case rules.Round != nil:
				v = rules.Round(v)
			}
			row[x] = v
		}
		set.Rows[i] = row
	}
	set.Columns = coords.All(len(set.Columns))
	return nil
}

// fitToReference ends the reading of new points: they are held and scaled as the reference's were.
func (l *loader) fitToReference() error {
	layout, original := l.reference.wanted(), l.reference.original
	switch {
	case l.sparse == nil:
	case layout.OfPoints:
		return fault.New(fault.ErrFormat, "the table is sparse, but the reference is no points, so every distance is needed").Try("save it as a dense table")
	case l.sparse.Dim == layout.Width && layout.Places != nil:
		l.sparse.Select(layout.Places)
		l.selected = layout.Places
	case l.sparse.Dim != layout.Count:
		return layout.Misfit(l.sparse.Dim)
	}
	switch {
	case original.scaleDense == nil && original.scaleSparse == nil:
		return nil
	case original.sparse && l.sparse == nil:
		if err := l.memory.Take(compressed.ReadingBytes * int64(len(l.points.Data))); err != nil {
			return err
		}
		l.sparse, l.points = new(compressed.FromDense(l.points.Data, l.points.Dim)), distance.Points{}
	case !original.sparse && l.sparse != nil:
		l.dim = l.sparse.Dim
		if err := l.memory.Take(int64(l.dim) * (memory.Sizeof[float64](l.n) + table.ColumnBytes)); err != nil {
			return err
		}
		l.points, l.columns = l.Coordinates()
		l.sparse = nil
		if l.points.N == 0 {
			return fault.New(fault.ErrTooLarge, "the table does not fit the memory when it is made dense, as the reference is").Try("raise --memory, or place fewer points at a time")
		}
	}
	l.say("scaled as the reference is")
	if original.sparse {
		original.scaleSparse(*l.sparse)
	} else {
		original.scaleDense(l.points.Data)
	}
	return nil
}
