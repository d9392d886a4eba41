package report

import (
	"encoding/binary"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/pald"
)

func TestTiesBeyondTheLimitStillCount(t *testing.T) {
	const n, limit = 200, 300
	d := make([]float64, n*n)
	for i := range d {
		d[i] = math.Abs(float64(i/n*77%n - i%n*77%n))
	}
	net, err := pald.StrongTies(t.Context(), pald.Dense(d, n))
	require.NoError(t, err)
	require.Greater(t, len(net.Ties()), limit)
	c, err := gather(t.Context(), net, make([]float64, n), Options{}, limits{ties: limit})
	require.NoError(t, err)

	assert.Equal(t, limit, requireTrueTies(t, c, net, func(i int) int { return i }))
}

// requireTrueTies holds a page's ties to the network's, and counts them. number turns the page's points into the network's.
func requireTrueTies(t *testing.T, c *content, net *pald.Network, number func(i int) int) (listed int) {
	t.Helper()
	rest := c.Ties
	for a, later := range c.Later {
		cohesion := map[int]float32{}
		for _, neighbor := range net.Neighbors(number(a)) {
			cohesion[neighbor.Point] = float32(neighbor.Cohesion)
		}
		require.Len(t, cohesion, c.Degree[a])
		for b := a; later > 0; later, listed = later-1, listed+1 {
			step, size := binary.Uvarint(rest)
			b += int(step)
			require.Equal(t, cohesion[number(b)], math.Float32frombits(binary.LittleEndian.Uint32(rest[size:])))
			rest = rest[size+4:]
		}
	}
	require.Empty(t, rest)
	return listed
}
