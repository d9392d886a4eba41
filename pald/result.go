package pald

import (
	"context"
	"sync"

	"github.com/fastpald/fastpald/internal/engine"
	"github.com/fastpald/fastpald/internal/matrix"
)

// Result is a cohesion matrix and what follows from it. It is ordinary memory, and needs no
// closing. Its methods are safe to call from many goroutines; the slices that they return are
// shared, and must not be changed while it is in use.
type Result struct {
	src       matrix.Source
	threshold float64
	report    Report
	analysis  func() analysis
}

type analysis struct {
	network *Network
	depths  []float64
}

func newResult(src matrix.Source, s engine.Summary, o engine.Options) *Result {
	o.Progress = nil
	r := &Result{src: src, threshold: s.Threshold, report: reportOf(s)}
	r.analysis = sync.OnceValue(func() analysis {
		a, _, err := engine.Analyze[Tie](context.Background(), src, s.Threshold, o)
		if err != nil {
			panic("pald: the cohesion matrix was changed while its Result was in use: " + err.Error())
		}
		return analysis{newNetwork(a.Network, s), a.Depths}
	})
	return r
}

// Analyze finds the depths, the threshold and the network of a cohesion matrix that the caller
// has, in O(n^2) time. The Result reads from c.
func Analyze(ctx context.Context, c Matrix, options ...Option) (*Result, error) {
	call, err := prepare(c, options)
	if err != nil {
		return nil, err
	}
	threshold := 0.0
	if own, ok := c.(*Result); ok {
		threshold = own.threshold
	}
	a, summary, err := engine.Analyze[Tie](ctx, call.src, threshold, call.options)
	if err != nil {
		return nil, call.explain(err)
	}
	done := analysis{newNetwork(a.Network, summary), a.Depths}
	report := reportOf(summary)
	report.Algorithm, report.ISA, report.Symmetric = ByDefinition, PureGo, false
	done.network.report = report
	return &Result{src: call.src, threshold: summary.Threshold, report: report, analysis: func() analysis { return done }}, nil
}

// Len returns the number of points.
func (r *Result) Len() int { return r.src.Len() }

// Dims returns Len twice.
func (r *Result) Dims() (rows, cols int) { return r.Len(), r.Len() }

// At returns C[x,z], the cohesion of z to x. It panics if either is out of range.
func (r *Result) At(x, z int) float64 {
	checkIndex(x, z, r.Len())
	return r.src.At(x, z)
}

// FillRow sets dst[k] = At(x, z+k).
func (r *Result) FillRow(x, z int, dst []float64) {
	if len(dst) > 0 {
		checkIndex(x, z, r.Len())
		checkIndex(x, z+len(dst)-1, r.Len())
		copy(dst, r.src.Row64(x, z, dst))
	}
}

// Single reports whether the entries are stored as float32.
func (r *Result) Single() bool { return r.src.Elem() == matrix.Float32 }

// Float32 returns all entries, row by row: the Result's own storage if it is that, and else a copy.
func (r *Result) Float32() []float32 { return entries[float32](r.src) }

// Float64 is Float32 for float64.
func (r *Result) Float64() []float64 { return entries[float64](r.src) }

func entries[T Float](src matrix.Source) []T {
	n := src.Len()
	if dense, ok := src.(matrix.Dense[T]); ok && dense.Stride == n {
		return dense.Data[:n*n]
	}
	all := make([]T, n*n)
	for x := range n {
		row := all[x*n:][:n]
		copy(row, matrix.Row(src, x, 0, row))
	}
	return all
}

// Threshold returns the least mutual cohesion of a strong tie.
func (r *Result) Threshold() float64 { return r.threshold }

// Depths returns each point's local depth. The first call of it or of Network reads the whole
// matrix; [Analyze] does the same under a context.
func (r *Result) Depths() []float64 { return r.analysis().depths }

// Network returns the strong ties and communities.
func (r *Result) Network() *Network { return r.analysis().network }

// Report says what ran.
func (r *Result) Report() Report { return r.report }
