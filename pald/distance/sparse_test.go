package distance

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/pald"
)

func sparseOf(p Points) Sparse {
	s := Sparse{Starts: []int{0}, Dim: p.Dim}
	for i := range p.N {
		for k, v := range p.point(i) {
			if v != 0 {
				s.Columns, s.Values = append(s.Columns, uint32(k)), append(s.Values, v)
			}
		}
		s.Starts = append(s.Starts, len(s.Values))
	}
	return s
}

// thinPoints fills a share of the coordinates, and one at least of each point.
func thinPoints(n, dim int, share float64, value func(*rand.Rand) float64) Points {
	r := rand.New(rand.NewPCG(uint64(n), uint64(dim)))
	p := Points{Data: make([]float64, n*dim), N: n, Dim: dim}
	for k := range p.Data {
		if k%dim == k/dim%dim || r.Float64() < share {
			p.Data[k] = value(r)
		}
	}
	return p
}

func smallCount(r *rand.Rand) float64 { return float64(1 + r.IntN(4)) }

func TestSparseHasTheBitsOfDense(t *testing.T) {
	signed := func(r *rand.Rand) float64 { return smallCount(r) * float64(1-2*r.IntN(2)) }
	for name, p := range map[string]Points{
		"counts":      thinPoints(37, 40, 0.2, smallCount),
		"decimals":    scaled(thinPoints(20, 30, 0.4, signed), 0.1),
		"any":         thinPoints(20, 30, 0.3, (*rand.Rand).NormFloat64),
		"nearly full": thinPoints(20, 12, 0.9, signed),
		"wide":        thinPoints(20, 900, 0.003, signed),
		"large whole": thinPoints(20, 30, 0.3, func(r *rand.Rand) float64 { return float64(1 + r.IntN(1e12)) }),
		"huge":        scaled(thinPoints(9, 30, 0.3, (*rand.Rand).NormFloat64), 1e250),
		"tiny":        scaled(thinPoints(9, 30, 0.3, (*rand.Rand).NormFloat64), 1e-250),
	} {
		for _, m := range Metrics() {
			for _, digits := range []int{0, NoRounding} {
				o := Options{Metric: m, Digits: digits, Threads: 3}
				stored, err := sparseOf(p).Compute(t.Context(), o)
				require.NoError(t, err)
				lazy, err := sparseOf(p).OnDemand(o)
				require.NoError(t, err)
				want, got := compute(t, p, o), entries(stored)
				if m == Correlation {
					require.InDeltaSlice(t, want, got, 2e-11, name)
				} else {
					require.Equal(t, want, got, "%s, %v", name, m)
				}
				require.Equal(t, got, entries(lazy), "%s, %v", name, m)
				row := make([]float64, p.N-2)
				lazy.(onDemand).FillRow(5, 2, row)
				require.Equal(t, got[5*p.N+2:6*p.N], row, "%s, %v", name, m)
			}
		}
	}
}

func TestSparseStoresMoreThanABlockInEitherWay(t *testing.T) {
	for _, share := range []float64{0.03, 0.3} {
		p := thinPoints(150, 300, share, smallCount)
		for _, m := range []Metric{BrayCurtis, Cosine} {
			got, err := sparseOf(p).Compute(t.Context(), Options{Metric: m})
			require.NoError(t, err)
			assert.True(t, slices.Equal(compute(t, p, Options{Metric: m}), entries(got)), "%v, %v", m, share)
		}
	}
}

func TestSparseCorrelationIgnoresOffsetsAndFactors(t *testing.T) {
	s := sparseOf(pointsOf([]float64{0, 0, 1, 3, 0}, []float64{1, 1, 2, 4, 1}, []float64{-3, -3, 0, 6, -3}, []float64{1e9, 1e9, 1e9 + 1, 1e9 + 3, 1e9}))
	d, err := s.Compute(t.Context(), Options{Metric: Correlation})
	require.NoError(t, err)
	assert.Equal(t, make([]float64, 16), entries(d))
}

func TestSparseIsTidiedAndNotModified(t *testing.T) {
	given := func() Sparse {
		return Sparse{Starts: []int{0, 4, 4, 7}, Columns: []uint32{2, 0, 2, 1, 1, 1, 0}, Values: []float64{1, 5, 2, 0, 4, -4, 7}, Dim: 3}
	}
	s, p := given(), pointsOf([]float64{5, 0, 3}, []float64{0, 0, 0}, []float64{7, 0, 0})
	for _, m := range []Metric{Euclidean, Jaccard, Hamming, BrayCurtis} {
		d, err := s.OnDemand(Options{Metric: m})
		require.NoError(t, err)
		assert.Equal(t, compute(t, p, Options{Metric: m}), entries(d), m)
	}
	want, err := PCA(t.Context(), p, 2, Options{})
	require.NoError(t, err)
	got, err := s.PCA(t.Context(), 2, Options{})
	require.NoError(t, err)
	assert.InDeltaSlice(t, want.Data, got.Data, 1e-12)
	assert.Equal(t, given(), s)
}

func TestSparseTakesNoMemoryForEmptyColumns(t *testing.T) {
	s := Sparse{Starts: []int{0, 1, 2, 2}, Columns: []uint32{math.MaxInt32 - 1, 7}, Values: []float64{3, 4}, Dim: math.MaxInt32}
	d, err := s.Compute(t.Context(), Options{})
	require.NoError(t, err)
	assert.Equal(t, []float64{0, 5, 3, 5, 0, 4, 3, 4, 0}, entries(d))
	scores, err := s.PCA(t.Context(), 3, Options{})
	require.NoError(t, err)
	assert.InDeltaSlice(t, entries(d), compute(t, scores, Options{}), 1e-10)
}

