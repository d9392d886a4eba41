package palette

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestColorsGoBySize(t *testing.T) {
	p := numbered("part", "parts", []int{0, 1, 1, 2, 2, 2})
	assert.False(t, p.Repeats)
	assert.Equal(t, Alone(), p.ColorOf(0))
	assert.NotEqual(t, p.Colors[1], p.Colors[2])

	colors, repeats := byRank(append(slices.Repeat([]int{2}, 30), 1, 50), func(int) bool { return false })
	assert.True(t, repeats)
	assert.NotContains(t, colors[:31], colors[31], "the largest has its own")
}

func TestOwnLabelsSetTheColorsButNotTheLayout(t *testing.T) {
	all, err := NewPartitions([]int{0, 0, 0, 0}, []int{0, 0, 1, 1}, []string{"10", "9", "", "10"})
	assert.NoError(t, err)
	assert.Same(t, all.Clusters, all.Layout())
	assert.Equal(t, []string{"(none)", "9", "10"}, all.Coloring().Names)
	assert.Equal(t, Alone(), all.Coloring().ColorOf(2))
	assert.NotEqual(t, Alone(), all.Coloring().ColorOf(1))

	for _, clusters := range [][]int{{0}, {0, -1}, {0, 2}} {
		_, err = NewPartitions([]int{0, 0}, clusters, nil)
		assert.ErrorContains(t, err, "cluster label")
	}
	_, err = NewPartitions([]int{0, 0}, nil, []string{"a"})
	assert.ErrorContains(t, err, "1 group labels for 2 points")
}
