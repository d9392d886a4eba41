package palette

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestCommunities(t *testing.T) {
	colors, repeats := Communities([]int{1, 2, 3})
	assert.False(t, repeats)
	assert.Equal(t, Alone(), colors[0])
	assert.NotEqual(t, colors[1], colors[2])

	colors, repeats = Communities(append(slices.Repeat([]int{2}, 30), 1, 50))
	assert.True(t, repeats)
	assert.NotContains(t, colors[:31], colors[31], "the largest has its own")
}
