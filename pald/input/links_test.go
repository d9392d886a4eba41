package input_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/input"
)

const fourPairs = "a b 1.5\na c 2\na d 3\nb c 4\nb d 5.25\nc d 6\n"

var pairSpellings = map[string]string{
	"upper":  fourPairs,
	"mothur": "b a 1.5\nc a 2\nc b 4\nd a 3\nd b 5.25\nd c 6\n",
	"header": "one two km\n" + fourPairs,
	"both":   "a a 0\n" + fourPairs + "b a 1.5\nd c 6\n",
	"melted": "\"\",\"Var1\",\"Var2\",\"n\",\"distance\"\n1,a,b,9,1.5\n2,a,c,9,2\n3,a,d,9,3\n4,b,c,9,4\n5,b,d,9,5.25\n6,c,d,9,6\n",
}

func TestPairSpellings(t *testing.T) {
	for name, content := range pairSpellings {
		t.Run(name, func(t *testing.T) {
			d := mustRead(t, content, input.Options{})
			assert.Equal(t, input.Pairs, d.Kind())
			assert.Equal(t, abcd, d.Names())
			assert.Equal(t, four, distances(t, d))
		})
	}
}

func TestMissingPairs(t *testing.T) {
	content := strings.Replace(fourPairs, "b d 5.25\n", "", 1)
	_, err := read(t, content, input.Options{})
	assert.Equal(t, []string{"b", "d"}, refused(t, err, input.ErrMissing, "--missing inf", "--kind graph").Points)
	assert.Equal(t, inf, distances(t, mustRead(t, content, input.Options{MissingIsInf: true}))[3][1])

	var chain strings.Builder
	for i := range 100_000 {
		fmt.Fprintf(&chain, "p%d p%d 1.5\n", i, i+1)
	}
	_, err = read(t, chain.String(), input.Options{})
	assert.Equal(t, []string{"p0", "p2"}, refused(t, err, input.ErrMissing).Points)
	_, err = read(t, chain.String(), input.Options{MissingIsInf: true, Memory: 1 << 30})
	assert.NotEmpty(t, refused(t, err, input.ErrTooLarge).Advice)
}

// graphSpellings all spell the path 1 - 2 - 3 - 4.
var graphSpellings = map[string]struct {
	content string
	options input.Options
	names   []string
}{
	"SNAP":          {content: "# Nodes: 4 Edges: 4\n# FromNodeId\tToNodeId\n30\t100\n9\t20\n20\t30\n20\t9\n", names: []string{"9", "20", "30", "100"}},
	"told":          {content: "0 1\n1 2\n2 3\n", options: input.Options{Kind: input.Graph}, names: []string{"0", "1", "2", "3"}},
	"float ids":     {content: "source,target\n1.0,2.0\n2.0,3\n3.0,4.0\n", names: []string{"1", "2", "3", "4"}},
	"id first":      {content: "Id,Source,Target\ne1,a,b\ne2,b,c\ne3,c,d\n", names: abcd},
	"KONECT":        {content: "% sym unweighted\n% 3 4 4\n1 2\n2 3\n3 4\n", names: []string{"1", "2", "3", "4"}},
	"names":         {content: "a,b\nb,c\nc,d\n", names: abcd},
	"Gephi":         {content: "Source,Target,Type,Weight\na,b,Undirected,5\nb,c,Undirected,2\nc,d,Undirected,1\n", names: abcd},
	"text header":   {content: "from,to\na,b\nb,c\nc,d\n", names: abcd},
	"told header":   {content: "boss,clerk\na,b\nb,c\nc,d\n", options: input.Options{Header: input.WithHeader}, names: abcd},
	"weights":       {content: "source,target,weight\na,b,5\nb,c,2\nc,d,1\n", names: abcd},
	"NetworkX":      {content: "1 2 {}\n2 3 {'weight': 2}\n3 4 {}\n", names: []string{"1", "2", "3", "4"}},
	"columns":       {content: "t,u,v\n0.5,a,b\n0.7,b,c\n0.9,c,d\n", options: input.Options{Kind: input.Graph, Columns: []string{"u", "v"}}, names: abcd},
	"component":     {content: "x y\ny x\na b\nb c\nc d\n", options: input.Options{LargestComponent: true}, names: abcd},
	"adjacency":     {content: ",a,b,c,d\na,0,1,0,0\nb,1,0,1,0\nc,0,1,0,1\nd,0,0,1,0\n", options: input.Options{Kind: input.Graph}, names: abcd},
	"Matrix Market": {content: "%%MatrixMarket matrix coordinate real general\n% c\n4 4 3\n2 1 0.5\n3 2 1\n3 4 7\n"},
}

