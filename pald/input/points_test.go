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

const plane = "0.5,1.5\n3.5,5.5\n-2.5,7.25\n8.5,0.25\n"

// withColumn puts a cell before each row of plane.
func withColumn(cells ...string) string {
	var b strings.Builder
	for i, row := range strings.Fields(plane) {
		b.WriteString(cells[i] + "," + row + "\n")
	}
	return b.String()
}

var pointSpellings = map[string]struct {
	content string
	options input.Options
	names   []string
	summary string
}{
	"bare":           {content: plane, summary: "4 points, 2 columns"},
	"header":         {content: "x,y\n" + plane},
	"savetxt":        {content: "# x y\n" + strings.ReplaceAll(plane, ",", "  ")},
	"pandas":         {content: "0,1\n" + plane},
	"units":          {content: "Survey\n\nRows:,4\n\nx,y\nmm,mm\n" + plane},
	"dashed units":   {content: "name,x,y\n-,mm,mm\n" + withColumn(abcd...), names: abcd},
	"two indices":    {content: ",Unnamed: 0,x,y\n" + withColumn("0,5", "1,6", "2,8", "3,9"), names: []string{"0", "1", "2", "3"}},
	"two titles":     {content: "Survey of the site\nJune\nx,y\n" + plane},
	"row numbers":    {content: withColumn("1", "2", "3", "4"), names: []string{"1", "2", "3", "4"}},
	"savetxt rows":   {content: withColumn("1.0", "2.0", "3.0", "4.0"), summary: "4 points, 2 columns, ignored: column 1 (row numbers)"},
	"filtered index": {content: ",0,1\n" + withColumn("2", "5", "7", "8"), names: []string{"2", "5", "7", "8"}},
	"ids":            {content: "patient_id,x,y\n" + withColumn("907", "12", "33", "5"), names: []string{"907", "12", "33", "5"}},
	"padded ids":     {content: "site,x,y\n" + withColumn("0101", "0102", "0201", "1001"), names: []string{"0101", "0102", "0201", "1001"}},
	"names":          {content: "name,x,y\n" + withColumn(abcd...), names: abcd, summary: "4 points, 2 columns, names from name"},
	"no corner":      {content: "x,y\n" + withColumn(abcd...), names: abcd},
	"index and name": {content: ",name,x,y\n" + withColumn("0,a", "1,b", "2,c", "3,d"), names: abcd},
	"classes":        {content: "kind,x,y\n" + withColumn("p", "p", "q", "q"), summary: "4 points, 2 columns, ignored: kind"},
	"two classes":    {content: "sex,site,x,y\n" + withColumn("m,p", "f,p", "m,q", "f,q")},
	"years":          {content: "country,1990,2000\n" + withColumn(abcd...), options: input.Options{Header: input.WithHeader}, names: abcd},
	"chosen":         {content: "t,x,y\n" + withColumn("9", "7", "8", "2"), options: input.Options{Columns: []string{"X", "3"}}, summary: "4 points, 2 columns, ignored: t"},
	"range":          {content: withColumn("9.5", "7", "8", "2"), options: input.Options{Columns: []string{"2-3"}}},
	"left out":       {content: "t,x,y\n" + withColumn("9", "7", "8", "2"), options: input.Options{Columns: []string{"-t"}}},
	"name column":    {content: "t,x,y\n" + withColumn("9", "7", "8", "2"), options: input.Options{NameColumn: "t"}, names: []string{"9", "7", "8", "2"}},
	"dropped":        {content: "x,y\nNA,1\n" + plane + "2,\n", options: input.Options{DropMissing: true}, names: []string{"2", "3", "4", "5"}},
	"word2vec":       {content: "4 2\n" + ", 0.5 1.5 \n\" 3.5 5.5 \n# -2.5 7.25 \n. . . 8.5 0.25 \n", names: []string{",", `"`, "#", ". . ."}},
	"node2vec":       {content: "4 2\n" + strings.ReplaceAll(withColumn("7", "3", "1", "2"), ",", " "), names: []string{"7", "3", "1", "2"}},
}

func TestPointSpellings(t *testing.T) {
	for name, c := range pointSpellings {
		t.Run(name, func(t *testing.T) {
			d := mustRead(t, c.content, c.options)
			assert.Equal(t, []float64{0.5, 1.5, 3.5, 5.5, -2.5, 7.25, 8.5, 0.25}, coordinates(d))
			assert.Equal(t, c.names, d.Names())
			assert.Equal(t, 5.0, distances(t, d)[0][1])
			if c.summary != "" {
				assert.Equal(t, c.summary, d.Summary())
			}
		})
	}
}

