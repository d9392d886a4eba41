package distance

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/pald"
)

// randomPoints has both signs and some zeros, and no point that any metric rejects if dim > 1.
func randomPoints(n, dim int) Points {
	r := rand.New(rand.NewPCG(uint64(n), uint64(dim)))
	p := Points{Data: make([]float64, n*dim), N: n, Dim: dim}
	for i := range p.Data {
		if i%dim == 0 || r.IntN(4) > 0 {
			p.Data[i] = float64(r.Int64N(1<<53)-1<<51) / (1 << 51)
		}
	}
	return p
}

func pointsOf(rows ...[]float64) Points {
	return Points{Data: slices.Concat(rows...), N: len(rows), Dim: len(rows[0])}
}

func scaled(p Points, factor float64) Points {
	p.Data = slices.Clone(p.Data)
	for i := range p.Data {
		p.Data[i] *= factor
	}
	return p
}

func entries(m pald.Matrix) []float64 {
	n, _ := m.Dims()
	all := make([]float64, n*n)
	for k := range all {
		all[k] = m.At(k/n, k%n)
	}
	return all
}

func compute(t *testing.T, p Points, o Options) []float64 {
	t.Helper()
	m, err := Compute(t.Context(), p, o)
	require.NoError(t, err)
	return entries(m)
}

// textbook is each metric as it is usually written.
func textbook(m Metric, a, b []float64) float64 {
	var squares, diffs, sums, largest, unequal, either, one, ab, aa, bb, sumA, sumB float64
	count := func(yes bool) float64 { return map[bool]float64{true: 1}[yes] }
	for k, x := range a {
		y := b[k]
		squares, diffs, sums, largest = squares+(x-y)*(x-y), diffs+math.Abs(x-y), sums+math.Abs(x+y), max(largest, math.Abs(x-y))
		unequal, either, one = unequal+count(x != y), either+count(x != 0 || y != 0), one+count((x != 0) != (y != 0))
		ab, aa, bb, sumA, sumB = ab+x*y, aa+x*x, bb+y*y, sumA+x, sumB+y
	}
	n := float64(len(a))
	return [...]float64{
		euclidean: math.Sqrt(squares), manhattan: diffs, chebyshev: largest, cosine: 1 - ab/math.Sqrt(aa*bb),
		correlation: 1 - (ab-sumA*sumB/n)/math.Sqrt((aa-sumA*sumA/n)*(bb-sumB*sumB/n)),
		hamming:     unequal / n, jaccard: one / either, brayCurtis: diffs / sums,
	}[m.kind]
}

func TestMetricsFollowTheirDefinitions(t *testing.T) {
	for _, p := range []Points{randomPoints(35, 7), randomPoints(5, callDepth+3)} {
		for _, m := range Metrics() {
			for k, got := range compute(t, p, Options{Metric: m, Digits: NoRounding}) {
				want := textbook(m, p.point(k/p.N), p.point(k%p.N))
				require.InDelta(t, want, got, 1e-13*max(want, 1), "%v, entry %d", m, k)
			}
		}
	}
}

func TestEveryPathGivesTheSameBits(t *testing.T) {
	sizes := [][2]int{{1, 3}, {2, 2}, {8, 3}, {9, 3}, {16, 5}, {17, 5}, {65, 4}, {blockColumns + 18, 3}, {70, 50}, {19, callDepth + 1}}
	for _, size := range sizes {
		p := randomPoints(size[0], size[1])
		for _, m := range Metrics() {
			o := Options{Metric: m, Digits: -(size[1] % 2)}
			lazy, err := OnDemand(p, o)
			require.NoError(t, err)
			want := entries(lazy)
			for k, set := range dispatch.Available() {
				t.Setenv("PALD_ISA", set.Name)
				o.Threads = k + 1
				require.True(t, slices.Equal(want, compute(t, p, o)), "Compute: %v, %v, %s", size, m, set.Name)
				require.True(t, slices.Equal(want, byRows(t, p, o)), "FillRow: %v, %v, %s", size, m, set.Name)
			}
		}
	}
}

