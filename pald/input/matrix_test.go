package input_test

import (
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/input"
)

func utf16LE(s string) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(s)) {
		b = append(b, byte(unit), byte(unit>>8))
	}
	return string(b)
}

func respell(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(fourCSV) }

// namedMatrices all spell four, with the names abcd.
var namedMatrices = map[string]string{
	"pandas":               fourCSV,
	"corner":               "snp-dists 0.8.2\ta\tb\tc\td\n" + respell(",a,b,c,d\n", "", ",", "\t"),
	"mash table":           "#query" + respell(",", "\t"),
	"no corner":            fourCSV[1:],
	"write.table":          "\"a\" \"b\" \"c\" \"d\"\n\"a\" 0 1.5 2 3\n\"b\" 1.5 0 4 5.25\n\"c\" 2 4 0 6\n\"d\" 3 5.25 6 0\n",
	"printed":              "     a    b c    d\na  0.0 1.50 2 3.00\nb  1.5 0.00 4 5.25\nc  2.0 4.00 0 6.00\nd  3.0 5.25 6 0.00\n",
	"header only":          "a,b,c,d\n0,1.5,2,3\n1.5,0,4,5.25\n2,4,0,6\n3,5.25,6,0\n",
	"savetxt header":       "# a b c d\n0 1.5 2 3\n1.5 0 4 5.25\n2 4 0 6\n3 5.25 6 0\n",
	"rows only":            respell(",a,b,c,d\n", ""),
	"numbered rows":        ",a,b,c,d\n0,0,1.5,2,3\n1,1.5,0,4,5.25\n2,2,4,0,6\n3,3,5.25,6,0\n",
	"numbered columns":     respell(",a,b,c,d", ",V1,V2,V3,V4"),
	"index name":           "id" + fourCSV,
	"other order":          ",d,a,c,b\na,3,0,2,1.5\nb,5.25,1.5,4,0\nc,6,2,0,4\nd,0,3,6,5.25\n",
	"names last":           "a,b,c,d,\n0,1.5,2,3,a\n1.5,0,4,5.25,b\n2,4,0,6,c\n3,5.25,6,0,d\n",
	"group column":         ",group,a,b,c,d\na,x,0,1.5,2,3\nb,x,1.5,0,4,5.25\nc,y,2,4,0,6\nd,y,3,5.25,6,0\n",
	"decimal commas":       respell(",", ";", ".", ","),
	"quoted commas":        respell("1.5", `"1,5"`, "5.25", `"5,25"`),
	"spaces and commas":    "a 0 1,5 2 3\nb 1,5 0 4 5,25\nc 2 4 0 6\nd 3 5,25 6 0\n",
	"BOM and CRLF":         "\ufeff" + respell("\n", "\r\n"),
	"bare CR":              respell("\n", "\r"),
	"UTF-16":               utf16LE("\ufeff" + fourCSV),
	"UTF-16 unmarked":      utf16LE(fourCSV),
	"titles":               "Distances in km,,,,\nRows:,4,,,\n,,,,\n" + fourCSV + ",,,,\n",
	"count above":          "4\n" + fourCSV,
	"comments":             "# made today\n" + respell("c,2", "\n# half way\nc,2"),
	"sep line":             "sep=;\n" + respell(",", ";"),
	"trailing delimiter":   respell("\n", ",\n"),
	"dashes on diagonal":   respell(",0", ",-"),
	"lower ragged":         "a\nb,1.5\nc,2,4\nd,3,5.25,6\n",
	"lower with diagonal":  ",a,b,c,d\na,0\nb,1.5,0\nc,2,4,0\nd,3,5.25,6,0\n",
	"lower blank":          ",a,b,c,d\na,,,,\nb,1.5,,,\nc,2,4,,\nd,3,5.25,6,\n",
	"lower NA":             ",a,b,c,d\na,NA,NA,NA,NA\nb,1.5,NA,NA,NA\nc,2,4,NA,NA\nd,3,5.25,6,NA\n",
	"lower zeros":          ",a,b,c,d\na,0,0,0,0\nb,1.5,0,0,0\nc,2,4,0,0\nd,3,5.25,6,0\n",
	"lower as R prints":    "  a b c\nb 1.5\nc 2 4\nd 3 5.25 6\n",
	"upper blank":          ",a,b,c,d\na,,1.5,2,3\nb,,,4,5.25\nc,,,,6\nd,,,,\n",
	"upper with diagonal":  ",a,b,c,d\na,0,1.5,2,3\nb,,0,4,5.25\nc,,,0,6\nd,,,,0\n",
	"upper ragged":         "a,1.5,2,3\nb,4,5.25\nc,6\nd\n",
	"upper trimmed":        ",b,c,d\na,1.5,2,3\nb,,4,5.25\nc,,,6\n",
	"PHYLIP":               " 4\na 0 1.5 2 3\nb 1.5 0 4 5.25\nc 2 4 0 6\nd 3 5.25 6 0\n",
	"PHYLIP wrapped":       "4\na 0 1.5\n 2 3\nb 1.5 0\n 4 5.25\nc 2 4\n 0 6\nd 3 5.25\n 6 0\n",
	"PHYLIP lower":         "4\na\nb 1.5\nc 2 4\nd 3 5.25\n 6\n",
	"PHYLIP with diagonal": "4\na 0\nb 1.5 0\nc 2 4 0\nd 3 5.25 6 0\n",
	"PHYLIP upper":         "4\na 1.5 2 3\nb 4 5.25\nc 6\nd\n",
}

