package exact_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/cohesion"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/exact"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
	"github.com/fastpald/fastpald/internal/sink"
)

const n = 37

func TestALongSumStaysExact(t *testing.T) {
	for _, count := range []int{1, 3, 64, 65, 1_000_003} {
		assert.InEpsilon(t, 0.1*float64(count), exact.Sum(slices.Repeat([]float64{0.1}, count)), 1e-15)
	}
}

// define returns the cohesion matrix, and fills in the focus sizes, by the definition.
func define(d func(i, j int) float64, sizes *focus.Sizes) []float64 {
	c := make([]float64, n*n)
	for x := range n {
		for y := range n {
			var members []int
			for z := range n {
				if y != x && (d(z, x) <= d(y, x) || d(z, y) <= d(x, y)) {
					members = append(members, z)
				}
			}
			if y > x {
				focus.PutOutside(sizes, x, y, []uint32{uint32(n - len(members))})
			}
			for _, z := range members {
				if d(z, x) < d(z, y) {
					c[x*n+z] += 1 / float64(len(members)*(n-1))
				} else if d(z, x) == d(z, y) {
					c[x*n+z] += 0.5 / float64(len(members)*(n-1))
				}
			}
		}
	}
	return c
}

// eachInput calls check with every hostile kind as the focus pass leaves it, without ranks and, if it is symmetric, with them.
func eachInput(t *testing.T, check func(t *testing.T, in *cohesion.Inputs, c []float64)) {
	for _, k := range workload.Hostile() {
		t.Run(k.Name, func(t *testing.T) {
			src, kernels := matrix.Dense[float64]{Data: workload.Make[float64](k, n, 1), N: n, Stride: n}, dispatch.Available()[0]
			sizes := focus.New(nil, kernels, n, false)
			c := define(src.At, sizes)
			require.NoError(t, sched.Run(t.Context(), sched.Config{Threads: 1, Heap: true}, func(p *sched.Pool) {
				in := &cohesion.Inputs{Sizes: sizes, Inputs: &pass.Inputs{
					Problem: pass.Problem{N: n, Kernels: kernels}, Pool: p, Team: process.NewTeam(nil, n), Src: src,
					Facts: matrix.Scan(p, kernels, src, 0, 1), Order: order.Identity(n), Begin: func(int) {},
				}}
				exact.FindThreshold(in)
				check(t, in, c)
				if in.Facts.Asymmetric == nil {
					in.Ranks = rank.Compute(p, p.Shared(), kernels, src, in.Order, 0, n, 0, false)
					exact.FindThreshold(in)
					check(t, in, c)
				}
			}))
		})
	}
}

func TestThresholdAndEntriesAreThoseOfTheDefinition(t *testing.T) {
	eachInput(t, func(t *testing.T, in *cohesion.Inputs, c []float64) {
		trace, evaluators := 0.0, exact.Evaluators(in)
		in.Pool.Ranges(n, n, func(w *sched.Worker, lo, hi int) {
			for x := lo; x < hi; x++ {
				trace += c[x*n+x]
				assert.InEpsilon(t, c[x*n+x], in.Diagonal[x], 1e-14)
				for z := range n {
					assert.InDelta(t, c[x*n+z], evaluators.Of(w).Entry(x, z), 1e-14*c[x*n+z], "C[%d,%d]", x, z)
					assert.Equal(t, c[x*n+z] > 0, evaluators.Of(w).Supports(x, z), "C[%d,%d]", x, z)
				}
			}
		})
		assert.InEpsilon(t, trace/(2*n), in.Threshold, 1e-14)
	})
}

func TestEntriesInDoubtEndOnTheirTrueSide(t *testing.T) {
	eachInput(t, func(t *testing.T, in *cohesion.Inputs, c []float64) {
		got, cut, doubt := make([]float32, n*n), exact.Cut(in.Threshold), in.Threshold/2
		out := exact.NewFinisher(in, sink.NewMemory(in.Pool, in.Order, got), doubt, true)
		out.Step(func() {
			in.Pool.Ranges(n, n, func(w *sched.Worker, lo, hi int) {
				for x := lo; x < hi; x++ {
					sums := slices.Clone(c[x*n:][:n])
					for z, v := range sums { // each errs towards the other side
						sums[z] = (v + math.Copysign(0.99*doubt, cut-v)) * (n - 1)
					}
					out.Put(w, x, 0, sums)
				}
			})
		}, matrix.Band{RowHi: n, ColHi: n})
		out.Finish()
		for i, want := range c {
			if i/n == i%n {
				assert.InEpsilon(t, want, got[i], 1e-7)
			} else {
				assert.Equal(t, want >= cut, float64(got[i]) >= cut, "C[%d,%d]", i/n, i%n)
			}
		}
	})
}
