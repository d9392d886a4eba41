package input_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
	"github.com/fastpald/fastpald/pald/input"
)

// The files here are made from 16 points on a spiral.
const spiral = 16

func spiralAt(i int) (x, y float64) {
	y, x = math.Sincos(float64(i))
	return math.Round(x*float64(100+40*i)) / 100, math.Round(y*float64(100+40*i)) / 100
}

func apart(i, j int) float64 {
	x, y := spiralAt(i)
	u, v := spiralAt(j)
	return math.Hypot(x-u, y-v)
}

func alike(i, j int) float64 { return 1 / (1 + apart(i, j)) }

func linked(i, j int) float64 {
	if apart(i, j) > 4 {
		return 0
	}
	return apart(i, j)
}

// eachPoint gives format the number of a point, an id, and its two coordinates.
func eachPoint(format string) (out string) {
	for i := range spiral {
		x, y := spiralAt(i)
		out += fmt.Sprintf(format+"\n", i, 1000+i*i*7%997, x, y)
	}
	return out
}

// eachPair gives format the numbers of two points, their groups, and their value.
func eachPair(format string, value func(i, j int) float64) (out string) {
	for i := range spiral {
		for j := range i {
			out += fmt.Sprintf(format+"\n", i+1, j+1, i%2, j%2, value(i, j))
		}
	}
	return out
}

// eachRow writes a matrix, or its lower triangle. start is given the number of the row.
func eachRow(start string, triangle bool, value func(i, j int) float64) (out string) {
	for i := range spiral {
		row := strings.ReplaceAll(start, "#", fmt.Sprint(i))
		for j := 0; j < spiral && (!triangle || j < i); j++ {
			row += fmt.Sprint(value(i, j), ",")
		}
		out += strings.TrimSuffix(row, ",") + "\n"
	}
	return out
}