var unnamedMatrices = map[string]string{
	"plain":               "0,1.5,2,3\n1.5,0,4,5.25\n2,4,0,6\n3,5.25,6,0\n",
	"pandas, no index":    "0,1,2,3\n0.0,1.5,2.0,3.0\n1.5,0.0,4.0,5.25\n2.0,4.0,0.0,6.0\n3.0,5.25,6.0,0.0\n",
	"R, no row names":     "\"1\",\"2\",\"3\",\"4\"\n0,1.5,2,3\n1.5,0,4,5.25\n2,4,0,6\n3,5.25,6,0\n",
	"PLINK triangle":      "1.5\n2\t4\n3\t5.25\t6\n",
	"lower with diagonal": "0\n1.5 0\n2 4 0\n3 5.25 6 0\n",
	"lower blank":         ",,,\n1.5,,,\n2,4,,\n3,5.25,6,\n",
	"lower NA":            "NA,NA,NA,NA\n1.5,NA,NA,NA\n2,4,NA,NA\n3,5.25,6,NA\n",
	"upper ragged":        "1.5 2 3\n4 5.25\n6\n",
	"upper with diagonal": "0 1.5 2 3\n0 4 5.25\n0 6\n0\n",
	"upper blank":         ",1.5,2,3\n,,4,5.25\n,,,6\n,,,\n",
	"Matrix Market":       "%%MatrixMarket matrix array real symmetric\n4 4\n0\n1.5\n2\n3\n0\n4\n5.25\n0\n6\n0\n",
}

func TestMatrixSpellings(t *testing.T) {
	run := func(spellings map[string]string, names []string) {
		for name, content := range spellings {
			t.Run(name, func(t *testing.T) {
				d := mustRead(t, content, input.Options{})
				assert.Equal(t, input.Matrix, d.Kind())
				assert.Equal(t, names, d.Names())
				assert.Equal(t, four, distances(t, d))
			})
		}
	}
	run(namedMatrices, abcd)
	run(unnamedMatrices, nil)
}

