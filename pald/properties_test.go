package pald_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/testutil/large"
	"github.com/fastpald/fastpald/pald"
)

func TestProperties(t *testing.T) {
	kinds, algorithms := append(workload.Typical(), workload.Hostile()...), pald.Algorithms()[2:]
	require.NotEmpty(t, kinds)
	for seed := range len(kinds) {
		r := rand.New(rand.NewPCG(uint64(seed), 9))
		n, kind := 2+r.IntN(400), kinds[seed]
		if testing.Short() {
			n = 2 + n/4
		}
		d := workload.Make[float64](kind, n, uint64(seed))
		compute := func(d []float64) *pald.Result {
			before := slices.Clone(d)
			result, err := pald.Cohesion(t.Context(), pald.Dense(d, n), pald.WithAlgorithm(algorithms[r.IntN(len(algorithms))]), pald.WithPrecision(pald.Double))
			require.NoError(t, err)
			require.True(t, slices.EqualFunc(before, d, func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }), "the input changed")
			return result
		}
		base := compute(d)
		sum := 0.0
		for _, depth := range base.Depths() {
			sum += depth
		}
		require.InEpsilon(t, float64(n)/2, sum, 1e-12, "%s: cohesion sums to n/2", kind.Name)

		// Neither the order of the points nor an increasing function of the distances matters.
		levels, to := slices.Compact(slices.Sorted(slices.Values(d))), r.Perm(n)
		changed := make([]float64, n*n)
		for i, v := range d {
			level, _ := slices.BinarySearch(levels, v)
			changed[to[i/n]*n+to[i%n]] = math.Pow(float64(level), 1.5)
		}
		other := compute(changed)
		for i := range d {
			if x, z := i/n, i%n; math.Abs(base.At(x, z)-other.At(to[x], to[z])) > 4e-12*base.Threshold() {
				t.Fatalf("%s, n=%d: C[%d,%d] went from %v to %v", kind.Name, n, x, z, base.At(x, z), other.At(to[x], to[z]))
			}
		}
		require.Len(t, other.Network().Ties(), len(base.Network().Ties()), kind.Name)
	}
}

// At a size where rounding errors have many terms to build up over, equal weights are the worst
// case, since they all round the same way.
func TestAccuracyOnLargeHostileInputs(t *testing.T) {
	large.Only(t)
	if pald.AVX2.Check() != nil {
		t.Skip("too slow without assembly")
	}
	const n = 1500
	chosen := []int{0, 1, n / 2, n - 1}
	hostile := workload.Hostile()
	for _, name := range []string{"all-equal", "2-values", "star", "hub", "half-identical"} {
		at := slices.IndexFunc(hostile, func(k workload.Kind) bool { return k.Name == name })
		require.GreaterOrEqual(t, at, 0, "there is no workload %s", name)
		kind := hostile[at]
		d := pald.Dense(workload.Make[float32](kind, n, 1), n)
		for _, algorithm := range pald.Algorithms()[2:] {
			for precision, tolerance := range map[pald.Precision]float64{pald.Single: 1e-5, pald.Double: 1e-12} {
				if algorithm == pald.Hybrid {
					continue
				}
				result, err := pald.Cohesion(t.Context(), d, pald.WithAlgorithm(algorithm), pald.WithPrecision(precision))
				require.NoError(t, err)
				for x := range n {
					if result.At(x, x) > result.At(chosen[0], chosen[0]) {
						chosen[0] = x // the row with the largest entries
					}
				}
				rows, _, err := pald.CohesionRows(t.Context(), d, chosen)
				require.NoError(t, err)
				for i, x := range chosen {
					got := make([]float64, n)
					result.FillRow(x, 0, got)
					require.InDeltaSlice(t, rows[i], got, tolerance*2*result.Threshold(), "%s, %s, %s", kind.Name, algorithm, precision)
				}
			}
		}
	}
}