func TestWhatIsReadNotedAndAsked(t *testing.T) {
	const (
		pair    = "p%[1]d,p%[2]d,%[5]v"
		edges   = "a,b\nb,c\nc,d\nd,a\n"
		entries = "%%MatrixMarket matrix coordinate real symmetric\n16 16 "
	)
	condensed := eachPair("%[5]v", func(i, j int) float64 { return apart(spiral-1-i, spiral-1-j) })
	pdist := strings.Fields(condensed)
	slices.Reverse(pdist)
	wrapped := ""
	for line := range slices.Chunk(pdist, 5) {
		wrapped += strings.Join(line, " ") + "\n"
	}
	allButOne := strings.SplitN(eachPair("%[1]d %[2]d %[5]v", apart), "\n", 2)[1]
	for name, c := range map[string]struct {
		content      string
		options      input.Options
		summary, say string // say is in a note, or in the error if there is no summary
	}{
		"distances, a triangle":      {content: eachRow("p#,", true, apart), summary: "lower triangle"},
		"similarities, a triangle":   {content: eachRow("p#,", true, alike), say: "--similarity"},
		"the same, called distances": {eachRow("p#,", true, alike), input.Options{Kind: input.Matrix}, "lower triangle", "--similarity"},
		"the same, called that":      {eachRow("p#,", true, alike), input.Options{Similarity: true}, "lower triangle", "1 - s"},
		"similarities, diagonal 0":   {content: eachRow("", false, func(i, j int) float64 { return math.Mod(alike(i, j), 1) }), summary: "matrix", say: "--similarity"},
		"three identities":           {content: "a\nb,98.5\nc,80.1,80.4\n", summary: "3 points", say: "--similarity"},
		"a title above":              {content: "# kinship\na\nb,0.5\nc,0.1,0.2\n", summary: "3 points", say: "--similarity"},
		"pairs titled ANI":           {content: "a,b,ANI\nx,y,9\nx,z,3\ny,z,4\n", say: "--similarity"},
		"pairs titled dissimilarity": {content: "a,b,dissimilarity\nx,y,9\nx,z,3\ny,z,4\n", summary: "3 pairs"},
		"BLAST, few hits":            {"a b 35.2 90 4 0 1 90 1 90 1e-9 80\nb c 51.5 90 4 0 1 90 1 90 1e-9 95\nc d 44.0 90 4 0 1 90 1 90 1e-9 70\n", input.Options{MissingIsInf: true}, "", "pident"},
		"FastANI":                    {content: eachPair("p%[1]d\tp%[2]d\t%.2[5]f\t30%[3]d\t1", alike), say: "--similarity"},
		"a weighted graph":           {content: eachRow("", false, linked), say: "--kind graph"},
		"a graph, called distances":  {eachRow("", false, linked), input.Options{Kind: input.Matrix}, "matrix", ""},
		"many duplicates":            {content: eachRow("", false, func(i, j int) float64 { return apart(i%2, j%2) }), summary: "matrix"},

		"names in later columns": {content: "pop1,pop2,one,two,fst\n" + eachPair("g%[3]d,g%[4]d,"+pair, apart), summary: "120 pairs with distances from fst"},
		"pairs as points":        {"one,size,two,km\n" + eachPair("p%[1]d,%[3]d,p%[2]d,%[5]v", apart), input.Options{Columns: []string{"size", "km"}}, "120 points, 2 columns", ""},
		"the value first":        {content: eachPair("%[5]v,p%[1]d,p%[2]d", apart), summary: "120 pairs with distances from column 1"},
		"numbers as names":       {content: "run,i,j,distance\n" + eachPair("7,%[1]d,%[2]d,%[5]v", apart), summary: "120 pairs"},
		"two values":             {content: "a,b,km,hours\n" + eachPair(pair+",1.5", apart), summary: "from km", say: "--columns 1,2,N"},
		"no value comes next":    {content: "a,b,by,km,hours\n" + eachPair("p%[1]d,p%[2]d,car,%[5]v,1.5", apart), say: "--columns 1,2,4"},
		"a neighbour's name":     {content: "name,x,y,next\n" + eachPoint("p%[1]d,%[3]v,%[4]v,p3"), summary: "16 points, 2 columns"},

		"a title of two words":   {content: "My network\nsource target\n" + strings.ReplaceAll(edges, ",", " "), summary: "4 points", say: "skipped"},
		"a title with a number":  {content: "Table,2\n" + edges, say: "--header"},
		"a title, then a doubt":  {content: "Staff,\nboss,clerk\n" + edges, say: "line 2"},
		"another header":         {content: "from,to\n" + edges + "\"Source\",\"Target\"\na,c\n", summary: "4 points", say: "line 6 is a header"},
		"a row of types":         {content: "from,to\nstring,string\n" + edges, summary: "4 points", say: "line 2"},
		"a total of edges":       {content: "from,to\n" + edges + "Total,4\n", summary: "6 points", say: "Total"},
		"pdist, five a line":     {content: wrapped, say: "--kind matrix"},
		"the same, called so":    {wrapped, input.Options{Kind: input.Matrix}, "16 points", ""},
		"a header again":         {content: "x,y\n" + plane + "x,y\n1,2\n", summary: "5 points", say: "line 6 is a header"},
		"vertices called node1":  {content: "node3,node4\nnode1,node2\nnode5,node3\n", summary: "5 points"},
		"edges with features":    {content: "source,target,features\n" + strings.ReplaceAll(edges, "\n", ",\"[0.5, 1.5]\"\n"), summary: "graph of 4 edges"},
		"the vertices of a grid": {content: "(0, 0) (0, 1)\n(0, 1) (1, 1)\n(1, 1) (1, 0)\n(0, 0) (1, 0)\n", summary: "graph of 4 edges"},

		"long ids, last":       {content: "x,y,accession\n" + eachPoint("%[3]v,%[4]v,%[2]d"), summary: "3 columns", say: "--name-column 3"},
		"an index in an array": {content: npyFile(t, "<f8", "4, 5", slices.Concat([]float64{1}, four[0], []float64{2}, four[1], []float64{3}, four[2], []float64{4}, four[3])), summary: "matrix, ignored: column 1"},
		"only percentages":     {content: "name,x\na,1.5%\nb,2%\n", say: "move the unit"},
		"words among ids":      {content: "from,to\n1,2\n2,3\nPart two,June\n3,4\n", summary: "6 points", say: "line 4 has words"},
		"similar lengths":      {"from,to,similarity\na,b,1\nb,c,2\n", input.Options{WeightColumn: "3"}, "graph", "--similarity"},
		"ragged vectors":       {content: "n,v\n3,[1.5 2]\n7,[1.5 2 3]\n2,[1.5 2 3 4]\n9,[1 2 3 4 5.5]\n", say: "one length"},
		"ids twice":            {content: eachPoint("%[2]d %[2]d %[3]v %[4]v"), summary: "2 columns, names from column 1", say: "PLINK"},
		"ids or a count":       {content: eachPoint("%[2]d %[3]v %[4]v"), summary: "3 columns", say: "--name-column 1"},
		"ids, by a heading":    {content: "USERID,x,y\n" + eachPoint("%[2]d,%[3]v,%[4]v"), summary: "2 columns, names from USERID"},
		"an index and names":   {content: eachRow("#,p#,", false, apart), summary: "16 points, matrix, ignored: column 1"},
		"a row of dashes":      {content: "x,y\n-,-\n" + plane, summary: "4 points", say: "units"},
		"units with a 1":       {content: "name,x,y\n,1,kg\n" + withColumn(abcd...), summary: "4 points", say: "units"},
		"prices":               {content: "price,x,y\n" + withColumn("$1.50", "$2", "$3.25", "$4"), summary: "4 points, 2 columns, ignored: price", say: `"$1.50"`},
		"codes":                {content: "class,x,y\n" + withColumn("1a", "2a", "3a", "4a"), summary: "names from class"},

		"pdist, a column":   {content: strings.Join(pdist, "\n"), say: "--kind matrix"},
		"pdist, a row":      {content: strings.Join(pdist, ","), summary: "16 points, condensed", say: "pdist"},
		"edges as columns":  {content: "0 1 2 3 0\n1 2 3 0 2\n", options: input.Options{Header: input.NoHeader}, say: "--kind graph"},
		"the same, weighed": {"5 1 2 3 5 1\n1 2 3 5 2 3\n.5 .5 .5 .5 2 2\n", input.Options{WeightColumn: "3"}, "graph of 6 edges, lengths", ""},

		"all entries":       {content: entries + "120\n" + eachPair("%[1]d %[2]d %[5]v", apart), summary: "120 pairs", say: "--kind graph"},
		"most entries":      {content: entries + "119\n" + allButOne, say: "--kind pairs"},
		"an omitted zero":   {marketReal + "3 3 2\n3 1 5\n3 2 5\n", input.Options{Kind: input.Pairs}, "3 points", "got the 0"},
		"a coloured banner": {content: "\x1b[01;31m%%MatrixMarket\x1b[m matrix coordinate pattern general\n3 3 2\n2 1\n3 2\n", summary: "Matrix Market"},

		"genes in rows":     {content: "gene_id,A,B,C\n907,1,5,2\n12,7,0,3\n", summary: "2 points, 3 columns", say: "--transpose"},
		"samples in column": {content: ",GSM10001,GSM10002,GSM10003\nu,1,5,2\nv,7,0,3\n", summary: "2 points", say: "--transpose"},
		"degrees":           {content: "Lat,Long\n" + plane, summary: "4 points", say: "haversine"},

		"two vectors":      {content: "u,v\n" + eachPoint(`"[%[3]v, %[4]v]","[%[4]v, 0.5]"`), say: "--columns"},
		"the one named":    {"u,v\n" + eachPoint(`"[%[3]v, %[4]v]","[%[4]v, 0.5, 1]"`), input.Options{Columns: []string{"u"}}, "vectors from u, 2 columns", ""},
		"a list beside":    {content: "x,y,size\n" + eachPoint(`%[3]v,%[4]v,"(%[1]d, 3)"`), summary: "2 columns, names from size"},
		"NumPy's elision":  {content: "v\n" + eachPoint("[%[3]v 1. ... 2. %[4]v]"), say: "tolist()"},
		"a shorter vector": {content: eachPoint("[%[3]v, %[4]v, 1]") + "[1, 2]\n", say: "line 17"},
	} {
		t.Run(name, func(t *testing.T) {
			d, err := read(t, c.content, c.options)
			if c.summary == "" {
				assert.ErrorContains(t, err, c.say)
				return
			}
			require.NoError(t, err)
			assert.Contains(t, d.Summary(), c.summary)
			assert.Contains(t, notes(d), c.say)
			assert.Equal(t, c.say == "", notes(d) == "", notes(d))
		})
	}
}

