package pald_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/pald"
)

func between(points [][]float64) pald.View {
	var d []float64
	for i, p := range points {
		for _, q := range points[i+1:] {
			sum := 0.0
			for k := range p {
				sum += (p[k] - q[k]) * (p[k] - q[k])
			}
			d = append(d, math.Sqrt(sum))
		}
	}
	return pald.Condensed(d)
}

// clouds puts point i in cloud i % count. The clouds touch.
func clouds(n, count, dim int) [][]float64 {
	random, points := rand.New(rand.NewPCG(1, 2)), make([][]float64, n)
	for i := range points {
		for range dim {
			points[i] = append(points[i], random.NormFloat64())
		}
		points[i][i%count] += 4
	}
	return points
}

func clustersOf(t *testing.T, d pald.Matrix, options ...pald.Option) *pald.Clustering {
	t.Helper()
	c, err := pald.Clusters(t.Context(), d, options...)
	require.NoError(t, err)
	sizes := []int{}
	for x, label := range c.Labels() {
		require.LessOrEqual(t, label, len(sizes), "numbered by first appearance")
		if label == len(sizes) {
			sizes = append(sizes, 0)
		}
		sizes[label]++
		require.InDelta(t, 0.5, c.Strengths()[x], 0.5)
	}
	require.Equal(t, sizes, c.Sizes())
	return c
}

func TestClustersDivideOneCommunity(t *testing.T) {
	const n, count = 900, 3
	c := clustersOf(t, between(clouds(n, count, 5)))
	require.Greater(t, slices.Max(c.Network().CommunitySizes()), n*9/10)
	require.Len(t, c.Sizes(), count)
	assert.True(t, c.Clear())
	var wrong, strength [2]float64
	for x, label := range c.Labels() {
		off := min((label+count-x%count)%count, 1)
		wrong[off]++
		strength[off] += c.Strengths()[x]
	}
	assert.Less(t, wrong[1], 0.03*n)
	assert.Less(t, strength[1]/wrong[1], 0.6*strength[0]/wrong[0], "the points that are misplaced are weak members")
}

func TestClustersAreTheSameHoweverTheyAreComputed(t *testing.T) {
	const n = 600
	d := pald.Dense(workload.Make[float32](workload.Mixture, n, 3), n)
	want := clustersOf(t, d, pald.WithThreads(1))
	ways := []pald.Option{pald.WithThreads(2), pald.WithPrecision(pald.Double), pald.WithAlgorithm(pald.Pairwise)}
	for _, set := range dispatch.Available() {
		ways = append(ways, pald.WithISA(pald.ISA(set.Name)))
	}
	for _, way := range ways {
		got := clustersOf(t, d, way)
		assert.Equal(t, want.Labels(), got.Labels())
		assert.Equal(t, want.Strengths(), got.Strengths())
	}
}

func TestClustersDoNotDependOnTheOrderOfThePoints(t *testing.T) {
	points := clouds(500, 2, 2)
	want := clustersOf(t, between(points), pald.WithClusterCount(6))
	slices.Reverse(points)
	got, renamed := clustersOf(t, between(points), pald.WithClusterCount(6)), map[[2]int]bool{}
	for x, label := range got.Labels() {
		renamed[[2]int{label, want.Labels()[len(points)-1-x]}] = true
	}
	assert.Len(t, renamed, 6)
}

func TestOneCloudHasNoClearStructure(t *testing.T) {
	for _, n := range []int{60, 300, 1000} {
		for _, d := range []pald.View{between(clouds(n, 1, 2)), between(clouds(n, 1, 10)), plane(n)} {
			assert.False(t, clustersOf(t, d).Clear(), n)
		}
	}
	assert.Len(t, clustersOf(t, between(clouds(1000, 1, 10))).Sizes(), 1)
}

func TestClustersOfDegenerateInputs(t *testing.T) {
	inf := math.Inf(1)
	for name, c := range map[string]struct {
		d      pald.Matrix
		labels []int
		clear  bool
	}{
		"two points":          {pald.Condensed([]float64{1}), []int{0, 0}, false},
		"identical points":    {pald.Condensed(make([]float64, 10)), []int{0, 0, 0, 0, 0}, false},
		"two heaps":           {between([][]float64{{0}, {5}, {0}, {5}, {0}, {5}}), []int{0, 1, 0, 1, 0, 1}, true},
		"an outlier":          {between([][]float64{{0}, {1}, {10}, {11}, {1000}}), []int{0, 0, 1, 1, 1}, true},
		"an unreachable one":  {pald.Condensed([]float64{1, inf, inf}), []int{0, 0, 1}, false},
		"all are unreachable": {pald.Condensed([]float64{inf, inf, inf}), []int{0, 1, 2}, false},
	} {
		got := clustersOf(t, c.d)
		assert.Equal(t, c.labels, got.Labels(), name)
		assert.Equal(t, c.clear, got.Clear(), name)
		for _, x := range got.Network().Isolated() {
			assert.Zero(t, got.Strengths()[x], name)
		}
		for count := 1; count <= len(c.labels); count++ {
			assert.Len(t, clustersOf(t, c.d, pald.WithClusterCount(count)).Sizes(), count, name)
		}
	}
}

func TestEveryClusterCountIsMet(t *testing.T) {
	const n = 70
	for _, kind := range append(workload.Typical(), workload.Levels("levels", 3)) {
		d := pald.Dense(workload.Make[float32](kind, n, 1), n)
		net := clustersOf(t, d).Network()
		for count := 1; count <= n; count++ {
			c, err := net.Clusters(t.Context(), d, pald.WithClusterCount(count))
			require.NoError(t, err)
			require.Len(t, c.Sizes(), count, kind.Name)
		}
	}
}

func TestFewerClustersJoinTheNearest(t *testing.T) {
	d := between([][]float64{{0}, {1}, {100}, {101}, {300}, {301}, {320}, {321}})
	assert.Equal(t, []int{0, 0, 1, 1, 2, 2, 2, 2}, clustersOf(t, d, pald.WithClusterCount(3)).Labels())
	assert.Equal(t, []int{0, 0, 0, 0, 1, 1, 1, 1}, clustersOf(t, d, pald.WithClusterCount(2)).Labels())
}

func TestErrorsOfClusters(t *testing.T) {
	for _, count := range []int{-1, 21} {
		_, err := pald.Clusters(t.Context(), plane(20), pald.WithClusterCount(count))
		assert.ErrorIs(t, err, pald.ErrOption)
	}
	net := clustersOf(t, plane(20)).Network()
	_, err := net.Clusters(t.Context(), plane(21))
	assert.ErrorContains(t, err, "21 points, and the network of 20")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = net.Clusters(ctx, plane(20))
	assert.ErrorIs(t, err, context.Canceled)
}
