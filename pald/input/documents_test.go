package input_test

import (
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/input"
)

const fourRows = `[[1.5,2,-3],[0.25,4,1],[8,-1,2.5],[3,3,0.5]]`

var jsonPoints = map[string]string{
	"lines": `{"id":"a","n":7,"e":[1.5,2,-3]}
		{"e":[0.25,4,1],"id":"b","tags":["x"]}

		{"id":"c","e":[8,-1,2.5],"more":{"NaN":"\"Infinity"}}
		{"id":"d","e":[3,3,5e-1]}`,
	"records":       `[{"id":"a","x":1.5,"y":2,"z":-3},{"id":"b","x":0.25,"y":4,"z":1},{"id":"c","x":8,"y":-1,"z":2.5},{"id":"d","z":0.5,"x":3,"y":3}]`,
	"names":         `{"a":[1.5,2,-3],"b":[0.25,4,1],"c":[8,-1,2.5],"d":[3,3,0.5]}`,
	"a name a line": `{"a":[1.5,2,-3]} {"b":[0.25,4,1]} {"c":[8,-1,2.5]} {"d":[3,3,0.5]}`,
	"pasted":        "```json\n// it's \"so\n" + `{"a":["1.5",2,-3],"b":[0.25,4,1],"c":[8,-1,2.5],"d":[3,3,0.5]}` + "\n```",
	"tuples":        `[["a",[1.5,2,-3]],["b",[0.25,4,1]],["c",[8,-1,2.5]],["d",[3,3,0.5]]]`,
	"headed":        `[["name","x","y","z"],["a",1.5,2,-3],["b",0.25,4,1],["c",8,-1,2.5],["d",3,3,0.5]]`,
	"parallel":      `{"model":"m","ids":["a","b","c","d"],"documents":[null,null,null,null],"embeddings":` + fourRows + `}`,
	"wrapped":       `{"usage":{"n":1},"data":[{"k":"a","v":[1.5,2,-3]},{"k":"b","v":[0.25,4,1]},{"k":"c","v":[8,-1,2.5]},{"k":"d","v":[3,3,0.5]}]}`,
	"split":         "\ufeff" + `{"columns":["p","q","r"],"index":["a","b","c","d"],"data":` + fourRows + `}`,
	"index":         `{"a":{"x":1.5,"y":2,"z":-3},"b":{"x":0.25,"y":4,"z":1},"c":{"x":8,"y":-1,"z":2.5},"d":{"x":3,"y":3,"z":0.5}}`,
	"columns":       `{"k":{"0":"a","1":"b","2":"c","3":"d"},"p":{"0":1.5,"1":0.25,"2":8,"3":3},"q":{"3":3,"0":2,"1":4,"2":-1},"r":{"0":-3,"1":1,"2":2.5,"3":0.5}}`,
	"lists":         `{"k":["a","b","c","d"],"p":[1.5,0.25,8,3],"q":[2,4,-1,3],"r":[-3,1,2.5,0.5]}`,
}

var jsonDistances = map[string]string{
	"rows":      `[[0,1.5,2,3],[1.5,0,4,5.25],[2,4,0,6],[3,5.25,6,0]]`,
	"triangle":  `[[0],[1.5,0],[2,4,0],[3,5.25,6,0]]`,
	"condensed": `[1.5,2,3,4,5.25,6]`,
	"labelled":  `{"labels":["a","b","c","d"],"matrix":[[0,1.5,2,3],[1.5,0,4,5.25],[2,4,0,6],[3,5.25,6,0]]}`,
	"nested":    `{"a":{"b":1.5,"c":2,"d":3},"b":{"a":1.5,"c":4,"d":5.25},"c":{"a":2,"b":4,"d":6},"d":{"a":3,"b":5.25,"c":6}}`,
	"pairs":     `[["a","b",1.5],["a","c",2],["a","d",3],["b","c",4],["b","d",5.25],["c","d",6]]`,
}

func TestJSON(t *testing.T) {
	for name, content := range jsonPoints {
		d, err := input.Read(t.Context(), iotest.OneByteReader(strings.NewReader(content)), "file", input.Options{})
		require.NoError(t, err, name)
		assert.Equal(t, abcd, d.Names(), name)
		assert.Equal(t, fourPoints, coordinates(d), name)
	}
	for name, content := range jsonDistances {
		assert.Equal(t, four, distances(t, mustRead(t, content, input.Options{})), name)
	}
	for pad := 4080; pad < 4100; pad++ { // so that the word lies across the end of a buffer
		python := "[[0," + strings.Repeat(" ", pad) + "Infinity, 2], [Infinity, 0, NaN], [2, 3, 0]]"
		assert.Equal(t, [][]float64{{0, inf, 2}, {inf, 0, 3}, {2, 3, 0}}, distances(t, mustRead(t, python, input.Options{Symmetrize: input.Min})))
	}
}

func TestJSONInDoubt(t *testing.T) {
	const either = `{"p":{"a":1.5,"b":2.5,"c":1},"q":{"a":3,"b":4.5,"c":9}}`
	_, err := read(t, either, input.Options{})
	_ = refused(t, err, input.ErrAmbiguous, "--kind points", "--transpose")
	assert.Equal(t, []string{"p", "q"}, mustRead(t, either, input.Options{Kind: input.Points}).Names())
	assert.Equal(t, abcd[:3], mustRead(t, either, input.Options{Transpose: true}).Names())

	assert.Contains(t, notes(mustRead(t, `{"p":[1.5,2,3],"q":[4,5.5,7]}`, input.Options{})), "--transpose")
	assert.Equal(t, 3, mustRead(t, `{"x":[1.5,2,3],"y":[4,5.5,7]}`, input.Options{}).Len())

	two := `{"train":` + fourRows + `,"test":[[1,2.5],[3,4]]}`
	_, err = read(t, two, input.Options{})
	_ = refused(t, err, input.ErrAmbiguous, `"train", "test"`, "--sheet")
	assert.Equal(t, fourPoints, coordinates(mustRead(t, two, input.Options{Sheet: "train"})))
}