func TestSparseRefusals(t *testing.T) {
	for text, s := range map[string]Sparse{
		"1 columns for 2 values":   {Starts: []int{0, 2}, Columns: []uint32{0}, Values: []float64{1, 2}, Dim: 2},
		"Starts is empty":          {Columns: []uint32{0}, Values: []float64{1}, Dim: 2},
		"have 0 coordinates":       {Starts: []int{0, 0}},
		"runs from 1 to 1":         {Starts: []int{1, 1}, Columns: []uint32{0}, Values: []float64{1}, Dim: 2},
		"runs from 0 to 3":         {Starts: []int{0, 3}, Columns: []uint32{0}, Values: []float64{1}, Dim: 2},
		"starts at 9 and ends at":  {Starts: []int{0, 9, 1}, Columns: []uint32{0}, Values: []float64{1}, Dim: 2},
		"point 1 has column 2, bu": {Starts: []int{0, 0, 1}, Columns: []uint32{2}, Values: []float64{1}, Dim: 2},
	} {
		_, lazy := s.OnDemand(Options{})
		_, stored := s.Compute(t.Context(), Options{})
		_, reduced := s.PCA(t.Context(), 1, Options{})
		for _, err := range []error{lazy, stored, reduced} {
			assert.ErrorIs(t, err, ErrShape)
			assert.ErrorContains(t, err, text)
		}
	}
	for _, c := range []struct {
		point  []float64
		metric Metric
	}{
		{[]float64{0, math.Inf(1)}, Jaccard}, {[]float64{0, 1e308}, Euclidean}, {[]float64{0, 0}, Cosine},
		{[]float64{0, 0}, Correlation}, {[]float64{3, 3}, Correlation},
	} {
		p := pointsOf([]float64{1, 2}, c.point)
		_, want := OnDemand(p, Options{Metric: c.metric})
		_, got := sparseOf(p).OnDemand(Options{Metric: c.metric})
		require.Error(t, want)
		assert.Equal(t, want, got)
	}
	s := sparseOf(randomPoints(3, 2))
	_, err := s.OnDemand(Options{Metric: Func(func(_, _ []float64) float64 { return 0 })})
	assert.ErrorIs(t, err, pald.ErrOption)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = s.Compute(ctx, Options{})
	assert.ErrorIs(t, err, context.Canceled)
	none, err := Sparse{}.Compute(t.Context(), Options{})
	require.NoError(t, err)
	assert.Empty(t, entries(none))
}

// topics has a few groups of points, each with its own likely columns; and, under metrics that allow it, some points of zeros.
func topics(n, dim int, zeros bool) Points {
	r := rand.New(rand.NewPCG(1, 2))
	p := Points{Data: make([]float64, n*dim), N: n, Dim: dim}
	for i := range n {
		if i%50 == 7 {
			copy(p.point(i), p.point(i-1))
			continue
		}
		for k := 0; k < 12 && (!zeros || i%100 != 3); k++ {
			p.point(i)[(i%4*dim/4+int(r.ExpFloat64()*8))%dim] += smallCount(r)
		}
	}
	return p
}

func TestSparseEstimateAgreesWithDense(t *testing.T) {
	for _, m := range Metrics() {
		p := topics(240, 60, m != Cosine && m != Correlation)
		estimate := func(d pald.Matrix, err error) *pald.Network {
			require.NoError(t, err)
			net, err := pald.StrongTies(t.Context(), d, pald.Approximate(), pald.WithListSize(64))
			require.NoError(t, err)
			return net
		}
		want, got := estimate(OnDemand(p, Options{Metric: m})), estimate(sparseOf(p).OnDemand(Options{Metric: m}))
		assert.InEpsilon(t, want.Threshold(), got.Threshold(), 0.02, m)
		assert.InEpsilon(t, len(want.Ties()), len(got.Ties()), 0.05, m)
	}
}

// With lists that hold every point, a search that put any two distances out of order would show.
func TestSparseSearchKeepsTheOrderOfDistances(t *testing.T) {
	counts, far, outlier := topics(110, 60, true), topics(110, 60, true), topics(110, 60, true)
	for i := range far.N {
		far.point(i)[59] = 1e12
	}
	outlier.point(5)[0] = 1e100
	signed := thinPoints(110, 8, 0.3, func(r *rand.Rand) float64 { return smallCount(r) * float64(1-2*r.IntN(2)) })
	for name, p := range map[string]Points{"counts": counts, "far from zero": far, "outlier": outlier, "signed": signed} {
		for _, m := range []Metric{Euclidean, Manhattan, Chebyshev, Hamming, Jaccard, BrayCurtis} {
			if m == BrayCurtis && name == "far from zero" {
				continue // they differ only in the 11th digit, which no search keeps
			}
			d, err := sparseOf(p).OnDemand(Options{Metric: m})
			require.NoError(t, err)
			want, err := pald.StrongTies(t.Context(), d)
			require.NoError(t, err)
			got, err := pald.StrongTies(t.Context(), d, pald.Approximate(), pald.WithListSize(p.N-1))
			require.NoError(t, err)
			assert.InEpsilon(t, want.Threshold(), got.Threshold(), 1e-4, "%s, %v", name, m)
		}
	}
}

func BenchmarkSparseFillRow(b *testing.B) {
	s := sparseOf(thinPoints(1000, 5000, 0.04, smallCount))
	for _, m := range Metrics() {
		b.Run(m.String(), func(b *testing.B) {
			d, err := s.OnDemand(Options{Metric: m})
			require.NoError(b, err)
			row := make([]float64, 1000)
			for b.Loop() {
				d.(onDemand).FillRow(7, 0, row)
			}
		})
	}
}
