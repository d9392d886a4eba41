package vectors

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/namelist"
	"github.com/fastpald/fastpald/internal/read/readtest"
)

func TestDetect(t *testing.T) {
	const glove = "the 0.1 2 3 4 5 6 7 8\nof 9 8.5 7 6 5 4 3 2\nand 1 5 2 6 3 7 4 8\n"
	for _, c := range []struct {
		content string
		byName  bool
		want    Layout // zero if these are not vectors
	}{
		{"2 2\na 1 2\nb 3 4\n", false, Layout{Dim: 2, Count: 2}},
		{glove, false, Layout{Dim: 8}},
		{"a 1 2\nb 3 4\n", true, Layout{Dim: 2}},
		{"a 1 2\nb 3 4\n", false, Layout{}},
		{"3 2\n1 2 5\n2 3 4\n", false, Layout{}},
	} {
		l, ok := Detect(readtest.Lines(t, c.content), c.byName)
		require.Equal(t, c.want != Layout{}, ok, c.content)
		if ok {
			assert.Equal(t, c.want, l, c.content)
		}
	}
}

func TestAnyTokenIsAWord(t *testing.T) {
	s, total, err := Layout{Dim: 2}.Read(readtest.Lines(t, "# 1 2\n\" 3 4\n. . . 5 6\n"), nil)
	require.NoError(t, err)
	assert.Equal(t, 3, total)
	assert.Equal(t, []string{"#", `"`, ". . ."}, s.Names)
	flat, err := s.Flatten(nil)
	require.NoError(t, err)
	assert.Equal(t, []float64{1, 2, 3, 4, 5, 6}, flat)
}

func TestOnlyChosenWordsAreParsed(t *testing.T) {
	const content = "3 2\na 1 2\nb 3 oops\nc 5 6\n"
	l, only := Layout{Dim: 2, Count: 3}, namelist.NewOnly([]string{"a", "c"}, nil)
	s, total, err := l.Read(readtest.Lines(t, content), only)
	require.NoError(t, err)
	assert.Equal(t, 3, total)
	assert.Equal(t, []int{2, 4}, s.Lines)

	_, _, err = l.Read(readtest.Lines(t, content), nil)
	readtest.Fault(t, err, fault.ErrFormat, 3)
	_, _, err = l.Read(readtest.Lines(t, "3 2\na 1 2\n"), only)
	readtest.Fault(t, err, fault.ErrTruncated, 1)
}