var vectorForms = []string{
	`,"[%v, %v]"`, `,[%v %v]`, ",\"[ %v\n  %v ]\"", " [%v\n %v]", `,[%v, %v]`, `,"{%v,%v}"`, `;(%v, %v)`, `,"c(%v, %v)"`, `,"[[%v, %v]]"`, `,"%v,%v"`, "\t%v,%v", `,%v;%v`, `,%v|%v`, `,%v %v`,
	`,"array([%v, %v], dtype=float32)"`, `,"tensor([%v, %v], device='cuda:0')"`, `,"[np.float64(%v), np.float64(%v)]"`, `,"['%v', '%v']"`, `,POINT (%v %v)`, `,"WrappedArray(%v, %v)"`, `  [ %v %v ]`,
}

func withVectors(form string) (content string) {
	for i, row := range strings.Fields(plane) {
		x, y, _ := strings.Cut(row, ",")
		content += abcd[i] + fmt.Sprintf(form, x, y) + "\n"
	}
	return content
}

func TestAVectorInOneCell(t *testing.T) {
	for _, form := range vectorForms {
		for _, header := range []string{"", "text" + form[:1] + "embedding\n"} {
			d, err := read(t, header+withVectors(form), input.Options{})
			require.NoError(t, err, form)
			assert.Equal(t, []float64{0.5, 1.5, 3.5, 5.5, -2.5, 7.25, 8.5, 0.25}, coordinates(d), form)
			assert.Equal(t, abcd, d.Names(), form)
			assert.Empty(t, d.Notes(), form)
		}
	}
	wrapped := mustRead(t, "n,v\n"+eachPoint(`p%[1]d,"tf.Tensor([%.2[3]f %.2[4]f 0.5], shape=(3,), dtype=float32)"`), input.Options{})
	assert.Equal(t, []float64{1, 0, 0.5}, coordinates(wrapped)[:3])
	reference := "name,v,tokens,kind\n" + withVectors(`,"[%v, %v]",17,red`)
	assert.Equal(t, []string{"red", "red", "red", "red"}, mustRead(t, reference, input.Options{GroupColumn: "4"}).Groups(), "the file's columns keep their numbers")
	_, rows, err := readNew(t, reference, "name,v\nt,\"[3.5, 5.5]\"\n", input.Options{})
	require.NoError(t, err)
	assert.Equal(t, []float64{5, 0}, rows[0][:2])
}

