package exact

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAGradeIsDoubtfulJustWhereAnErrorCouldChangeIt(t *testing.T) {
	const threshold, doubt = 0.003, 1e-5
	g, doubtful := NewGrades(threshold), 0
	for i := range 5000 {
		c := threshold * (1 + float64(i)/1777)
		assert.Equal(t, g.Of(c-doubt) != g.Of(c+doubt), g.Doubtful(c, doubt), c)
		if g.Doubtful(c, doubt) {
			doubtful++
		}
	}
	assert.InDelta(t, 5000*8*doubt/threshold, doubtful, 20)
}