func TestGraphSpellings(t *testing.T) {
	for name, c := range graphSpellings {
		t.Run(name, func(t *testing.T) {
			d := mustRead(t, c.content, c.options)
			assert.Equal(t, input.Graph, d.Kind())
			assert.Equal(t, c.names, d.Names())
			assert.EqualValues(t, 16, d.Bytes())
			assert.Equal(t, []float64{0, 1, 2, 3}, distances(t, d)[0])
		})
	}
}

func TestGraphLengths(t *testing.T) {
	d := mustRead(t, "from,to,km\na,b,0.1\nb,c,0.2\na,c,5\nd,e,1\n", input.Options{WeightColumn: "km"})
	assert.Equal(t, []float64{0, 0.1, 0.3, inf, inf}, distances(t, d)[0])
	assert.Equal(t, "5 points, undirected graph of 4 edges, lengths from km", d.Summary())

	d = mustRead(t, "a b {'weight': 2.5}\nb c {'weight': 1, 'colour': 'red'}\n", input.Options{WeightColumn: "3"})
	assert.Equal(t, []float64{0, 2.5, 3.5}, distances(t, d)[0])
}

func TestLookalikeNamesAreNoted(t *testing.T) {
	assert.Contains(t, notes(mustRead(t, "from,to\nAna Li,Bob\nBob,Cy\nCy,ana\u00a0li\n", input.Options{})), `"Ana Li" and "ana\u00a0li"`)
}

func TestLinkFaults(t *testing.T) {
	const market = "%%MatrixMarket matrix coordinate pattern symmetric\n"
	graph := input.Options{Kind: input.Graph}
	for name, c := range map[string]struct {
		content string
		options input.Options
		cause   error
		parts   []string
	}{
		"ids or points":    {"1 2\n2 3\n3 1\n3 4\n", input.Options{}, input.ErrAmbiguous, []string{"--kind graph", "--kind points"}},
		"header or edge":   {"boss,clerk\na,b\nb,c\nc,d\n", input.Options{}, input.ErrAmbiguous, []string{"--header"}},
		"counts or edge":   {"4 5\n0 1\n1 2\n2 3\n3 0\n0 2\n", graph, input.ErrAmbiguous, []string{"--header"}},
		"bad first value":  {strings.Replace(fourPairs, "1.5", "oops", 1), input.Options{}, input.ErrFormat, []string{"line 1, column 3"}},
		"bad first weight": {"from,to,km\na,b,oops\nb,c,1\nc,d,2\n", input.Options{WeightColumn: "km"}, input.ErrFormat, []string{"line 2, column 3"}},
		"headers only":     {"A A A\nA A", input.Options{Kind: input.Pairs}, input.ErrFormat, []string{"only headers"}},
		"header only":      {"source,target\n", input.Options{}, input.ErrFormat, []string{"no rows"}},
		"two distances":    {fourPairs + "a b 7\n", input.Options{}, input.ErrDuplicate, []string{"line 7", "line 1"}},
		"two directions":   {fourPairs + "d c 7\n", input.Options{}, pald.ErrAsymmetric, []string{"line 6", "--symmetrize"}},
		"negative length":  {"a b 1\nb c -1\n", input.Options{WeightColumn: "3"}, pald.ErrNegative, []string{"line 2"}},
		"half a row":       {"a b\nb c\nc d\nd", input.Options{}, input.ErrTruncated, []string{"line 4"}},
		"adjacency list":   {"1 2\n2 3 4\n3 4\n4 5\n5 1\n", graph, input.ErrFormat, []string{"line 2"}},
		"SNAP claim":       {"# Nodes: 9 Edges: 50\n1 2\n2 3\n", input.Options{}, input.ErrTruncated, []string{"50 edges"}},
		"entries claimed":  {market + "4 4 4000000000\n2 1\n", input.Options{}, input.ErrTruncated, []string{"4000000000"}},
		"vertices claimed": {market + "2000000000 2000000000 1\n2 1\n", input.Options{}, input.ErrTruncated, []string{"2000000000"}},
		"index":            {market + "4 4 1\n0 1\n", input.Options{}, input.ErrFormat, []string{"line 3"}},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := read(t, c.content, c.options)
			assert.NotEmpty(t, refused(t, err, c.cause, c.parts...).Advice)
		})
	}
}
