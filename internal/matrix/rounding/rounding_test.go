package rounding

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func rounded(v float64, digits int) float64 {
	one := []float64{v}
	Slice(one, digits)
	return one[0]
}

func parse(text string) float64 {
	v, _ := strconv.ParseFloat(text, 64)
	return v
}

func TestAgreesWithDecimalPrinting(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 50000 {
		v, digits := math.Ldexp(r.NormFloat64(), r.IntN(300)-150), 1+r.IntN(Default)
		// A value within a bit of half way may go either way.
		var accepted []float64
		for _, near := range []float64{v, math.Nextafter(v, 0), math.Nextafter(v, 2*v)} {
			accepted = append(accepted, parse(strconv.FormatFloat(near, 'e', digits-1, 64)))
		}
		require.Contains(t, accepted, rounded(v, digits), "%v to %d digits", v, digits)
	}
}

func TestMonotoneAndIdempotentAroundEveryPowerOfTen(t *testing.T) {
	for digits := 1; digits <= Max; digits++ {
		var values []float64
		for e := -323; e <= 308; e++ {
			for _, centre := range []float64{parse("1e" + strconv.Itoa(e)), math.Pow10(e) * (1 - math.Pow10(-digits)/2)} {
				for step := range uint64(5) {
					values = append(values, math.Float64frombits(math.Float64bits(centre)+step-1))
				}
			}
		}
		slices.Sort(values)
		Slice(values, digits)
		require.True(t, slices.IsSorted(values), "%d digits", digits)
		again := slices.Clone(values)
		Slice(again, digits)
		require.Equal(t, values, again, "%d digits", digits)
	}
}

func TestEndsOfTheRange(t *testing.T) {
	for _, v := range []float64{0, math.Inf(1), math.Inf(-1), math.SmallestNonzeroFloat64} {
		assert.Equal(t, v, rounded(v, 0))
	}
	assert.True(t, math.IsNaN(rounded(math.NaN(), 0)))
	assert.Equal(t, math.MaxFloat64, rounded(math.MaxFloat64, 2))
	assert.Equal(t, math.Pi, rounded(math.Pi, None))
	assert.Equal(t, math.Pi, rounded(math.Pi, Max+1))
}

func TestGridIsFoundInAnyUnit(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for trial := range 2000 {
		unit := math.Ldexp(1+r.Float64(), r.IntN(1600)-800)
		if trial%2 == 0 {
			unit = math.Pow10(r.IntN(500) - 250)
		}
		counts, values := []float64{1, 0}, []float64{0.01 * unit, 0}
		for range 200 {
			count := float64(r.IntN(200000) - 100000)
			counts, values = append(counts, count), append(values, count/100*unit)
		}
		g, ok := FindGrid(t.Context(), values, max(slices.Max(values), -slices.Min(values)))
		require.True(t, ok, "unit %v", unit)
		require.InEpsilon(t, unit/100, g.Unit, 1e-15)
		for k, v := range values {
			values[k] = g.Count(v)
		}
		require.True(t, slices.Equal(counts, values), "unit %v", unit)
	}
}

func TestArbitraryValuesHaveNoGrid(t *testing.T) {
	for _, values := range [][]float64{{1, math.Pi, math.E}, {1, 1e-20}, {1e200, 1e-200}, {1, 1 + 1e-14}, {0, 0}} {
		_, ok := FindGrid(t.Context(), values, slices.Max(values))
		assert.False(t, ok, "%v", values)
	}
}
