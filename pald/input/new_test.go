package input_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
	"github.com/fastpald/fastpald/pald/input"
)

const (
	flowers       = "name,x,y,kind\na,0,0,red\nb,3,0,red\nc,0,8,blue\nd,3,8.0,blue\n"
	sparseFlowers = "%%MatrixMarket matrix coordinate real general\n4 2 4\n2 1 3\n3 2 8\n4 1 3\n4 2 8\n"
	sparseNew     = "%%MatrixMarket matrix coordinate real general\n1 2 2\n1 1 3\n1 2 4\n"
	bareFour      = "0,1.5,2,3\n1.5,0,4,5.25\n2,4,0,6\n3,5.25,6,0\n"
)

func readNew(t *testing.T, reference, content string, o input.Options) (*input.NewPoints, [][]float64, error) {
	p, err := mustRead(t, reference, o).ReadNew(t.Context(), strings.NewReader(content), "new", o)
	if err != nil {
		return nil, nil, err
	}
	rows, err := p.Distances(t.Context(), 0, p.Len())
	return p, rows, err
}

func TestWaysToGiveANewPoint(t *testing.T) {
	measured, given := []float64{5, 4, 5, 4}, []float64{1, 2.5, 3, 4}
	for name, c := range map[string]struct {
		reference, content string
		options            input.Options
		names              []string
		want               []float64
		note               string
	}{
		"the same columns":    {flowers, "name,x,y,kind\nt,3,4,red\n", input.Options{}, []string{"t"}, measured, ""},
		"another order":       {flowers, "y;name;x\n4;t;3\n", input.Options{}, []string{"t"}, measured, ""},
		"no names":            {flowers, "kind,y,x\nred,4,3\n", input.Options{}, nil, measured, ""},
		"names by another":    {flowers, "case,y,x\nt,4,3\n", input.Options{}, []string{"t"}, measured, ""},
		"R's row names":       {flowers, "\"y\" \"x\"\n\"t\" 4 3\n", input.Options{}, []string{"t"}, measured, ""},
		"another case":        {flowers, "Y,X\n4,3\n", input.Options{}, nil, measured, `"X" for "x"`},
		"names, another case": {flowers, "X,NAME,Y\n3,t,4\n", input.Options{}, []string{"t"}, measured, `"X" for "x"`},
		"a bare row":          {flowers, "3,4\n", input.Options{}, nil, measured, "reference's order: x, y"},
		"a bare whole row":    {flowers, "t,3,4,red\n", input.Options{}, []string{"t"}, measured, "reference's order"},
		"chosen columns":      {flowers, "z,x,y\n9,3,4\n", input.Options{Columns: []string{"x", "y"}}, nil, measured, ""},
		"chosen by place":     {"0,7.5,0\n3,1,0\n0,2,8\n3,5,8\n", "3,9,4\n", input.Options{Columns: []string{"1", "3"}}, nil, measured, ""},
		"numbers as headings": {"id,1990,2000\na,0,0\nb,3,0\nc,0,8\nd,3,8\n", "2000,1990\n4,3\n", input.Options{Header: input.WithHeader}, nil, measured, ""},
		"a dropped row":       {flowers, "name,x,y\ns,NA,1\nt,3,4\n", input.Options{DropMissing: true}, []string{"t"}, measured, "dropped 1 row"},
		"sparse":              {sparseFlowers, sparseNew, input.Options{}, nil, measured, ""},
		"sparse beside dense": {flowers, sparseNew, input.Options{}, nil, measured, ""},
		"dense beside sparse": {sparseFlowers, "3,4\n", input.Options{}, nil, measured, ""},
		"word vectors":        {"4 2\na 0 0\nb 3 0\nc 0 8\nd 3 8\n", "1 2\nt 3 4\n", input.Options{}, []string{"t"}, measured, ""},
		"components":          {flowers, "x,y\n3,4\n", input.Options{PCA: 1}, nil, []float64{4, 4, 4, 4}, ""},
		"distances":           {fourCSV, ",d,c,a,b\nt,4,3,1,2.5\n", input.Options{}, []string{"t"}, given, ""},
		"distances, no name":  {fourCSV, "d,c,a,b\n4,3,1,2.5\n", input.Options{}, nil, given, ""},
		"distances, an id":    {fourCSV, "case,d,c,a,b\n17,4,3,1,2.5\n", input.Options{}, []string{"17"}, given, ""},
		"bare distances":      {bareFour, "1,2.5,3,4\n", input.Options{}, nil, given, ""},
		"pandas's distances":  {bareFour, ",0,1,2,3\n0,1,2.5,3,4\n", input.Options{}, []string{"0"}, given, ""},
		"numbered distances":  {bareFour, "point,4,3,2,1\nt,4,3,2.5,1\n", input.Options{}, []string{"t"}, given, ""},
		"pairs":               {fourCSV, "ref,new,d\nb,t,2.5\na,t,1\nd,t,4\nc,t,3\n", input.Options{}, []string{"t"}, given, ""},
		"a pair left out":     {fourCSV, "t,b,2.5\nt,a,1\nt,c,3\n", input.Options{MissingIsInf: true}, []string{"t"}, []float64{1, 2.5, 3, inf}, ""},
		"only some":           {fourCSV, "d,c,a,b\n4,3,1,2.5\n", input.Options{Only: []string{"a", "b"}}, nil, given[:2], ""},
		"rounded":             {fourCSV, "a,b,c,d\n1.01,2.51,3,4\n", input.Options{Digits: 2}, nil, given, ""},
		"similarities":        {",a,b\na,100,90\nb,90,100\n", ",b,a\nt,97.5,99\n", input.Options{Similarity: true}, []string{"t"}, given[:2], ""},
		"a graph's vertices":  {"1 2\n2 3\n3 4\n", "4,3,2,1\n4,3,2.5,1\n", input.Options{Kind: input.Graph}, nil, given, ""},
	} {
		t.Run(name, func(t *testing.T) {
			p, rows, err := readNew(t, c.reference, c.content, c.options)
			require.NoError(t, err)
			assert.Equal(t, [][]float64{c.want}, rows)
			assert.Equal(t, c.names, p.Names())
			assert.Equal(t, c.note == "", len(p.Notes()) == 0, p.Notes())
			assert.Contains(t, strings.Join(p.Notes(), "\n"), c.note)
		})
	}
}

