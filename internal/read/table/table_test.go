package table

import (
	"bufio"
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/text"
)

func open(t *testing.T, content string) (*Table, error) {
	t.Helper()
	lines, err := text.Open(t.Context(), bufio.NewReader(strings.NewReader(content)), "", new(fault.Notes))
	require.NoError(t, err)
	tab, err := Peek(lines, Hints{}, new(fault.Notes))
	if err != nil {
		return nil, err
	}
	return tab, tab.Settle()
}

func TestLayoutsGiveTheSameNumbers(t *testing.T) {
	for _, c := range []struct {
		content string
		header  Header
		lines   []int
	}{
		{"x,y\n1.5,2\n3,4.25\n", Header{"x", "y"}, []int{2, 3}},
		{"x;y\n1,5;2\n3;4,25\n", Header{"x", "y"}, []int{2, 3}},
		{"1.5\t2\n\n3\t4.25\n", nil, []int{1, 3}},
		{"# x y\n  1.5   2\n  3  4.25\n", Header{"x", "y"}, []int{2, 3}},
		{"\"x, m\",\"y\"\n\"1.5\",2\n3,4.25\n", Header{"x, m", "y"}, []int{2, 3}},
	} {
		tab, err := open(t, c.content)
		require.NoError(t, err, c.content)
		g, err := tab.Load(-1)
		require.NoError(t, err, c.content)
		assert.Equal(t, [][]float64{{1.5, 2}, {3, 4.25}}, g.Rows, c.content)
		assert.Equal(t, c.header, g.Header, c.content)
		assert.Equal(t, c.lines, g.Lines, c.content)
	}
}

func TestGridKeepsNamesAndLocatesText(t *testing.T) {
	tab, err := open(t, "x y\na 1 2\nb NA 4\nc 5 oops\nd 7 8\n")
	require.NoError(t, err)
	g, err := tab.Load(-1)
	require.NoError(t, err)
	assert.Equal(t, Header{"", "x", "y"}, g.Header, "R leaves the corner out")
	assert.Equal(t, []string{"a", "b", "c", "d"}, g.Columns[0].Words)
	assert.Equal(t, 3, g.Numbers(1))
	assert.Zero(t, g.Columns[1].Texts, "NA is not text")
	assert.ErrorContains(t, g.NotNumber(2), `line 4, column 3: "oops" is not a number`)
}

func TestOpenNeedsData(t *testing.T) {
	_, err := open(t, "# nothing\n\n")
	assert.ErrorIs(t, err, fault.ErrFormat)
}

func TestSplitUnquotes(t *testing.T) {
	cells := Dialect{Delimiter: ','}.Split(nil, []byte(` a ,"b,""c""",,d`))
	assert.Equal(t, `a|b,"c"||d`, string(bytes.Join(cells, []byte("|"))))
}

func TestSelect(t *testing.T) {
	h := Header{"Sepal.Length", "a-b", "c", "twice", "twice"}
	take, leave, err := h.Select([]string{"sepal length", "a-b", "3-5", "-c"}, len(h))
	require.NoError(t, err)
	assert.Equal(t, []int{0, 1, 2, 3, 4}, take)
	assert.Equal(t, []int{2}, leave)
	for items, cause := range map[string]error{"6": errs.ErrOption, "c 3": errs.ErrOption, "twice": fault.ErrAmbiguous} {
		_, _, err := h.Select(strings.Fields(items), len(h))
		assert.ErrorIs(t, err, cause, items)
	}
}

func TestStoredRowsCanGrowWithoutOverlap(t *testing.T) {
	var store Store
	var rows [][]float64
	for i := range 20 {
		row, err := store.Keep([]float64{float64(i)}, 2, 0, 0)
		require.NoError(t, err)
		rows = append(rows, row)
	}
	for i, row := range rows {
		require.Equal(t, 2, cap(row))
		assert.Equal(t, []float64{float64(i), -1}, append(row, -1))
	}
}
