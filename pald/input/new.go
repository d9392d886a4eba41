package input

import (
	"context"
	"errors"
	"io"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
)

// NewPoints is a file of points that are to be placed beside a reference. It needs no closing.
type NewPoints struct {
	reference *Data
	rows      *Data // of coordinates, or of distances
}

// OpenNew reads a file of one or more new points. If the reference is of [Points], it has their coordinates, which are scaled and reduced as
// the reference's are. Otherwise it has their distances to the reference's points: a row for each, or rows of two names and a distance.
// Columns are matched by name if both files have names, and else by place.
//
// Of the options, only Header, Delimiter, Decimal, Encoding, Sheet, NamesFile, a NameColumn of [NoNames], DropMissing, Transpose, MissingIsInf and Memory count.
func (d *Data) OpenNew(ctx context.Context, path string, o Options) (*NewPoints, error) {
	return d.newPoints(open(ctx, path, o.forNew(), beside{d, o.MissingIsInf}))
}

// ReadNew is [Data.OpenNew] for a stream, as [Read] is.
func (d *Data) ReadNew(ctx context.Context, r io.Reader, name string, o Options) (*NewPoints, error) {
	return d.newPoints(load(ctx, r, source{name: name}, o.forNew(), beside{d, o.MissingIsInf}))
}

func (d *Data) newPoints(rows *Data, err error) (*NewPoints, error) {
	if err != nil {
		return nil, err
	}
	return &NewPoints{reference: d, rows: rows}, nil
}

func (o Options) forNew() Options {
	kept := Options{
		Header: o.Header, Delimiter: o.Delimiter, Decimal: o.Decimal, Encoding: o.Encoding, Sheet: o.Sheet, NamesFile: o.NamesFile,
		DropMissing: o.DropMissing, Transpose: o.Transpose, Memory: o.Memory, Kind: Points,
	}
	if o.NameColumn == NoNames {
		kept.NameColumn = NoNames
	}
	return kept
}

// Len returns the number of new points.
func (p *NewPoints) Len() int { return p.rows.n }

// Names is as [Data.Names].
func (p *NewPoints) Names() []string { return p.rows.names }

// Summary is as [Data.Summary].
func (p *NewPoints) Summary() string { return p.rows.summary }

// Notes is as [Data.Notes].
func (p *NewPoints) Notes() []string { return p.rows.notes }

// Distances returns the rows that [pald.Model.Place] takes, for the new points from lo to hi-1. They must not be changed.
func (p *NewPoints) Distances(ctx context.Context, lo, hi int) (rows [][]float64, err error) {
	if lo < 0 || lo > hi || hi > p.Len() {
		return nil, publish(p.rows.file, fault.New(pald.ErrOption, "there are no new points from %d to %d", lo, hi-1).Try("count them from 0 to %d", p.Len()-1))
	}
	dense := p.rows.points
	if p.reference.kind != Points {
		for i := lo; i < hi; i++ {
			rows = append(rows, dense.Data[i*dense.Dim:][:dense.Dim:dense.Dim])
		}
		return rows, nil
	}
	from, err := p.reference.measuredFrom(ctx)
	if err != nil {
		return nil, publish(p.reference.file, p.reference.explainPoint(err))
	}
	if p.rows.sparse != nil {
		rows, err = from.MeasureSparse(ctx, distance.Sparse(p.rows.sparse.Range(lo, hi)))
	} else {
		rows, err = from.Measure(ctx, distance.Points{Data: dense.Data[lo*dense.Dim : hi*dense.Dim], N: hi - lo, Dim: dense.Dim})
	}
	bad, ok := errors.AsType[*distance.PointError](err)
	if ok && errors.Unwrap(err) == error(bad) { // it is the reference's
		return nil, publish(p.reference.file, p.reference.explainPoint(err))
	} else if ok {
		bad.Point += lo
	}
	return rows, publish(p.rows.file, p.rows.explainPoint(err))
}

// measuredFrom returns the points as a reference.
func (d *Data) measuredFrom(ctx context.Context) (_ *distance.Reference, err error) {
	if err := d.reduce(ctx); err != nil {
		return nil, err
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.asReference == nil {
		d.asReference, err = d.newReference(ctx, 0)
	}
	return d.asReference, err
}

func (d *Data) newReference(ctx context.Context, components int) (*distance.Reference, error) {
	if d.sparse != nil {
		return distance.Sparse(*d.sparse).NewReference(ctx, components, d.options.measuring())
	}
	return distance.NewReference(ctx, d.points, components, d.options.measuring())
}
