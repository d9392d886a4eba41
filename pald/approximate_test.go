package pald_test

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
)

// drawn returns n points, each coordinate of which a function draws.
func drawn(n, dim int, draw func(r *rand.Rand, point int) float64) distance.Points {
	r, p := rand.New(rand.NewPCG(3, 4)), distance.Points{N: n, Dim: dim}
	for i := range n * dim {
		p.Data = append(p.Data, draw(r, i/dim))
	}
	return p
}

func normal(r *rand.Rand, _ int) float64 { return r.NormFloat64() }

func onDemand(t *testing.T, p distance.Points, m distance.Metric) pald.Matrix {
	t.Helper()
	d, err := distance.OnDemand(p, distance.Options{Metric: m})
	require.NoError(t, err)
	return d
}

func strongTies(t *testing.T, d pald.Matrix, options ...pald.Option) *pald.Network {
	t.Helper()
	net, err := pald.StrongTies(t.Context(), d, options...)
	require.NoError(t, err)
	return net
}

func estimated(t *testing.T, d pald.Matrix, size int, options ...pald.Option) *pald.Network {
	t.Helper()
	return strongTies(t, d, append(options, pald.Approximate(), pald.WithListSize(size))...)
}

// holdToExact returns the observed error of an estimate, which must be near the exact result.
func holdToExact(t *testing.T, d pald.Matrix, net *pald.Network) float64 {
	t.Helper()
	exact, cohesion := strongTies(t, d), map[[2]int]float64{}
	for _, tie := range exact.Ties() {
		cohesion[[2]int{tie.A, tie.B}] = tie.Cohesion
	}
	squares, strong := 0.0, 0.0
	for _, tie := range net.Ties() {
		if want, ok := cohesion[[2]int{tie.A, tie.B}]; ok {
			squares, strong = squares+math.Pow((tie.Cohesion-want)/exact.Threshold(), 2), strong+1
		}
	}
	assert.InEpsilon(t, exact.Threshold(), net.Threshold(), 0.015)
	assert.Less(t, math.Sqrt(squares/strong), 0.04)
	assert.Greater(t, strong/float64(len(net.Ties())), 0.95)
	assert.Equal(t, exact.Isolated(), net.Isolated())
	assert.True(t, slices.IsSortedFunc(net.Ties(), func(a, b pald.Tie) int { return cmp.Or(a.A-b.A, a.B-b.B, -1) }))
	found, wanted := 0.0, 0.0
	for x := range net.Len() {
		if best := exact.Neighbors(x); len(best) > 0 && best[0].Cohesion > 1.1*exact.Threshold() {
			wanted++
			if own := net.Neighbors(x); len(own) > 0 && cohesion[[2]int{min(x, own[0].Point), max(x, own[0].Point)}] > 0.9*best[0].Cohesion {
				found++
			}
		}
	}
	assert.Greater(t, found/wanted, 0.98, "each point has its strongest tie, or one as good")
	return math.Sqrt(squares / strong)
}

func TestEstimatesOfHardInputs(t *testing.T) {
	n := 1200
	if testing.Short() {
		n = 300
	}
	twins := drawn(n, 4, normal)
	for i := n / 2; i < n; i++ {
		copy(twins.Data[4*i:4*i+4], twins.Data[4*(i%(1+i%37)):])
	}
	for name, p := range map[string]distance.Points{
		"plane":           drawn(n, 2, normal),
		"ten dimensions":  drawn(n, 10, normal),
		"duplicates":      twins,
		"equal distances": drawn(n, 6, func(r *rand.Rand, _ int) float64 { return float64(r.IntN(4)) }),
		"far cluster":     drawn(n, 3, func(r *rand.Rand, i int) float64 { return r.NormFloat64() + 1e7*float64(min(5/(i+1), 1)) }),
		"isolated point":  drawn(n, 3, func(r *rand.Rand, i int) float64 { return r.NormFloat64() + 100*float64(1/(i+1)) }),
		"two densities":   drawn(n, 3, func(r *rand.Rand, i int) float64 { return r.NormFloat64() * math.Pow(1e-3, float64(i%2)) }),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := onDemand(t, p, distance.Euclidean)
			net := estimated(t, d, 96)
			ratio := net.Report().Approximation.Error / holdToExact(t, d, net)
			assert.InDelta(t, 0, math.Log(ratio), math.Log(3), "its own error is %.2f of the one observed", ratio)
		})
	}
}

func TestEstimatesUnderEveryMetricAndFromAMatrix(t *testing.T) {
	p := drawn(300, 24, func(r *rand.Rand, i int) float64 { return float64(r.IntN(2) * (1 + r.IntN(3+i%3))) })
	first := distance.Func(func(a, b []float64) float64 { return math.Abs(a[0]-b[0]) + math.Hypot(a[1]-b[1], a[2]-b[2]) })
	for _, m := range append(distance.Metrics(), first) {
		t.Run(m.String(), func(t *testing.T) {
			t.Parallel()
			if m == distance.Chebyshev { // whole numbers would leave it next to no ties
				d := onDemand(t, drawn(300, 5, normal), m)
				holdToExact(t, d, estimated(t, d, 128))
				return
			}
			d := onDemand(t, p, m)
			holdToExact(t, d, estimated(t, d, 128))
		})
	}
	holdToExact(t, plane(300), estimated(t, plane(300), 64))
	for _, degrees := range []float64{90, 0.001} { // the globe, and a town square
		d := onDemand(t, drawn(300, 2, func(r *rand.Rand, _ int) float64 { return 90 - 2*degrees*r.Float64() }), distance.Haversine)
		holdToExact(t, d, estimated(t, d, 96))
	}
}