func FuzzVectorCells(f *testing.F) {
	var seeds []string
	for _, form := range vectorForms {
		seeds = append(seeds, withVectors(form))
	}
	fuzz(f, seeds...)
}

func TestTranspose(t *testing.T) {
	const otus = "#OTU ID\ta\tb\tc\ttaxonomy\n17\t1\t2\t3\tk__A\n4\t4\t5\t6\tk__B\n"
	for content, names := range map[string][]string{
		otus: abcd[:3], "symbol,a,b,c\nu,1,2,3\nu,4,5,6\n": abcd[:3], "1.0,2,3\n4,5,6\n": nil, npyFile(t, "<f4", "2, 3", []float32{1, 2, 3, 4, 5, 6}): nil,
	} {
		d := mustRead(t, content, input.Options{Transpose: true})
		assert.Equal(t, []float64{1, 4, 2, 5, 3, 6}, coordinates(d), content)
		assert.Equal(t, names, d.Names())
		assert.Empty(t, d.Notes())
	}
	assert.Equal(t, []float64{1, 3}, coordinates(mustRead(t, otus, input.Options{Transpose: true, Columns: []string{"17"}, Only: []string{"a", "c"}})))
	p, rows, err := readNew(t, otus, "gene,t\n4,5\n17,2\n", input.Options{Transpose: true})
	require.NoError(t, err)
	assert.Equal(t, []string{"t"}, p.Names())
	assert.Zero(t, rows[0][1])
	_, err = read(t, fourCSV, input.Options{Transpose: true})
	_ = refused(t, err, pald.ErrOption, "read as a matrix")
}