func TestTablesThatArePoints(t *testing.T) {
	for content, n := range map[string]int{
		"gene1,gene2\n10,200\n35,70\n8,91\n":               3,
		"1.5\n2\n7\n":                                      3,
		"5\n2\n7\n9\n":                                     4,
		"x,y\n1,2\n2,3\n3,1\n1,3\n":                        4,
		"height,weight\n170,60\n180,80\n165,55\n":          3,
		"p,q,r\n1.5,2,3\n7,5,6\n0.5,9,8\n":                 3,
		"c,1990,2000,2010\na,1.5,2.5,3.5\nb,2.5,1.5,0.5\n": 2,
	} {
		d := mustRead(t, content, input.Options{})
		assert.Equal(t, input.Points, d.Kind(), content)
		assert.Equal(t, n, d.Len(), content)
	}
}

func TestPointFaults(t *testing.T) {
	for name, c := range map[string]struct {
		content string
		options input.Options
		cause   error
		parts   []string
	}{
		"missing":           {"n,x,y\n" + withColumn(abcd...) + "e,1,NA\n", input.Options{}, input.ErrMissing, []string{`"e" (line 6, y)`, "--drop-missing"}},
		"infinite":          {plane + "1,Inf\n", input.Options{}, pald.ErrInfinite, []string{"line 5, column 2"}},
		"text":              {"x,y\nabout 2,1\n" + plane, input.Options{}, input.ErrFormat, []string{"line 2, column 1", `"about 2"`}},
		"text, first row":   {"0.1,oops\n" + plane, input.Options{}, input.ErrAmbiguous, []string{"--header"}},
		"spreadsheet error": {"x,y\n" + plane + "#DIV/0!,1\n", input.Options{}, input.ErrFormat, []string{"line 6, column 1"}},
		"short row":         {"x,y\n" + plane + "4", input.Options{}, input.ErrTruncated, []string{"line 6"}},
		"long row":          {"x,y\n" + plane + "4,5,6\n", input.Options{}, input.ErrFormat, []string{"line 6"}},
		"duplicates":        {withColumn(abcd...) + "a,1,1\n", input.Options{}, input.ErrDuplicate, []string{"lines 1 and 5", "--name-column none"}},
		"no such column":    {"x,y\n" + plane, input.Options{Columns: []string{"z"}}, pald.ErrOption, []string{"x, y"}},
		"one point":         {"x,y\n1.5,2\n", input.Options{}, pald.ErrTooFewPoints, nil},
		"years or counts":   {"c,1990,2000,2010\na,1,5,3\nb,2,9,0\n", input.Options{}, input.ErrAmbiguous, []string{"--header"}},
		"words claimed":     {"4000000000 2\na 1 2\nb 3 4\n", input.Options{}, input.ErrTruncated, []string{"claims 4000000000"}},
		"short vector":      {"2 2\na 1 2\nb 3", input.Options{}, input.ErrTruncated, []string{"line 3", `"b"`}},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := read(t, c.content, c.options)
			assert.NotEmpty(t, refused(t, err, c.cause, c.parts...).Advice)
		})
	}
}

func TestOnlyTakesAListOrAText(t *testing.T) {
	const words = "7 2\nthe 1 2\nThe 2 3\nend 3 4\nYork 4 5\nof 5 6\n, 6 7\nbroken 1\n"
	for list, want := range map[string][]string{
		"end\nThe\n,\n":           {"The", "end", ","},
		"Of Mice--the \"end\".\n": {"the", "end", "of"},
	} {
		d := mustRead(t, words, input.Options{OnlyFile: write(t, "only.txt", list)})
		assert.Equal(t, want, d.Names())
	}
	d := mustRead(t, withColumn("New York", "York", "Rome", "Oslo"), input.Options{OnlyFile: write(t, "only.txt", "New York\n"), Only: []string{"Oslo"}})
	assert.Equal(t, []string{"New York", "Oslo"}, d.Names())
}

func TestScaleAndMetric(t *testing.T) {
	d := mustRead(t, "x,y\n1,10\n2,20\n3,30\n", input.Options{Scale: true, Metric: distance.Manhattan})
	assert.Equal(t, []float64{0, 2, 4}, distances(t, d)[0])
	assert.Equal(t, "3 points, 2 columns, scaled, manhattan distance", d.Summary())

	d = mustRead(t, withColumn(abcd...)+"zero,0,0\n", input.Options{Metric: distance.Cosine})
	_, err := d.Distances(t.Context())
	assert.Equal(t, []string{"zero"}, refused(t, err, distance.ErrZeroVector, "line 5").Points)
}

func TestPointsAreComputedOnDemandWhenMemoryIsShort(t *testing.T) {
	content := strings.Repeat(plane, 10)
	stored, lean := mustRead(t, content, input.Options{}), mustRead(t, content, input.Options{Memory: 1000})
	require.EqualValues(t, 4*40*40, stored.Bytes())
	assert.EqualValues(t, 8*40*2, lean.Bytes())
	assert.Equal(t, distances(t, stored), distances(t, lean))
}
