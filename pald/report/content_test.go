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
	c, err := gather(t.Context(), net, make([]float64, n), Options{}, limit)
	require.NoError(t, err)

	listed, rest := 0, c.Ties
	for a, later := range c.Later {
		cohesion := map[int]float32{}
		for _, neighbor := range net.Neighbors(a) {
			cohesion[neighbor.Point] = float32(neighbor.Cohesion)
		}
		assert.Len(t, cohesion, c.Degree[a])
		for b := a; later > 0; later, listed = later-1, listed+1 {
			step, size := binary.Uvarint(rest)
			b += int(step)
			assert.Equal(t, cohesion[b], math.Float32frombits(binary.LittleEndian.Uint32(rest[size:])))
			rest = rest[size+4:]
		}
	}
	assert.Equal(t, limit, listed)
	assert.Empty(t, rest)
}
