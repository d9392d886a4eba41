package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"sync"

	"github.com/fastpald/fastpald/internal/read/compressed"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/mapped"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
	"github.com/fastpald/fastpald/pald/graph"
)

// maxStored is the size past which distances between points are computed on demand.
const maxStored = 4 << 30

// Data is a file that has been read. The slices that it returns must not be changed.
// Distances, OnDemand, Mend and Close must not run at the same time as its other methods.
type Data struct {
	file    string
	options Options
	kind    Kind
	n       int
	names   []string
	groups  []string
	dropped bool // some rows of the file are no points
	summary string
	notes   fault.Notes

	matrix  pald.Matrix // nil until points or a graph have been through Distances
	bytes   int64       // of a matrix that was read
	mapping *mapped.File
	shared  bool                        // matrix lies in mapping
	check   func(context.Context) error // what DeferCheck put off
	closed  bool

	// mutex guards the notes and the points, which Coordinates may reduce.
	mutex     sync.Mutex
	points    distance.Points
	sparse    *compressed.Rows // in place of points
	dim       int              // after any PCA
	unreduced bool             // the PCA is still to be done
	lazy      pald.Matrix      // what OnDemand has returned
	columns   []string         // of dense points
	selected  []int            // the file's number for each column of sparse ones, or nil
	lines     []int            // of each point, or nil
	graph     *graph.Graph
	weighted  bool

	// These are for new points.
	original      original
	asReference   *distance.Reference
	similarityTop float64
}

// Len returns the number of points, which is at least 2.
func (d *Data) Len() int { return d.n }

// Names returns the names of the points, or nil if they are just numbered from 1.
// If an option has dropped some numbered points, the others are named by their old numbers.
func (d *Data) Names() []string { return d.names }

// Kind returns how the file was read.
func (d *Data) Kind() Kind { return d.kind }

// Summary says in one line how the file was read: "150 points, 4 columns, ignored: species".
func (d *Data) Summary() string { return d.summary }

// Notes lists what was mended, skipped or assumed. Show them to the user. [Data.Mend] and [Options.PCA] add more later.
func (d *Data) Notes() []string {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return d.notes
}

// Bytes returns the memory that the matrix of [Data.Distances] takes, or will take, without any
// work of size n^2. If [Data.Mapped], that memory belongs to the file. A graph in which some
// shortest path has over 254 hops takes four times as much.
func (d *Data) Bytes() int64 {
	n := int64(d.n)
	switch {
	case d.kind == Points && d.onDemand():
		return d.Footprint().Bytes
	case d.kind == Points || d.weighted:
		return 4 * n * n
	case d.kind == Graph:
		return n * n
	}
	return d.bytes
}

func (d *Data) onDemand() bool {
	stored := 4 * int64(d.n) * int64(d.n)
	return stored > maxStored || (d.options.Memory > 0 && stored > d.options.Memory)
}

// Distances returns the matrix to give to package pald. For points and graphs, the first call
// computes it. The matrix must not be used after [Data.Close].
func (d *Data) Distances(ctx context.Context) (pald.Matrix, error) {
	if d.closed {
		return nil, publish(d.file, fs.ErrClosed)
	}
	if d.matrix == nil {
		m, err := d.compute(ctx)
		if err != nil {
			return nil, publish(d.file, d.explainPoint(err))
		}
		d.matrix = m
	}
	return d.matrix, nil
}

func (d *Data) compute(ctx context.Context) (pald.Matrix, error) {
	o := d.options
	if d.kind == Points {
		return d.measure(ctx, d.onDemand())
	}
	if err := d.afford(d.Bytes()); err != nil {
		return nil, err
	}
	if d.weighted {
		return d.graph.RoundedLengths(ctx, o.Threads, o.Digits)
	}
	return d.graph.Hops(ctx, o.Threads)
}

func (d *Data) explainPoint(err error) error {
	var bad *distance.PointError
	if !errors.As(err, &bad) || bad.Other >= 0 {
		return err
	}
	name := label.Of(d.names, bad.Point)
	detail := fmt.Sprintf("point %s is %v", fault.Quote(name), bad.Err)
	if bad.Coordinate >= 0 {
		detail = fmt.Sprintf("%s of point %s (%v) is %v", d.columnLabel(bad.Coordinate), fault.Quote(name), bad.Value, bad.Err)
	}
	explained := fault.New(err, "%s", detail).About(name).Try("%s", bad.Advice())
	if bad.Coordinate < 0 {
		explained.Advice = "remove the point, or choose another --metric"
	}
	if d.lines != nil {
		explained.Line = d.lines[bad.Point]
	}
	return explained
}

// allow refuses distances that Options.Memory forbids, or that have no room beside what has been read.
func (d *Data) allow(ctx context.Context, bytes int64) error {
	return cmp.Or(d.afford(bytes), memory.Of(ctx).Take(bytes))
}

func (d *Data) afford(bytes int64) error {
	if limit := d.options.Memory; limit > 0 && bytes > limit {
		return fault.New(fault.ErrTooLarge, "the distances need %d MiB, and %d MiB are allowed", (bytes+1<<20-1)>>20, limit>>20).
			Try("raise --memory, or use fewer points")
	}
	return nil
}

// Unchecked reports whether [Options.DeferCheck] has left the matrix unread. If so, give package
// pald the option RequireSymmetry, unless [Options.Asymmetric] is set, and hand any error that
// it returns to [Data.Mend].
func (d *Data) Unchecked() bool { return d.check != nil }

// Mend does the check that was deferred, after package pald has refused the matrix with cause.
// It returns either a matrix to try again with, mended in private memory, or an [Error] that
// explains the fault. Any other cause, or any cause once the matrix is checked, comes back as it is.
func (d *Data) Mend(ctx context.Context, cause error) (pald.Matrix, error) {
	var cell *pald.CellError
	if cause != nil && (d.check == nil || (!errors.As(cause, &cell) && !errors.Is(cause, pald.ErrAsymmetric))) {
		return nil, cause
	}
	if err := d.checkNow(ctx); cause != nil && errors.Is(err, pald.ErrMemory) {
		return nil, fmt.Errorf("%w. %w", cause, publish(d.file, err)) // only the cause can say which entry it is
	} else if err != nil {
		return nil, publish(d.file, err)
	}
	return d.Distances(ctx)
}

func (d *Data) checkNow(ctx context.Context) error {
	if d.check == nil {
		return nil
	}
	if err := d.mapping.Guard(func() error { return d.check(ctx) }); err != nil {
		return err
	}
	d.check = nil
	if !d.shared {
		return d.mapping.Evict()
	}
	return nil
}

// Mapped reports whether the matrix is the file itself, mapped into memory.
func (d *Data) Mapped() bool { return d.shared }

// Evict lets the system drop a mapped file's pages from this process's resident memory.
// The matrix stays valid: pages come back when they are read.
func (d *Data) Evict() error { return publish(d.file, d.mapping.Evict()) }

// Close ends the mapping, if there is one. Names, notes and coordinates stay valid.
func (d *Data) Close() error {
	d.matrix, d.lazy, d.check, d.shared, d.closed = nil, nil, nil, false, true
	return publish(d.file, d.mapping.Close())
}
