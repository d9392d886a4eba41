package phylip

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
		"3\na 0 4 7\nb 4 0 5\nc 7 5 0\n":       "",
		"3\na 0 4\n 7\nb 4 0\n 5\nc 7 5\n 0\n": "",
		"3\na\nb 4\nc 7 5\n":                   "lower triangle",
		"3\na 0\nb 4 0\nc 7 5 0\n":             "lower triangle",
		"3\na 4 7\nb 5\nc\n":                   "upper triangle",
		"3\na 0 4 7\nb 0 5\nc 0\n":             "upper triangle",
	} {
		lines := readtest.Lines(t, content)
		assert.True(t, Detect(lines.Preview()), content)
		m, part, err := Read(lines)
		require.NoError(t, err, content)
		require.NoError(t, m.CheckAndMend(t.Context(), square.Rules{}, new(fault.Notes)), content)
		assert.Equal(t, wantPart, part, content)
		assert.Equal(t, []string{"a", "b", "c"}, m.Names, content)
		assert.Equal(t, [][]float64{{0, 4, 7}, {4, 0, 5}, {7, 5, 0}}, m.Rows, content)
	}
}

func TestStrictNamesMayTouchTheirValues(t *testing.T) {
	m, _, err := Read(readtest.Lines(t, "2\nH. sapiens0.0 1.5\nP. paniscu1.5 0.0\n"))
	require.NoError(t, err)
	assert.Equal(t, []string{"H. sapiens", "P. paniscu"}, m.Names)
	assert.Equal(t, [][]float64{{0, 1.5}, {1.5, 0}}, m.Rows)
}

func TestNamesThatAlsoReadAsANameAndAValue(t *testing.T) {
	for content, names := range map[string][]string{
		"3\nOak 1     \nElm 2     4\nAsh 3     7 5\n":                                    {"Oak 1", "Elm 2", "Ash 3"},
		"3\nSample00010 4 7\nSample00020 5\nSample00030\n":                               {"Sample0001", "Sample0002", "Sample0003"},
		"3\nE. coli strain 1  0 4 7\nE. coli strain 2  4 0 5\nE. coli strain 3  7 5 0\n": {"E. coli strain 1", "E. coli strain 2", "E. coli strain 3"},
		"3\nSample00011\nSample00012 4\nSample00013 7 5\n":                               {"Sample00011", "Sample00012", "Sample00013"},
	} {
		m, _, err := Read(readtest.Lines(t, content))
		require.NoError(t, err, content)
		require.NoError(t, m.CheckAndMend(t.Context(), square.Rules{}, new(fault.Notes)), content)
		assert.Equal(t, names, m.Names)
		assert.Equal(t, [][]float64{{0, 4, 7}, {4, 0, 5}, {7, 5, 0}}, m.Rows, content)
	}
}

func TestOtherTablesAreNotDetected(t *testing.T) {
	for _, content := range []string{"a 0 1\nb 1 0\n", "2\na,0,1\nb,1,0\n", "3\n4\n5\n"} {
		assert.False(t, Detect(readtest.Lines(t, content)), content)
	}
}

func TestTheCountMustMatchTheRows(t *testing.T) {
	_, _, err := Read(readtest.Lines(t, "3\na 0 4 7\nb 4 0 5\n"))
	readtest.Fault(t, err, fault.ErrTruncated, 3)
	_, _, err = Read(readtest.Lines(t, "2\na 0 4\nb 4 0\nc 7 5\n"))
	readtest.Fault(t, err, fault.ErrFormat, 4)
}
