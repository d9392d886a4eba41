package sample

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestLevelsAreNestedAndEven(t *testing.T) {
	const sites, last = 5000, 32
	levels := Nested(slices.Repeat([]uint32{1}, sites), last, 1)
	require.Len(t, levels, Depth(sites, last)+1)
	require.InDelta(t, last, len(levels[len(levels)-1].Sites), 1)
	for l, level := range levels[1:] {
		below, unit := levels[l], level.Weights[0]
		require.Zero(t, level.Mask)
		require.InDelta(t, sites*One, len(level.Sites)*int(unit), float64(2*unit), "a sample stands for all points")
		for member, site := range level.Sites {
			require.Equal(t, site, below.Sites[level.Down[member]])
			require.EqualValues(t, member, below.Up[level.Down[member]])
			require.InDelta(t, member*int(unit)/One, site, float64(3*unit/One), "the members are spread evenly")
		}
	}
}

func TestEverySiteIsSampledWithoutBias(t *testing.T) {
	const seeds = 4000
	counts := slices.Repeat([]uint32{1, 1, 3, 1, 2}, 12)
	counts[7] = 500
	sums := make([]float64, len(counts))
	for seed := range uint64(seeds) {
		top := Nested(counts, 10, seed)[Depth(len(counts), 10)]
		require.Contains(t, top.Sites, uint32(7), "a heavy site is always kept")
		for member, site := range top.Sites {
			sums[site] += float64(top.Weights[member]) / One / seeds
		}
	}
	for site, sum := range sums {
		require.InEpsilon(t, counts[site], sum, 0.2, "site %d", site)
	}
}