// byRows reads an on-demand matrix in two pieces a row, cut at varying places.
func byRows(t *testing.T, p Points, o Options) []float64 {
	m, err := OnDemand(p, o)
	require.NoError(t, err)
	all := make([]float64, p.N*p.N)
	for i := range p.N {
		row, cut := all[i*p.N:][:p.N], i*7%(p.N+1)
		m.(onDemand).FillRow(i, 0, row[:cut])
		m.(onDemand).FillRow(i, cut, row[cut:])
	}
	return all
}

// Go fuses products with sums on some architectures, unless told not to.
func TestBitsAreTheSameOnEveryArchitecture(t *testing.T) {
	hash := sha256.New()
	for _, m := range Metrics() {
		for _, digits := range []int{NoRounding, 15} {
			all := compute(t, Standardize(randomPoints(20, 9)), Options{Metric: m, Digits: digits})
			require.NoError(t, binary.Write(hash, binary.LittleEndian, all))
		}
	}
	assert.Equal(t, "48f587be5c8c22ec", fmt.Sprintf("%.8x", hash.Sum(nil)))
}

func TestHugeAndTinyUnits(t *testing.T) {
	p := randomPoints(20, 5)
	for _, m := range Metrics() {
		o := Options{Metric: m, Digits: NoRounding}
		plain := Points{Data: compute(t, p, o)}
		for _, unit := range []float64{0x1p-960, 0x1p-530, 0x1p530, 0x1p1000} {
			want := plain
			if m == Euclidean || m == Manhattan || m == Chebyshev {
				want = scaled(plain, unit)
			}
			require.Equal(t, want.Data, compute(t, scaled(p, unit), o), "%v in units of %v", m, unit)
		}
	}
	mixed := compute(t, pointsOf([]float64{0, 0}, []float64{3e-300, 4e-300}, []float64{3e300, 4e300}, []float64{5e-324, 0}), Options{})
	assert.Equal(t, []float64{0, 5e-300, 5e300, 5e-324}, mixed[:4])
}

func TestSmallAnglesKeepTheirDigits(t *testing.T) {
	assert.Equal(t, 5e-21, compute(t, pointsOf([]float64{1, 0}, []float64{1, 1e-10}), Options{Metric: Cosine})[1])
}

func TestEmptySamplesAreAlike(t *testing.T) {
	for _, m := range []Metric{Jaccard, BrayCurtis} {
		assert.Equal(t, []float64{0, 0, 1}, compute(t, pointsOf([]float64{0, 0}, []float64{0, 0}, []float64{2, 0}), Options{Metric: m})[:3])
	}
	assert.Empty(t, compute(t, Points{}, Options{}))
}

func TestUnusablePointsAreNamed(t *testing.T) {
	for _, c := range []struct {
		metric Metric
		point  []float64
		cause  error
		text   string
	}{
		{Hamming, []float64{1, math.NaN(), 2}, ErrNotFinite, "coordinate 1 of point 1, NaN, is not a finite number; fill it in"},
		{Euclidean, []float64{1, 2, math.Inf(-1)}, ErrNotFinite, "coordinate 2 of point 1, -Inf,"},
		{Manhattan, []float64{math.MaxFloat64, 0, 0}, ErrTooLarge, "larger unit"},
		{Cosine, []float64{0, 0, 0}, ErrZeroVector, "point 1 is all zeros"},
		{Correlation, []float64{math.E / 7, math.E / 7, math.E / 7}, ErrConstant, "another metric"},
	} {
		p := pointsOf([]float64{1, 2, 4}, c.point, c.point)
		_, err := Compute(t.Context(), p, Options{Metric: c.metric})
		var fault *PointError
		require.ErrorAs(t, err, &fault)
		assert.Equal(t, 1, fault.Point)
		assert.ErrorIs(t, err, c.cause)
		assert.ErrorContains(t, err, c.text)
		_, err = OnDemand(p, Options{Metric: c.metric})
		assert.ErrorIs(t, err, c.cause)
	}
}