const pathGraphML = `<?xml version="1.0" encoding="ISO-8859-1"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="v" for="node" attr.name="name"/><key id="d0" for="edge" attr.name="km"><default>2</default></key><key id="d1" for="edge" attr.name="km"/>
<graph edgedefault="undirected">
<edge source="n0" target="n1"><data key="d1"> 0.5 </data></edge>
<node id="n0"><data key="v">a</data></node><node id="n1"><data key="v">b</data></node><node id="n2"><data key="v">&#99;</data></node><node id="n3"><data key="v">d</data></node>
<edge source="n2" target="n1"/>
</graph></graphml>`

var paths = []string{
	pathGraphML,
	`{"directed":false,"graph":{},"nodes":[{"id":"a"},{"id":"b"},{"id":"c"},{"id":"d"}],"edges":[{"km":0.5,"source":"a","target":"b"},{"source":"c","target":"b","km":2}]}`,
	`{"links":[{"source":0,"target":1,"km":0.5},{"source":2,"target":1,"km":2}],"nodes":[{"name":"a"},{"name":"b"},{"name":"c"},{"name":"d"}]}`,
}

func TestNodesAndEdges(t *testing.T) {
	for _, content := range paths {
		d := mustRead(t, content, input.Options{})
		assert.Equal(t, abcd, d.Names())
		assert.Equal(t, []float64{0, 1, 2, inf}, distances(t, d)[0])
		assert.Equal(t, []float64{0, 0.5, 2.5, inf}, distances(t, mustRead(t, content, input.Options{WeightColumn: "km"}))[0])
		_, err := read(t, content, input.Options{WeightColumn: "weight"})
		_ = refused(t, err, pald.ErrOption, "one of: km")
		assert.Contains(t, notes(mustRead(t, strings.ReplaceAll(content, "km", "weight"), input.Options{})), "--weight-column")
	}
}

func TestFaultsOfDocuments(t *testing.T) {
	graphML := func(old, replacement string) string { return strings.Replace(pathGraphML, old, replacement, 1) }
	for _, c := range []struct {
		content string
		cause   error
		line    int
		says    string
	}{
		{"{\"a\": [1,\n\n 2],\n \"b\": [3 4]}", input.ErrFormat, 4, "malformed"},
		{"{\"e\": [1.5, 2]}\n{\"e\": [1.5,", input.ErrTruncated, 2, "ends early"},
		{"{\"e\": [1.5, 2]}\n\n{\"e\": [1.5]}\n", input.ErrFormat, 3, "1 number in e, not 2"},
		{`[{"p":[1.5,2],"q":[1.5,2]},{"p":[3,4],"q":[5,6]}]`, input.ErrAmbiguous, 0, "p, q"},
		{`[{"x":1,"x":2},{"x":3}]`, input.ErrDuplicate, 1, "twice"},
		{`{"0":[1,2],"1":[0,2],"2":[0,1]}`, input.ErrAmbiguous, 0, "neighbours"},
		{`[{"v":{"indices":[1],"values":[2.5]}},{"v":{"indices":[7],"values":[1.5]}}]`, input.ErrFormat, 0, "sparse"},
		{`[{"e":[1.5,2,3]},{"e":[1.5,2,"x"]}]`, input.ErrFormat, 1, `"x" is not a number`},
		{"[[" + strings.Repeat("1,", 1<<18) + "1]]", input.ErrTooLarge, 0, "--memory"},
		{`[[1,2],{"x":1}]`, input.ErrFormat, 0, "item 2"},
		{`{"name":"x"}`, input.ErrFormat, 0, "no table"},
		{strings.Repeat(`{"a":`, 100), input.ErrFormat, 1, "nested"},
		{`[{"a":"` + strings.Repeat("x", 1<<20) + `"}]`, input.ErrTooLarge, 0, "--memory"},
		{"[" + strings.Repeat("[1],", 1<<15) + "[1]]", input.ErrTooLarge, 0, "--memory"},
		{pathGraphML[:len(pathGraphML)-9], input.ErrTruncated, 8, "ends early"},
		{graphML(`"n2" target`, `"n9" target`), input.ErrMissing, 7, `"n9"`},
		{graphML(`id="n3"`, `id="n0"`), input.ErrDuplicate, 6, `"n0"`},
		{graphML(`<edge source="n2"`, `<hyperedge/><edge source="n2"`), input.ErrFormat, 7, "hyperedge"},
		{graphML(`</graph>`, `</graph><graph/>`), input.ErrFormat, 8, "second graph"},
		{graphML(`&#99;`, strings.Repeat("x", 1<<20)), input.ErrTooLarge, 0, "--memory"},
	} {
		_, err := read(t, c.content, input.Options{Memory: 1 << 20})
		assert.Equal(t, c.line, refused(t, err, c.cause, c.says).Line, c.says)
	}
}

func FuzzJSON(f *testing.F) {
	fuzz(f, slices.Concat(slices.Sorted(maps.Values(jsonPoints)), slices.Sorted(maps.Values(jsonDistances)), paths[1:])...)
}

func FuzzGraphML(f *testing.F) { fuzz(f, pathGraphML, strings.ReplaceAll(pathGraphML, "km", "3")) }
