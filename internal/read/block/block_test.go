package block

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/readtest"
	"github.com/fastpald/fastpald/internal/read/square"
)

func TestEveryLayoutGivesTheSameMatrix(t *testing.T) {
	for content, wantPart := range map[string]string{
		",a,b,c\na,0,4,7\nb,4,0,5\nc,7,5,0\n": "",
		",c,a,b\na,7,0,4\nb,5,4,0\nc,0,7,5\n": "",
		"a,0\nb,4,0\nc,7,5,0\n":               "lower triangle",
		",a,b\nb,4,\nc,7,5\n":                 "lower triangle",
		",a,b,c\na,0,4,7\nb,,0,5\nc,,,0\n":    "upper triangle",
		"a,0,4,7\nb,0,5\nc,0\n":               "upper triangle",
	} {
		block := Locate(readtest.Grid(t, content), -1)
		assert.Equal(t, wantPart != "", block.Shape().Triangle, content)
		m, part, err := block.Build(nil, false, new(fault.Notes))
		require.NoError(t, err, content)
		require.NoError(t, m.CheckAndMend(t.Context(), square.Rules{}, new(fault.Notes)), content)
		assert.Equal(t, wantPart, part, content)
		assert.Equal(t, []string{"a", "b", "c"}, m.Names, content)
		assert.Equal(t, [][]float64{{0, 4, 7}, {4, 0, 5}, {7, 5, 0}}, m.Rows, content)
	}
}
