package report

import (
	"context"
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/draw/palette"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
)

// Estimate returns n points in a square, and their estimated network. The browser's tests use it too.
func Estimate(t *testing.T, n int) (distance.Points, *pald.Network) {
	t.Helper()
	points, random := distance.Points{Data: make([]float64, 2*n), N: n, Dim: 2}, rand.New(rand.NewPCG(1, 2))
	for i := range points.Data {
		points.Data[i] = random.Float64()
	}
	d, err := distance.OnDemand(points, distance.Options{})
	require.NoError(t, err)
	net, err := pald.StrongTies(t.Context(), d, pald.Approximate(), pald.WithListSize(16), pald.WithSeed(3))
	require.NoError(t, err)
	return points, net
}

func TestThePageOfASampleSpeaksOfAllPoints(t *testing.T) {
	if testing.Short() {
		t.Skip("a sample takes over 25,000 points")
	}
	const n, large, room = 26_000, 20_000, 1_400_000
	points, net := Estimate(t, n)
	o, depths := Options{Coordinates: points, Clusters: make([]int, n)}, make([]float64, n)
	for x := range n {
		depths[x] = float64(x)
		if x >= large {
			o.Clusters[x] = 1 + (x-large)/2
		}
	}
	c, err := gather(t.Context(), net, depths, o, limits{ties: 2000, pointBytes: room})
	require.NoError(t, err)
	assert.Equal(t, &estimate{net.Report().Approximation.String(), 16, 3}, c.Estimate)
	assert.Equal(t, []int{n, len(net.Ties())}, []int{c.PointCount, c.TieCount})
	require.Less(t, len(c.Numbers), n)
	require.Greater(t, len(c.Numbers), len(c.Sample))
	assert.Subset(t, c.Numbers, []int{large - 5, large - 4, large - 3, large - 2, large - 1}, "the deepest of the large cluster")

	clusters := c.Partitions[c.Coloring]
	assert.Equal(t, []int{1 + (n-large)/2, mostTabled}, []int{clusters.Count, clusters.Tabled})
	assert.Equal(t, large, clusters.Parts[0].Size)
	assert.InDelta(t, (large-1)/2.0, clusters.Parts[0].Depth, 0.01)
	for i, x := range c.Numbers {
		require.Equal(t, strconv.Itoa(o.Clusters[x]+1), clusters.Parts[clusters.Labels[i]].Name)
		require.InDelta(t, points.Data[2*x], c.X[i], 0.001)
	}
	for _, line := range c.Drawn {
		_, drawn := slices.BinarySearch(c.Sample, int(line[1]))
		require.True(t, drawn)
	}
	requireTrueTies(t, c, net, func(i int) int { return c.Numbers[i] })

	c.Ties, c.Drawn = nil, nil
	data, err := json.Marshal(c)
	require.NoError(t, err)
	assert.Less(t, len(data), room)
}

func TestAPageHoldsEveryPointOrElseTheStrongestNeighbours(t *testing.T) {
	const n = 300
	_, net := Estimate(t, n)
	s, sample := newSource(net, nil, nil, palette.Partitions{}, true), []int{10, 200}
	held, err := s.hold(t.Context(), sample, n*pointBytes)
	require.NoError(t, err)
	assert.Len(t, held, n)

	held, err = s.hold(t.Context(), sample, 4*pointBytes)
	require.NoError(t, err)
	assert.ElementsMatch(t, []int{10, 200, net.Neighbors(10)[0].Point, net.Neighbors(200)[0].Point}, held)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = s.hold(ctx, sample, n*pointBytes)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestLongNamesAreClippedOnlyInASample(t *testing.T) {
	for _, name := range []string{"a" + strings.Repeat("<", 500) + "z", "a" + strings.Repeat("東", 60) + "z", "a" + strings.Repeat("\xff", 30) + "z"} {
		short := (&source{sampled: true}).clip(name)
		assert.LessOrEqual(t, jsonBytes(short), mostNameBytes)
		assert.Regexp(t, "^a.*….*z$", short)
		assert.Equal(t, name, new(source).clip(name))
	}
}