func TestStreamsInAnyPieces(t *testing.T) {
	for _, content := range []string{respell("\n", "\r\n"), gzipped(t, fourCSV), utf16LE("\ufeff" + fourCSV)} {
		d, err := input.Read(t.Context(), iotest.OneByteReader(strings.NewReader(content)), "-", input.Options{})
		require.NoError(t, err)
		assert.Equal(t, four, distances(t, d))
	}
}

func TestNamesStayText(t *testing.T) {
	for content, want := range map[string][]string{
		",0101,NA,1e5\n0101,0,1,2\nNA,1,0,3\n1e5,2,3,0\n":                    {"0101", "NA", "1e5"},
		"id,7,5,9\n7,0,1,2\n5,1,0,3\n9,2,3,0\n":                              {"7", "5", "9"},
		"7,5,9\n7,0,1,2\n5,1,0,3\n9,2,3,0\n":                                 {"7", "5", "9"},
		"7,0,1,2\n5,1,0,3\n9,2,3,0\n":                                        {"7", "5", "9"},
		",X01.a,X2,b\n01-a,0,1,2\n2,1,0,3\nb,2,3,0\n":                        {"01-a", "2", "b"},
		",#1,#2,c\n#1,0,1,2\n#2,1,0,3\nc,2,3,0\n":                            {"#1", "#2", "c"},
		",#1,#2,#3\n#1,0,1,2\n#2,1,0,3\n#3,2,3,0\n":                          {"#1", "#2", "#3"},
		"\"x, y\",0,1,2\n\"say \"\"hi\"\"\",1,0,3\n\"two\nlines\",2,3,0\n":   {"x, y", `say "hi"`, "two lines"},
		"k;p,0,1,2\nk;q,1,0,3\nk;r,2,3,0\n":                                  {"k;p", "k;q", "k;r"},
		"S\xe3o,0,1,2\nb,1,0,3\nc,2,3,0\n":                                   {"São", "b", "c"},
		"3\nSeq 1      0 1 2\nSeq 2      1 0 3\nabcdefghij2 3 0\n":           {"Seq 1", "Seq 2", "abcdefghij"},
		"3\nHomo sapiens 0 1 2\nPan troglodytes 1 0 3\nPongo abelii 2 3 0\n": {"Homo sapiens", "Pan troglodytes", "Pongo abelii"},
		"3\n10 0 1 2\n20 1 0 3\n30 2 3 0\n":                                  {"10", "20", "30"},
		"\t3\nsample 1\nsample 2\t1\nsample 3\t2\t3\n":                       {"sample 1", "sample 2", "sample 3"},
		"3\na,x;1       0 1 2\nb,y;2       1 0 3\nc,z;3       2 3 0\n":       {"a,x;1", "b,y;2", "c,z;3"},
	} {
		t.Run(want[0], func(t *testing.T) {
			d := mustRead(t, content, input.Options{})
			assert.Equal(t, want, d.Names())
			assert.Equal(t, [][]float64{{0, 1, 2}, {1, 0, 3}, {2, 3, 0}}, distances(t, d))
		})
	}
}

