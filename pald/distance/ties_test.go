package distance

import (
	"cmp"
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/read/compressed"
	"github.com/fastpald/fastpald/internal/testutil/sharedtest"
)

func aggregation(t *testing.T) Points {
	text, err := os.ReadFile(sharedtest.Path(t, "data/rpald/aggregation.points.csv"))
	require.NoError(t, err)
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	require.NoError(t, err)
	p := Points{N: len(rows) - 1, Dim: 2}
	for _, cell := range slices.Concat(rows[1:]...) {
		v, err := strconv.ParseFloat(cell, 64)
		require.NoError(t, err)
		p.Data = append(p.Data, v)
	}
	return p
}

// PaLD sees only how distances compare, so the same order and ties mean the same result.
func TestTiesAreThoseOfExactArithmetic(t *testing.T) {
	p := aggregation(t)
	type pair struct{ at, square int }
	var pairs []pair
	hundredths := func(i, k int) int { return int(math.Round(100 * p.point(i)[k])) }
	for i := range p.N {
		for j := range i + 1 {
			dx, dy := hundredths(i, 0)-hundredths(j, 0), hundredths(i, 1)-hundredths(j, 1)
			pairs = append(pairs, pair{i*p.N + j, dx*dx + dy*dy})
		}
	}
	slices.SortFunc(pairs, func(a, b pair) int { return a.square - b.square })

	versions := map[any]Points{}
	for _, unit := range []float64{1, 10, 0.001, 2.54, 1.0 / 3, math.Pi / 180, 1e-200, 1e200} {
		versions[unit] = scaled(p, unit)
	}
	shifted := scaled(p, 1)
	for i := range shifted.Data {
		shifted.Data[i] += 5e6
	}
	versions["shifted"] = shifted
	for name, version := range versions {
		d, wrong := compute(t, version, Options{}), 0
		for k, b := range pairs[1:] {
			if a := pairs[k]; cmp.Compare(d[a.at], d[b.at]) != cmp.Compare(a.square, b.square) {
				wrong++
			}
		}
		assert.Zero(t, wrong, "%v", name)
	}
}

func TestMultiplesOfAPointAreDuplicates(t *testing.T) {
	p := pointsOf([]float64{0.1, 0.2, 0.7}, []float64{0.3, 0.6, 2.1}, []float64{1.1, 1.2, 1.7}, []float64{0.2, -0.1, 0})
	d := compute(t, p, Options{Metric: Cosine})
	assert.Equal(t, []float64{0, 1}, []float64{d[1], d[3]})
	assert.Equal(t, []float64{0, 0, 0}, compute(t, p, Options{Metric: Correlation})[:3])
}

func TestNoRoundingTakesCoordinatesAsTheyAre(t *testing.T) {
	x := []float64{0.1, 0.3}
	assert.Equal(t, x[1]-x[0], compute(t, Points{Data: x, N: 2, Dim: 1}, Options{Digits: NoRounding})[1])
	assert.Equal(t, 0.2, compute(t, Points{Data: x, N: 2, Dim: 1}, Options{})[1])
}

func narrowed(p Points) Points {
	p.Data = slices.Clone(p.Data)
	for i, v := range p.Data {
		p.Data[i] = float64(float32(v))
	}
	return p
}

func TestShortDecimalsGiveTheSameAsFloat32(t *testing.T) {
	p := randomPoints(40, 3)
	for i, v := range p.Data {
		p.Data[i] = math.Round(v*1e3) / []float64{10, 1e3, 1e5}[i%3]
	}
	single := narrowed(p)
	for _, m := range Metrics() {
		assert.Equal(t, compute(t, p, Options{Metric: m}), compute(t, single, Options{Metric: m}), m)
	}
	assert.Equal(t, Standardize(p), Standardize(single))
	sparse, err := Sparse(compressed.FromDense(single.Data, 3)).Compute(t.Context(), Options{})
	require.NoError(t, err)
	assert.Equal(t, compute(t, p, Options{}), entries(sparse))
	assert.NotEqual(t, compute(t, p, Options{Digits: NoRounding}), compute(t, single, Options{Digits: NoRounding}))

	measure := func(reference, others Points, components int) [][]float64 {
		r, err := NewReference(t.Context(), reference, components, Options{})
		require.NoError(t, err)
		rows, err := r.Measure(t.Context(), others)
		require.NoError(t, err)
		return rows
	}
	long := []float64{math.Pi, 1, 2}
	for _, components := range []int{0, 2} {
		assert.Equal(t, measure(p, pointsOf(p.point(3), long), components), measure(single, pointsOf(single.point(3), long), components))
	}
	assert.Equal(t, narrowed(p), single, "the input was changed")
}

func TestMeasuredFloat32IsTakenAsItIs(t *testing.T) {
	p := narrowed(Points{Data: []float64{0, 5.1, math.Pi}, N: 3, Dim: 1})
	assert.Equal(t, 5.09999990463, compute(t, p, Options{})[1])
	r, err := NewReference(t.Context(), p, 0, Options{})
	require.NoError(t, err)
	rows, err := r.Measure(t.Context(), pointsOf(p.point(1)))
	require.NoError(t, err)
	assert.Zero(t, rows[0][1])
}
