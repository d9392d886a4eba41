package advice

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAMapHasNorthUpAndKeepsNeighboursTogether(t *testing.T) {
	xy, axes := Map([]float64{51, -1, 48, 2}, [2]string{"lat", "lon"})
	assert.Equal(t, []float64{-1, 51, 2, 48}, xy)
	assert.Equal(t, [2]string{"lon", "lat"}, axes)
	xy, _ = Map([]float64{-17, 178, -16, -179}, axes)
	assert.Equal(t, []float64{178, -17, 181, -16}, xy)
}