func TestMatrixFaults(t *testing.T) {
	for name, c := range map[string]struct {
		content string
		cause   error
		parts   []string
	}{
		"empty":             {"", input.ErrFormat, []string{"no rows"}},
		"typo":              {respell("b,1.5", "b,15"), pald.ErrAsymmetric, []string{`"a" and "b" (1.5 against 15)`, "line 2, column 3", "--asymmetric", "--symmetrize"}},
		"unnamed typo":      {"0,1,2\n9,0,3\n7,8,0\n", pald.ErrAsymmetric, []string{"point 1 and point 2"}},
		"counts off by one": {"0,1000001\n1000002,0\n", pald.ErrAsymmetric, nil},
		"one NaN":           {respell("b,1.5", "b,NaN"), input.ErrMissing, []string{"line 3, column 2", `"b" and "a"`, "--symmetrize"}},
		"both NA":           {respell("5.25", "NA"), input.ErrMissing, []string{"--missing inf"}},
		"negative":          {respell("1.5", "-1.5"), pald.ErrNegative, []string{"line 2, column 3"}},
		"diagonal":          {respell("4,0,6", "4,0.1,6"), pald.ErrDiagonal, []string{`"c"`, "line 4, column 4"}},
		"similarity":        {respell(",0", ",9"), input.ErrSimilarity, []string{"--similarity"}},
		"text":              {respell("4,0,6", "4,0,#DIV/0!"), input.ErrFormat, []string{"line 4, column 5", "#DIV/0!"}},
		"duplicates":        {respell("c", "a"), input.ErrDuplicate, []string{`"a" (lines 2 and 4)`}},
		"rows cut off":      {respell("d,3,5.25,6,0\n", ""), input.ErrTruncated, []string{"4 columns but only 3 rows"}},
		"row cut off":       {strings.TrimSuffix(fourCSV, ",0\n"), input.ErrTruncated, []string{"line 5"}},
		"unnamed cut off":   {"0,1.5,2,3\n1.5,0,4,5.25\n2,4,0,6\n", input.ErrTruncated, []string{"--kind points"}},
		"triangle cut off":  {"a\nb,1.5\nc,2,4\nd,3,5.25\n", input.ErrTruncated, []string{"line 4"}},
		"extra cell":        {respell("4,0,6", "4,0,6,7"), input.ErrFormat, []string{"line 4"}},
		"other names":       {respell(",a,b,c,d", ",b,a,c,e"), input.ErrFormat, []string{"no column for: d"}},
		"square of points":  {"1.5,2,3\n7,5,6\n0.5,9,8\n", input.ErrAmbiguous, []string{"--kind points"}},
		"adjacency":         {"0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n", input.ErrAmbiguous, []string{"--kind graph"}},
		"thousands points":  {"a;0;1.234\nb;1.234;0\n", input.ErrAmbiguous, []string{"the point in", "--decimal"}},
		"thousands":         {"a\t0\t1,234\nb\t1,234\t0\n", input.ErrAmbiguous, []string{"--decimal"}},
		"open quote":        {respell("c,2", "\"c,2"), input.ErrFormat, []string{"line 4", "quote"}},
		"PHYLIP claim":      {"2000000000\na 0 1\nb 1 0\n", input.ErrTruncated, []string{"2000000000"}},
		"PHYLIP cut off":    {"4\na\nb 1.5\nc 2 4\n", input.ErrTruncated, []string{"3 complete rows"}},
		"PHYLIP twice":      {"2\na 0 1\nb 1 0\n2\na 0 1\nb 1 0\n", input.ErrFormat, []string{"line 4", "one matrix"}},
		"binary":            {strings.Repeat("\x01\x02\x03x", 99), input.ErrFormat, []string{"binary"}},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := read(t, c.content, input.Options{})
			assert.NotEmpty(t, refused(t, err, c.cause, c.parts...).Advice)
		})
	}
}

