package links

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/readtest"
	"github.com/fastpald/fastpald/internal/read/square"
)

func read(t *testing.T, content string, pairs bool) (*List, error) {
	t.Helper()
	tab := readtest.Table(t, content)
	columns, err := FindEnds(tab).Choose(tab, nil, "")
	require.NoError(t, err)
	if pairs {
		columns.Value = 2
	}
	return Read(tab, columns, new(fault.Notes))
}

func TestFindEnds(t *testing.T) {
	for content, want := range map[string][2]int{
		"source,target\n1,2\n2,3\n3,1\n":                              {0, 1},
		",u,v\n0,a,b\n1,b,c\n2,c,a\n":                                 {1, 2},
		"d,u,g,v\n1.5,a,x,b\n2,a,x,c\n3,b,y,c\n":                      {1, 3},
		"FID1 IID1 FID2 IID2 d\n1 7 1 8 .5\n1 7 2 9 .2\n1 8 2 9 .3\n": {1, 3},
	} {
		e := FindEnds(readtest.Table(t, content))
		assert.Equal(t, want, [2]int{e.From, e.To}, content)
	}
}

func TestIntegerIDsAreSortedByValue(t *testing.T) {
	l, err := read(t, "from,to,distance\n10,2,1.5\n2.0,7,4\n", true)
	require.NoError(t, err)
	assert.Equal(t, []string{"2", "7", "10"}, l.Names)
	assert.Equal(t, []Link{{From: 2, To: 0, Line: 2, Value: 1.5}, {From: 0, To: 1, Line: 3, Value: 4}}, l.Links)
	m, err := l.Matrix()
	require.NoError(t, err)
	assert.Equal(t, "[[NaN 4 NaN] [NaN NaN NaN] [1.5 NaN NaN]]", fmt.Sprint(m.Rows))
}

func TestBadListsAreRefused(t *testing.T) {
	l, err := read(t, "from,to,distance\na,b,1\na,b,2\nb,c,-1\n", true)
	require.NoError(t, err)
	_, err = l.Matrix()
	readtest.Fault(t, err, fault.ErrDuplicate, 3)
	readtest.Fault(t, l.CheckLengths(), errs.ErrNegative, 4)

	_, err = read(t, "# Nodes: 3 Edges: 5\n1 2\n2 3\n3 1\n", false)
	readtest.Fault(t, err, fault.ErrTruncated, 0)
}

func TestFromAdjacency(t *testing.T) {
	l, err := FromAdjacency(square.New([]float64{9, 2, 0, math.NaN(), 0, math.Inf(1), 0, 3, 0}, 3), nil)
	require.NoError(t, err)
	assert.Equal(t, []Link{{From: 0, To: 1, Value: 2}, {From: 2, To: 1, Value: 3}}, l.Links)
}

func TestMarket(t *testing.T) {
	market := func(rest string) (*Market, error) {
		lines := readtest.Lines(t, "%%MatrixMarket matrix "+rest)
		require.True(t, IsMarket(lines.Preview()))
		return ReadMarket(lines, false, nil)
	}
	for rest, want := range map[string][]float64{
		"array real general\n2 3\n1\n2\n3\n4\n5\n6\n":   {1, 3, 5, 2, 4, 6},
		"array real symmetric\n3 3\n1\n2\n3\n4\n5\n6\n": {1, 2, 3, 2, 4, 5, 3, 5, 6},
	} {
		m, err := market(rest)
		require.NoError(t, err)
		assert.Equal(t, want, m.Array)
	}
	m, err := market("coordinate real general\n% note\n3 3 1\n3 1 0.5\n")
	require.NoError(t, err)
	assert.Equal(t, &List{N: 3, Links: []Link{{From: 2, To: 0, Line: 4, Value: 0.5}}}, m.List)

	_, err = market("coordinate pattern general\n3 3 1\n0 1\n")
	readtest.Fault(t, err, fault.ErrFormat, 3)
	_, err = market("coordinate pattern general\n3 3 1\n1 2\n2 3\n")
	readtest.Fault(t, err, fault.ErrFormat, 4)
	_, err = market("coordinate pattern general\n3 3 2\n1 2\n")
	readtest.Fault(t, err, fault.ErrTruncated, 0)
}
