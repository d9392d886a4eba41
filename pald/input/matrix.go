package input

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"

	"github.com/fastpald/fastpald/internal/read/evidence"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/links"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/square"
	"github.com/fastpald/fastpald/pald"
)

// takeMatrix takes a square of numbers for distances, or for a graph if the options say so.
func takeMatrix[T square.Element](l *loader, m *square.Matrix[T]) error {
	o := l.options
	if !l.unnamed() {
		if err := label.Check(m.Names, m.Lines); err != nil {
			return err
		}
	}
	if o.Kind == Graph || (o.Kind == "" && (o.LargestComponent || o.WeightColumn != "")) {
		lengths := ""
		if o.WeightColumn != "" {
			lengths = "the entries"
		}
		list, err := links.FromAdjacency(m, l.memory)
		if err != nil {
			return err
		}
		return l.takeGraph(list, lengths)
	}
	if err := l.setKind(Matrix); err != nil {
		return err
	}
	if err := l.weighValues(valuesOf(m)); err != nil {
		return err
	}
	return takeNamedDistances(l, m)
}

func valuesOf[T square.Element](m *square.Matrix[T]) evidence.Values {
	return evidence.Values{N: len(m.Rows), At: func(i, j int) float64 { return float64(m.Rows[i][j]) }, Adjacent: m.LooksAdjacent}
}

// weighValues refuses or notes values that are about to be taken for distances, and may be none.
func (l *loader) weighValues(v evidence.Values) error {
	o, c := l.options, evidence.Case{Notes: &l.notes}
	if o.Similarity || v.N < 2 {
		return nil
	}
	if o.Kind != "" || l.kind == Pairs {
		c.Closed = evidence.Graph
	}
	v.Kind, v.Told = string(cmp.Or(l.kind, Matrix)), o.Kind != "" || o.DiagonalIsZero || o.NegativeIsZero
	v.Title, v.Caption = l.valueTitle, filepath.Base(l.file)+"\n"+l.caption
	return evidence.WhatValues(v, c)
}

func takeNamedDistances[T square.Element](l *loader, m *square.Matrix[T]) (err error) {
	if m.Names, err = l.rename(m.Names, len(m.Rows)); err != nil {
		return err
	}
	if l.only != nil {
		points, err := l.chooseOnly(m.Names, len(m.Rows), len(m.Rows))
		if err != nil {
			return err
		}
		if err := l.memory.Take(memory.Sizeof[T](len(points) * len(points))); err != nil {
			return err
		}
		m = m.Pick(points)
	}
	l.n, l.names = len(m.Rows), m.Names
	return takeDistances(l.ctx, l.Data, m)
}

// takeDistances checks and mends m, and makes it the matrix of d.
func takeDistances[T square.Element](ctx context.Context, d *Data, m *square.Matrix[T]) error {
	rules := d.options.rules()
	rules.Pairs = d.kind == Pairs
	if _, wide := any(m).(*square.Matrix[float64]); !wide && rules.Computes() {
		if err := d.allow(ctx, memory.Sizeof[float64](d.n*d.n)); err != nil {
			return err
		}
		return takeDistances(ctx, d, square.Copy[float64](m))
	}
	bytes := memory.Sizeof[T](d.n * d.n)
	if m.Shared { // the check makes all of the file resident, and a copy then takes its place
		if short, ok := errors.AsType[*fault.Error](memory.Of(ctx).Take(bytes)); ok {
			short.Detail = "to check and mend the matrix, " + short.Detail
			return short
		}
		m.MayCopy = func() error { return d.afford(bytes) }
	}
	if err := m.CheckAndMend(ctx, rules, &d.notes); err != nil {
		return err
	}
	d.matrix, d.bytes, d.shared = view(m.Rows, m.Flat, d.n), bytes, m.Shared
	d.similarityTop = m.Top
	return nil
}

// view presents flat, or rows if flat is nil. Bytes come only flat, and never as pald.Unreachable.
func view[T square.Element](rows [][]T, flat []T, n int) pald.Matrix {
	switch flat := any(flat).(type) {
	case []uint8:
		return pald.Hops(flat, n)
	case []float32:
		return pald.Dense(flat, n)
	case []float64:
		if flat != nil {
			return pald.Dense(flat, n)
		}
	}
	apart, _ := any(rows).([][]float64)
	return pald.Rows(apart)
}