func TestMatrixMends(t *testing.T) {
	for name, c := range map[string]struct {
		content string
		options input.Options
		want    [2]float64 // entries [0, 1] and [1, 0]
		note    string
	}{
		"rounding":      {respell("b,1.5", "b,1.5000000000000004"), input.Options{}, [2]float64{1.5000000000000002, 1.5000000000000002}, "averaged"},
		"last digit":    {"0,312.5\n312.6,0\n", input.Options{}, [2]float64{312.55, 312.55}, "averaged"},
		"diagonal":      {respell("a,0", "a,-2e-16"), input.Options{}, [2]float64{1.5, 1.5}, "diagonal"},
		"below zero":    {respell("1.5", "-1e-16"), input.Options{}, [2]float64{0, 0}, "became 0"},
		"asymmetric":    {respell("b,1.5", "b,15"), input.Options{Asymmetric: true}, [2]float64{1.5, 15}, ""},
		"mean":          {respell("b,1.5", "b,15"), input.Options{Symmetrize: input.Mean}, [2]float64{8.25, 8.25}, "1 pair"},
		"max":           {respell("b,1.5", "b,15"), input.Options{Symmetrize: input.Max}, [2]float64{15, 15}, "1 pair"},
		"other side":    {respell("b,1.5", "b,"), input.Options{Symmetrize: input.Min}, [2]float64{1.5, 1.5}, "one way"},
		"missing":       {respell("1.5", "NA"), input.Options{MissingIsInf: true}, [2]float64{inf, inf}, "+Inf"},
		"similarity":    {"1,0.25\n0.25,1\n", input.Options{Similarity: true}, [2]float64{0.75, 0.75}, "1 - s"},
		"similar lower": {"100\n75,100\n50,60,100\n", input.Options{Similarity: true}, [2]float64{25, 25}, "100 - s"},
		"not rounded":   {respell("1.5", "0.12345678901234568"), input.Options{}, [2]float64{0.12345678901234568, 0.12345678901234568}, ""},
		"rounded":       {respell("1.5", "0.12345"), input.Options{Digits: 2}, [2]float64{0.12, 0.12}, ""},
		"thousands":     {"a\t0\t1,234\nb\t1,234\t0\n", input.Options{Decimal: '.'}, [2]float64{1234, 1234}, ""},
		"grouped":       {"a;0;1.234,5\nb;1.234,5;0\n", input.Options{}, [2]float64{1234.5, 1234.5}, ""},
	} {
		t.Run(name, func(t *testing.T) {
			d := mustRead(t, c.content, c.options)
			m := distances(t, d)
			assert.Equal(t, c.want, [2]float64{m[0][1], m[1][0]})
			assert.Zero(t, m[0][0])
			assert.Contains(t, notes(d), c.note)
			assert.Equal(t, c.note == "", notes(d) == "")
		})
	}
}

func TestNamesFile(t *testing.T) {
	for name, content := range map[string]string{
		"list.txt":   "a\nb\nc\nd",
		"r.csv":      "\"\",\"x\"\n\"1\",\"a\"\n\"2\",\"b\"\n\"3\",\"c\"\n\"4\",\"d\"\n",
		"heading":    "sample_id\na\nb\nc\nd\n",
		"line.csv":   "a,b,c,d\n",
		"plink.id":   "#FID IID\nf a\nf b\ng c\ng d\n",
		"groups.tsv": "a\tx\nb\tx\nc\ty\nd\ty\n",
	} {
		d := mustRead(t, unnamedMatrices["plain"], input.Options{NamesFile: write(t, name, content)})
		assert.Equal(t, abcd, d.Names(), name)
	}
	path := write(t, "five.txt", "a\nb\nc\nd\ne\n")
	_, err := read(t, fourCSV, input.Options{NamesFile: path})
	assert.Equal(t, path, refused(t, err, input.ErrFormat, "5 names for 4 points").File)
}

func TestOnlyAndNoNamesOnMatrix(t *testing.T) {
	d := mustRead(t, fourCSV, input.Options{Only: []string{"d", "b", "z"}})
	assert.Equal(t, []string{"b", "d"}, d.Names())
	assert.Equal(t, [][]float64{{0, 5.25}, {5.25, 0}}, distances(t, d))
	assert.Contains(t, notes(d), `"z"`)

	d = mustRead(t, respell("c", "a"), input.Options{NameColumn: input.NoNames})
	assert.Nil(t, d.Names())
	assert.Equal(t, four, distances(t, d))
}

func TestOptionsThatDoNotApply(t *testing.T) {
	for flag, o := range map[string]input.Options{"--scale": {Scale: true}, "--sheet": {Sheet: "1"}, "--columns": {Columns: []string{"1"}}} {
		_, err := read(t, fourCSV, o)
		assert.Equal(t, "file", refused(t, err, pald.ErrOption, flag).File)
	}
}