func TestNewPointsAreScaledAsTheReferenceWas(t *testing.T) {
	const sparseTwin = "%%MatrixMarket matrix coordinate real general\n1 2 1\n1 2 8\n"
	for _, o := range []input.Options{{Scale: true}, {Scale: true, PCA: 2}} {
		for _, reference := range []string{flowers, sparseFlowers} {
			for _, twin := range []string{"0,8\n", sparseTwin} {
				_, rows, err := readNew(t, reference, twin, o)
				require.NoError(t, err)
				assert.Equal(t, distances(t, mustRead(t, reference, o))[2:3], rows)
			}
		}
	}
}

func TestNewPointsThatDoNotFit(t *testing.T) {
	for _, c := range []struct {
		reference, content string
		cause              error
		text               string
	}{
		{flowers, "name,x\nt,3\n", input.ErrMissing, `no column for the reference's "y"`},
		{flowers, "x,y,z\n3,4,5\n", input.ErrFormat, `the reference has no column "z"`},
		{flowers, "x,w\n3,4\n", input.ErrMissing, `"y", and the reference has no column "w"`},
		{flowers, "x,y,x\n3,4,5\n", input.ErrDuplicate, "columns 1 and 3"},
		{flowers, "x,y\n3,four\n", input.ErrFormat, `line 2, column 2: "four" is not a number`},
		{flowers, "x,y\n3,NA\n", input.ErrMissing, "line 2, y"},
		{flowers, "x,y\n", input.ErrFormat, ""},
		{flowers, "1,2,3\n", input.ErrFormat, "3 columns of numbers, and the reference has 2"},
		{flowers, "name,x,y\nt,1,2\nt,3,4\n", input.ErrDuplicate, `"t"`},
		{fourCSV, ",a,b,c\nt,1,2,3\n", input.ErrMissing, `the reference's "d"`},
		{fourCSV, ",a,b,c,d,t\nt,1,2,3,4,0\n", input.ErrFormat, `no point "t"`},
		{fourCSV, ",t\na,1\nb,2\nc,3\nd,4\n", input.ErrMissing, "transpose it"},
		{fourCSV, ",a,b,c,d\nt,1,,3,4\n", input.ErrMissing, `"t" and the reference's "b" is missing`},
		{fourCSV, ",a,b,c,d\nt,1,2,-3,4\n", pald.ErrNegative, "line 2, column 4"},
		{fourCSV, "t,a,1\nt,e,2\n", input.ErrFormat, `no point "e"`},
		{fourCSV, "t,a,1\nt,a,2\n", input.ErrDuplicate, "two distances"},
		{fourCSV, sparseNew, input.ErrFormat, "sparse"},
	} {
		_, _, err := readNew(t, c.reference, c.content, input.Options{})
		assert.ErrorIs(t, err, c.cause, c.content)
		assert.ErrorContains(t, err, c.text, c.content)
	}
	_, _, err := readNew(t, "x,y\n1.5,2\n3,4\n", "name,x,y\ns,1,1\nt,0,0\n", input.Options{Metric: distance.Cosine})
	assert.ErrorContains(t, err, `new, line 3: point "t" is all zeros`)
}
