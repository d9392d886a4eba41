package workload_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
)

const n = 49

func distances(k workload.Kind, seed uint64) []float64 { return workload.Make[float64](k, n, seed) }

func distinct[T float32 | float64](d []T) []T { return slices.Compact(slices.Sorted(slices.Values(d))) }

func kinds(t *testing.T) map[string]workload.Kind {
	require.NotEmpty(t, workload.Typical())
	require.NotEmpty(t, workload.Hostile())
	byName := map[string]workload.Kind{}
	for _, k := range slices.Concat(workload.Typical(), workload.Hostile()) {
		require.NotContains(t, byName, k.Name)
		byName[k.Name] = k
	}
	return byName
}

func TestEveryKindGivesValidDistancesThatFollowTheSeed(t *testing.T) {
	for name, k := range kinds(t) {
		t.Run(name, func(t *testing.T) {
			d, symmetric := distances(k, 1), true
			require.Len(t, d, n*n)
			for at, v := range d {
				i, j := at/n, at%n
				require.True(t, v >= 0 && (i != j || v == 0), "%g at (%d, %d)", v, i, j)
				symmetric = symmetric && v == d[j*n+i]
			}
			assert.Equal(t, !strings.HasPrefix(name, "asymmetric"), symmetric)
			assert.Equal(t, d, distances(k, 1))
			assert.Equal(t, strings.HasPrefix(name, "all-"), slices.Equal(d, distances(k, 2)), "another seed")
		})
	}
}

func TestHostileKindsAreWhatTheirNamesSay(t *testing.T) {
	all := kinds(t)
	of := func(name string) []float64 {
		require.Contains(t, all, name)
		return distances(all[name], 1)
	}
	assert.Equal(t, []float64{0, 1, 2, 3}, distinct(distances(workload.Levels("", 3), 1)))
	assert.Equal(t, []float64{0}, distinct(of("all-identical")))
	assert.Equal(t, []float64{0, 1}, distinct(of("all-equal")))
	assert.Equal(t, []float64{0, 1, 2}, distinct(of("star")))
	assert.Len(t, distinct(of("path")), n)
	assert.True(t, slices.ContainsFunc(of("zeros"), math.Signbit))
	assert.Contains(t, of("some-infinite"), math.Inf(1))
	assert.Contains(t, of("many-components"), math.Inf(1))
	assert.Len(t, slices.DeleteFunc(of("half-identical"), func(v float64) bool { return v != 0 }), 25*25+24)

	assert.Greater(t, len(distinct(of("collide-in-float32"))), 1000)
	assert.Equal(t, []float32{0, 1}, distinct(workload.Make[float32](all["collide-in-float32"], n, 1)))
	assert.True(t, all["collide-in-float32"].Needs64)
}

func TestPointsKeepTheTriangleInequality(t *testing.T) {
	for _, k := range []workload.Kind{workload.Plane, workload.Embedding, workload.Mixture} {
		d, worst := distances(k, 1), 0.0
		for at, v := range d {
			for via := range n {
				worst = max(worst, v-d[at/n*n+via]-d[via*n+at%n])
			}
		}
		assert.Less(t, worst, 1e-12, k.Name)
		assert.Len(t, distinct(d), 1+n*(n-1)/2, k.Name)
	}
}