func TestDegreesAreOrderedByTheirTitles(t *testing.T) {
	round := input.Options{Metric: distance.Haversine}
	for _, content := range []string{"lat,lon\n60,179\n60,-179\n", "pop,decimalLongitude,Latitude\n5,179,60\n9,-179,60\n", "x,y\n179,60\n-179,60\n", "geometry\nPOINT (179 60)\nPOINT (-179 60)\n"} {
		d := mustRead(t, content, round)
		assert.InDelta(t, 111.19, distances(t, d)[0][1], 0.01, content)
		assert.Empty(t, d.Notes())
	}
	d := mustRead(t, "a,60,179.5\nb,179,60\nc,1,2\n", round)
	assert.Contains(t, notes(d), "--columns 3,2")
	_, err := d.Distances(t.Context())
	_ = refused(t, err, distance.ErrNotDegrees, `line 2`, `"b"`)
	_, err = read(t, thinCSV, round)
	_ = refused(t, err, pald.ErrOption, "--columns")
}

func TestWaysOutOfADiagonalAndNegativeValues(t *testing.T) {
	for _, placeholder := range []string{",9999", ",Inf", ",-1"} {
		_, err := read(t, respell(",0", placeholder), input.Options{})
		require.ErrorContains(t, err, "--diagonal zero")
		assert.Equal(t, four, distances(t, mustRead(t, respell(",0", placeholder), input.Options{DiagonalIsZero: true})))
	}
	file := write(t, "d.npy", npyFile(t, "<f8", "2, 2", []float64{7, -1, -1, 7}))
	d := mustOpen(t, file, input.Options{DiagonalIsZero: true, NegativeIsZero: true})
	assert.Equal(t, [][]float64{{0, 0}, {0, 0}}, distances(t, d))
	assert.Contains(t, notes(d), "2 values")
}

func TestScaledFloat32KeepsItsShortDecimals(t *testing.T) {
	single := npyFile(t, "<f4", "3, 2", []float32{5.1, 0.3, 5.2, 0.4, 5.3, 0.7})
	assert.Equal(t, coordinates(mustRead(t, "5.1,0.3\n5.2,0.4\n5.3,0.7\n", input.Options{Scale: true})), coordinates(mustRead(t, single, input.Options{Scale: true})))
}

func TestALineBreakInANameIsNoted(t *testing.T) {
	for _, content := range []string{withColumn("\"New\nYork\"", "b", "c", "d"), workbook(t, [][]any{{"New\r\nYork", 0.5, 1}, {"b", 2, 3}, {"c", 4, 7}}, nil)} {
		for _, asked := range []string{"New York", "New\nYork"} {
			d := mustRead(t, content, input.Options{Only: []string{asked, "b"}})
			assert.Equal(t, []string{"New York", "b"}, d.Names())
			assert.Contains(t, notes(d), "line break")
		}
	}
	assert.Empty(t, mustRead(t, "name,remark,x,y\n"+withColumn("a,\"two\nlines\"", "b,", "c,", "d,"), input.Options{}).Notes())
}

func TestAWorkbookIsReadWhateverItShows(t *testing.T) {
	for _, format := range []string{"000", `0.0 "mg/L"`, "[h]:mm", "h:mm", "mm:ss", "# ?/?", "0%", "$#,##0.00", `0" - "0`} {
		d := mustRead(t, workbook(t, fourCells, func(book *excelize.File) { show(t, book, "C5", "F8", format) }), input.Options{})
		assert.Equal(t, four, distances(t, d), format)
	}
	rows := [][]any{{"when", "x"}, {45000.25, 1.5}, {45001.5, 2.5}}
	for format, want := range map[string]string{"dd.mm.yyyy": "", "yyyy": "", "h:mm": "06:00"} {
		d := mustRead(t, workbook(t, rows, func(book *excelize.File) { show(t, book, "B4", "B5", format) }), input.Options{})
		assert.Equal(t, cmp.Or(want, "2023-03-15 06:00:00"), d.Names()[0], format)
		assert.Equal(t, []float64{1.5, 2.5}, coordinates(d), format)
	}
}

func show(t *testing.T, book *excelize.File, from, to, format string) {
	style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
	require.NoError(t, err)
	require.NoError(t, book.SetCellStyle("Sheet1", from, to, style))
}
