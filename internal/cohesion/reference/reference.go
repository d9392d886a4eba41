// Package reference computes the cohesion straight from the definition.
package reference

import (
	"github.com/fastpald/fastpald/internal/cohesion"
	foci "github.com/fastpald/fastpald/internal/focus/reference"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
)

// Row fills a row of zeros with C[x,:]. It calls after for each y, unless that is nil.
func Row(d foci.Distance, x int, row []float64, after func()) {
	addRow(d, x, row, func(y int) int {
		if after != nil {
			after()
		}
		return foci.Size(d, len(row), x, y)
	})
	for z := range row {
		row[z] /= float64(len(row) - 1)
	}
}

// addRow adds to row[z] the support that z gives x against each y.
func addRow(d foci.Distance, x int, row []float64, sizeOf func(y int) int) {
	for y := range row {
		if y == x {
			continue
		}
		size := float64(sizeOf(y))
		for z := range row {
			switch {
			case !foci.InFocus(d, x, y, z):
			case d(z, x) < d(z, y):
				row[z] += 1 / size
			case d(z, x) == d(z, y):
				row[z] += 0.5 / size
			}
		}
	}
}

// Method implements cohesion.Method and cohesion.Chooser.
type Method struct{}

func (Method) Supports(p pass.Problem) bool               { return p.Processes == 1 }
func (Method) Suits(pass.Problem) bool                    { return false }
func (Method) Step(p pass.Problem) int                    { return pass.RoundUp(p.N, pass.StepUnit) }
func (Method) Leaner(p pass.Problem) (pass.Problem, bool) { return p, false }
func (Method) Cut() cohesion.Cut                          { return cohesion.ByRows }
func (Method) Variant(pass.Problem) string                { return "" }
func (Method) Bytes(p pass.Problem) int                   { return 8 * p.N * p.Threads }
func (Method) ErrorBound(in *cohesion.Inputs) float64     { return in.LaneError() }

func (Method) Seconds(p pass.Problem) float64 {
	if p.Job == pass.Rows {
		return p.Cubed(16000) * float64(p.Chosen) / float64(p.N)
	}
	return p.Cubed(10000)
}

func (Method) Run(in *cohesion.Inputs, steps []cohesion.Step, out sink.Sink) {
	in.Begin(in.N * in.N)
	buffer := sched.Buffers[float64](in.Pool, in.N)
	for _, step := range steps {
		out.Step(func() {
			in.Pool.Each(step[0].RowHi-step[0].RowLo, func(w *sched.Worker, i int) {
				x, row := step[0].RowLo+i, buffer(w)
				clear(row)
				addRow(in.Src.At, x, row, func(y int) int {
					w.Advance(1)
					return in.Sizes.At(x, y)
				})
				out.Put(w, x, 0, row)
			})
		}, step...)
	}
}

func (Method) Rows(in *pass.Inputs, chosen []int, rows [][]float64) {
	in.Begin(len(chosen) * in.N)
	in.Pool.Each(len(chosen), func(w *sched.Worker, i int) { Row(in.Src.At, chosen[i], rows[i], func() { w.Advance(1) }) })
}
