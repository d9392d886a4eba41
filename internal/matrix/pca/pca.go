// Package pca finds the scores of points on their first principal components.
//
// With A the centred table, or its transpose if that has fewer columns, the components follow from the leading
// eigenvectors of A'A. That matrix is formed where it is small enough, and else only applied.
// Every sum is taken in an order that the shape alone decides, so the bits do not depend on the threads.
package pca

import (
	"context"
	"math"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/read/compressed"
	"github.com/fastpald/fastpald/internal/sched/fanout"
)

// Job is a reduction. Its tables have finite values whose differences are finite, and at least Components rows and columns.
type Job struct {
	Components int
	Threads    int // 0 means GOMAXPROCS
	Kernels    *kernel.Set
}

// Shape is the size of a table. Entries is -1 for a dense one.
type Shape struct{ Rows, Columns, Entries int }

// mostFormed is the largest side of a matrix A'A that is formed. From there on, the products of an iteration cost less.
const mostFormed = 4096

// forms reports whether to form A'A.
func (s Shape) forms(components int) bool {
	side := min(s.Rows, s.Columns)
	terms := float64(s.Rows) * float64(s.Columns) * float64(side+200) // reading an entry costs 200 terms
	switch {
	case side <= 2*blockSize(components):
		return true
	case s.Entries < 0:
		return side <= mostFormed
	}
	// A formed matrix gives all digits, which is worth a fraction of a second.
	return side <= mostFormed && terms < 4e9+20*float64(s.Entries)*float64(blockSize(components))
}

// Bytes returns about the most memory that a reduction takes, with its result and without its table.
func (s Shape) Bytes(components int) int64 {
	if s.Entries >= 0 {
		s.Columns = max(min(s.Columns, s.Entries), components)
	}
	side, long, block := int64(min(s.Rows, s.Columns)), int64(max(s.Rows, s.Columns)), int64(blockSize(components))
	bytes := 8*int64(s.Rows)*int64(components) + 32*int64(s.Columns) + 8*side*min(side, block)*6 + 8*slab*min(side, mostFormed)
	if s.Rows < s.Columns {
		bytes += 3 * 8 * long * int64(components)
	}
	switch {
	case s.forms(components):
		return bytes + 8*side*side
	case s.Entries < 0:
		return bytes + 16*long*block
	}
	return bytes + 17*int64(s.Entries) + 8*int64(s.Rows)*int64(components) + (16+4*kernel.Queries)*(side+long)
}

// Dense returns the scores of a row-major table, row by row, and what gives those of further points.
func (j Job) Dense(ctx context.Context, data []float64, columns int) ([]float64, *Projection, error) {
	r := &run{Job: j, ctx: ctx}
	scores, err := r.dense(data, columns, Shape{len(data) / columns, columns, -1}.forms(j.Components))
	return scores, new(r.found), err
}

// Sparse is Dense for tidy rows.
func (j Job) Sparse(ctx context.Context, rows compressed.Rows) ([]float64, *Projection, error) {
	r := &run{Job: j, ctx: ctx}
	r.found.used = rows.Used()
	rows = rows.Within(r.found.used)
	r.found.columns, rows.Dim = rows.Dim, max(rows.Dim, j.Components)
	scores, err := r.sparse(rows, Shape{rows.Len(), rows.Dim, len(rows.Values)}.forms(j.Components))
	return scores, new(r.found), err
}

// run is a job under way. Once ctx has ended its steps return at once, with results of the right shape.
type run struct {
	Job
	ctx   context.Context
	err   error
	found Projection
}

func (r *run) failed() bool { return r.err != nil || r.ctx.Err() != nil }

// ranges covers [0, n) in pieces of a size. Each goroutine calls newWorker once.
func (r *run) ranges(n, size int, newWorker func() func(lo, hi int)) {
	// No task fails, and finish reports the end of the context.
	_ = fanout.Run(r.ctx, r.Threads, (n+size-1)/size, func() func(int) error {
		work := newWorker()
		return func(task int) error {
			work(task*size, min(n, (task+1)*size))
			return nil
		}
	})
}

func (r *run) dense(data []float64, columns int, form bool) ([]float64, error) {
	c := newCentring(len(data)/columns, columns)
	for i := 0; i < c.rows && !r.failed(); i++ {
		for k, v := range data[i*columns:][:columns] {
			c.add(k, v)
		}
	}
	c.finish()
	t := c.dense(data)
	axes := r.axes(t, form, nil)
	return r.finish(r.times(t, axes), axes, form, c)
}

func (r *run) sparse(rows compressed.Rows, form bool) ([]float64, error) {
	c := newCentring(rows.Len(), rows.Dim)
	for i := 0; i < c.rows && !r.failed(); i++ {
		columns, values := rows.Of(i)
		for k, column := range columns {
			c.add(int(column), values[k])
		}
	}
	c.finish()
	t, s := c.sparse(rows), newShifted(rows, c)
	axes := r.axes(t, form, s)
	return r.finish(r.project(s, axes), axes, form, c)
}

// axes returns the principal axes as columns. sparse, unless it is nil, is t once more.
func (r *run) axes(t table, form bool, sparse *shifted) block {
	a, wide := t, t.rows < t.columns
	if wide {
		a = t.transpose()
	}
	var vectors block
	switch {
	case form:
		vectors = r.leading(r.gram(a.transpose()))
	case sparse == nil:
		vectors = r.iterate(a.columns, roughly, func(v block) block { return r.times(a.transpose(), r.times(a, v)) })
	default:
		products := r.newProducts(sparse, wide)
		vectors = r.iterate(a.columns, roughly, products.square)
		if wide {
			return r.orthonormal(products.times(vectors))
		}
	}
	if wide {
		return r.orthonormal(r.times(a, vectors))
	}
	return vectors
}

// finish gives the scores their signs and their unit.
func (r *run) finish(scores, axes block, formed bool, c *centring) ([]float64, error) {
	r.found.job, r.found.centring, r.found.axes = r.Job, c, axes
	if !formed {
		// Axes that are only near the principal ones are turned so that the scores are uncorrelated, and in order.
		_, r.found.rotation = r.eigen(r.gram(scores.table().transpose()))
		axes = r.times(axes.table(), r.found.rotation)
	}
	if err := r.ctx.Err(); err != nil {
		return nil, err
	}
	// Of loadings that only rounding could tell apart, the first counts as the largest.
	largest := make([]float64, axes.columns)
	for i := range axes.rows {
		for k, v := range axes.row(i) {
			if math.Abs(v) > math.Abs(largest[k])*(1+1e-9) {
				largest[k] = v
			}
		}
	}
	r.found.signs = largest
	return r.found.finish(r, scores)
}