func TestListsThatHoldEveryPointGiveTheExactResult(t *testing.T) {
	d := plane(200)
	net := estimated(t, d, 200)
	assert.Equal(t, strongTies(t, d).Ties(), net.Ties())
	assert.Nil(t, net.Report().Approximation)
}

func TestASeedGivesTheSameBitsOnAnyThreads(t *testing.T) {
	d := onDemand(t, drawn(1500, 4, func(r *rand.Rand, _ int) float64 { return math.Round(3 * r.NormFloat64()) }), distance.Euclidean)
	one := estimated(t, d, 24, pald.WithSeed(5), pald.WithThreads(1))
	several := estimated(t, d, 24, pald.WithSeed(5), pald.WithThreads(3))
	assert.True(t, slices.Equal(one.Ties(), several.Ties()))
	assert.Equal(t, one.Report().Approximation, several.Report().Approximation)
	assert.NotEqual(t, one.Threshold(), estimated(t, d, 24, pald.WithSeed(6)).Threshold())
}

// A caller's function shows how many distances are asked for.
func TestAnEstimateIsNotQuadratic(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	for name, apart := range map[string]func(a, b float64) float64{
		"line":      func(a, b float64) float64 { return math.Abs(a - b) },
		"all equal": func(_, _ float64) float64 { return 1 },
		"one hub":   func(a, b float64) float64 { return math.Abs(a) + math.Abs(b) },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			calls := func(n int) float64 {
				var count atomic.Int64
				estimated(t, onDemand(t, drawn(n, 1, normal), distance.Func(func(a, b []float64) float64 {
					count.Add(1)
					return apart(a[0], b[0])
				})), 16, pald.WithThreads(1))
				return float64(count.Load())
			}
			assert.Less(t, calls(8000)/calls(2000), 9.0)
		})
	}
}

func TestEstimatedClusters(t *testing.T) {
	p := distance.Points{Data: slices.Concat(clouds(900, 3, 5)...), N: 900, Dim: 5}
	c := clustersOf(t, onDemand(t, p, distance.Euclidean), pald.Approximate(), pald.WithListSize(96))
	require.Len(t, c.Sizes(), 3)
	assert.InDeltaSlice(t, []int{300, 300, 300}, c.Sizes(), 15)
}

func TestAnEstimateReportsProgressAndIsCancelledInEveryStage(t *testing.T) {
	d := onDemand(t, drawn(600, 3, normal), distance.Euclidean)
	var shares []float64
	var stages []string
	estimated(t, d, 32, pald.WithProgress(func(p pald.Progress) { shares, stages = append(shares, p.Done), append(stages, p.Pass) }))
	assert.True(t, slices.IsSorted(shares))
	assert.InDelta(t, 1, shares[len(shares)-1], 1e-9)
	for _, stage := range []string{"order", "search", "focus", "ties"} {
		assert.Contains(t, stages, stage)
		ctx, cancel := context.WithCancel(t.Context())
		_, err := pald.StrongTies(ctx, d, pald.Approximate(), pald.WithListSize(32), pald.WithProgress(func(p pald.Progress) {
			if p.Pass == stage {
				cancel()
			}
		}))
		cancel()
		assert.ErrorIs(t, err, context.Canceled, stage)
	}
}

func TestRefusalsOfAnEstimate(t *testing.T) {
	d, estimate := plane(300), pald.Approximate()
	_, err := pald.Cohesion(t.Context(), d, estimate)
	require.ErrorIs(t, err, pald.ErrOption)
	for want, options := range map[string][]pald.Option{
		"add Approximate":   {pald.WithListSize(64)},
		"use 16 to 16384":   {estimate, pald.WithListSize(3)},
		"with a checkpoint": {estimate, pald.WithCheckpoint(t.TempDir())},
		"not enough memory": {estimate, pald.WithMemoryLimit(1 << 10)},
		"with Approximate":  {pald.WithMemoryLimit(1 << 10)},
	} {
		_, err = pald.StrongTies(t.Context(), d, options...)
		assert.ErrorContains(t, err, want)
	}
	_, err = pald.StrongTies(t.Context(), pald.Dense([]float64{0, 1, 2, 0}, 2), estimate)
	require.ErrorIs(t, err, pald.ErrAsymmetric)
	_, err = pald.StrongTies(t.Context(), onDemand(t, drawn(300, 1, normal), distance.Func(func(a, b []float64) float64 { return a[0] - b[0] })), estimate)
	assert.ErrorIs(t, err, pald.ErrNegative)
}