func TestBadArguments(t *testing.T) {
	for _, p := range []Points{{N: 2}, {N: -1, Dim: 1}, {Data: make([]float64, 5), N: 2, Dim: 2}, {N: math.MaxInt/2 + 1, Dim: 4}} {
		_, err := Compute(t.Context(), Standardize(p), Options{})
		assert.ErrorIs(t, err, ErrShape)
	}
	for _, o := range []Options{{Digits: 16}, {Digits: -2}, {Threads: -1}, {Metric: Func(nil)}} {
		_, err := Compute(t.Context(), randomPoints(3, 2), o)
		assert.ErrorIs(t, err, pald.ErrOption)
	}
	m, err := OnDemand(randomPoints(3, 2), Options{})
	require.NoError(t, err)
	assert.Panics(t, func() { m.At(0, 3) })
}

func TestParseMetric(t *testing.T) {
	known := map[string]Metric{"Bray-Curtis": BrayCurtis, "cityblock": Manhattan, "maximum": Chebyshev, "euclidean": {}}
	for _, m := range Metrics() {
		known[m.String()] = m
	}
	for name, want := range known {
		got, err := ParseMetric(name)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
	_, err := ParseMetric("func")
	assert.ErrorContains(t, err, "choose from euclidean, manhattan")
}

func TestFunc(t *testing.T) {
	p := pointsOf([]float64{0.1, math.NaN()}, []float64{0.3, 0}, []float64{0.5, 0})
	lopsided := Options{Metric: Func(func(a, b []float64) float64 { return b[0] - a[0] })}
	want := []float64{0, 0.2, 0.4, 0.2, 0, 0.2, 0.4, 0.2, 0}
	assert.Equal(t, want, compute(t, p, lopsided))
	assert.Equal(t, want, byRows(t, p, lopsided))

	_, err := Compute(t.Context(), scaled(p, -1), lopsided)
	assert.ErrorIs(t, err, ErrFuncResult)
	assert.ErrorContains(t, err, "points 0 and 1")
	assert.PanicsWithValue(t, "mine", func() {
		_, _ = Compute(t.Context(), p, Options{Metric: Func(func(_, _ []float64) float64 { panic("mine") })})
	})
}

func TestCancel(t *testing.T) {
	p := randomPoints(3000, 400)
	for _, m := range []Metric{BrayCurtis, Func(func(_, _ []float64) float64 { time.Sleep(time.Millisecond); return 1 })} {
		ctx, cancel := context.WithTimeout(t.Context(), 40*time.Millisecond)
		start := time.Now()
		_, err := Compute(ctx, p, Options{Metric: m, Threads: 1})
		cancel()
		assert.ErrorIs(t, err, context.DeadlineExceeded)
		assert.Less(t, time.Since(start), time.Second, "loose, for busy machines")
	}
}

func TestStandardize(t *testing.T) {
	nan := math.NaN()
	p := pointsOf([]float64{1, 0.1, 1e300, 1e-300, 1e15 + 1}, []float64{2, 0.1, 3e300, 0, 1e15 + 2}, []float64{3, 0.1, 5e300, -1e-300, 1e15 + 3})
	assert.InDeltaSlice(t, []float64{-1, 0, -1, 1, -1, 0, 0, 0, 0, 0, 1, 0, 1, -1, 1}, Standardize(p).Data, 1e-15)
	assert.Equal(t, 1.0, p.Data[0])
	assert.InDeltaSlice(t, []float64{nan, -1, 0, 1}, Standardize(Points{Data: []float64{nan, 2, 4, 6}, N: 4, Dim: 1}).Data, 0)
	assert.Equal(t, []float64{0, 0}, Standardize(pointsOf([]float64{3, 4})).Data)
}
