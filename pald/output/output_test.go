package output

import (
	"bytes"
	"encoding/binary"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/pald"
)

var awkward = []string{"", "a,b", `say "hi"`, "two\nlines", "tab\there", " padded ", "0101", "NA", "<b>&amp;", "é漢", "#1", "a;b", `back\slash`}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, write(&out))
	return out.String()
}

// stored has the optional methods of a result, and fails if one that would copy is called.
type stored[T float32 | float64] struct {
	pald.View
	data []T
}

func newStored[T float32 | float64](n int, data ...T) stored[T] {
	return stored[T]{pald.Dense(data, n), data}
}

func (s stored[T]) Single() bool       { _, ok := any(s.data).([]float32); return ok }
func (s stored[T]) Float32() []float32 { return any(s.data).([]float32) }
func (s stored[T]) Float64() []float64 { return any(s.data).([]float64) }

func (s stored[T]) FillRow(i, j int, dst []float64) {
	for k := range dst {
		dst[k] = s.At(i, j+k)
	}
}

// topRow is the first row of a matrix.
type topRow struct{ pald.Matrix }

func (m topRow) Dims() (rows, cols int) { _, cols = m.Matrix.Dims(); return 1, cols }

func TestMatrixAsText(t *testing.T) {
	single := newStored[float32](2, 0.1, 0, 2.5e-7, 0.25)
	names := []string{"x", "y"}
	for want, write := range map[string]func(io.Writer) error{
		"point,1,2\n1,0.1,0\n2,2.5e-07,0.25\n": func(w io.Writer) error { return Cohesion(w, single, Options{}) },
		"point\tx\ty\ny\t2.5e-07\t0.25\n":      func(w io.Writer) error { return Rows(w, single, []int{1}, Options{Format: TSV, Names: names}) },
		"point,1,2\n":                          func(w io.Writer) error { return Rows(w, single, nil, Options{}) },
		"point,x,y\nz,0.10000000149011612,0\n": func(w io.Writer) error {
			return Cohesion(w, topRow{single}, Options{Names: names, RowNames: []string{"z"}})
		},
		`{"rows":["x","y"],` + "\n" + `"columns":["x","y"],` + "\n" + `"cohesion":[` + "\n[0.1,0],\n[2.5e-07,0.25]\n]}\n": func(w io.Writer) error {
			return Cohesion(w, single, Options{Format: JSON, Names: names})
		},
	} {
		assert.Equal(t, want, written(t, write))
	}
}

func TestNPY(t *testing.T) {
	single, double := newStored[float32](2, 1, 2, 3, 0.1), newStored(2, 1, 2, 3, 0.1)
	file := func(rows int, isSingle bool, data any) string {
		all, err := binary.Append(NPYHeader(rows, 2, isSingle), binary.LittleEndian, data)
		require.NoError(t, err)
		return string(all)
	}
	npy := func(m pald.Matrix, narrow bool) string {
		return written(t, func(w io.Writer) error { return Cohesion(w, m, Options{Format: NPY, Single: narrow}) })
	}
	assert.Equal(t, file(2, true, single.data), npy(single, false))
	assert.Equal(t, file(2, true, single.data), npy(double, true))
	assert.Equal(t, file(2, false, double.data), npy(double, false))
	assert.Equal(t, file(2, false, double.data), npy(double.View, false))
	assert.Equal(t, file(2, true, []float32{3, 0.1, 1, 2}), written(t, func(w io.Writer) error { return Rows(w, single, []int{1, 0}, Options{Format: NPY}) }))

	header := string(NPYHeader(3, 70000, true))
	assert.Equal(t, fmt.Sprintf("\x93NUMPY\x01\x00\x76\x00%-117s\n", "{'descr': '<f4', 'fortran_order': False, 'shape': (3, 70000), }"), header)
}

func TestNamesReadBack(t *testing.T) {
	labels := make([]int, len(awkward))
	communities := func(f Format) string {
		return written(t, func(w io.Writer) error { return Communities(w, labels, Options{Format: f, Names: awkward}) })
	}
	for f, separator := range map[Format]rune{CSV: ',', TSV: '\t'} {
		r := csv.NewReader(strings.NewReader(communities(f)))
		r.Comma, r.Comment = separator, '#'
		rows, err := r.ReadAll()
		require.NoError(t, err)
		for i, name := range awkward {
			assert.Equal(t, []string{name, "1"}, rows[i+1])
		}
	}
	var records []map[string]any
	require.NoError(t, json.Unmarshal([]byte(communities(JSON)), &records))
	for i, name := range awkward {
		assert.Equal(t, map[string]any{"point": name, "community": 1.0}, records[i])
	}
}

func TestFormulasStayText(t *testing.T) {
	for name, want := range map[string]string{
		"=1+1": "'=1+1", "+a": "'+a", "-ing": "'-ing", "@home": "'@home", "-1+2": "'-1+2", "＝A1": "'＝A1", "-Inf": "'-Inf",
		"\t=A1": "\"'\t=A1\"", "a;=A1": `"a;=A1"`, "-1": "-1", "+1.5e-3": "+1.5e-3", "-.5": "-.5", "-": "-", "a=b": "a=b",
	} {
		assert.Equal(t, want, Options{}.text(name))
	}
	assert.Equal(t, "=1+1", Options{KeepFormulas: true}.text("=1+1"))
	assert.Equal(t, `"=1+1"`, Options{Format: JSON}.text("=1+1"))
}

func TestTies(t *testing.T) {
	ties := []pald.Tie{{A: 0, B: 2, Cohesion: 0.25}, {A: 1, B: 2, Cohesion: float64(float32(0.1))}}
	text := func(ties []pald.Tie, o Options) string {
		return written(t, func(w io.Writer) error { return Ties(w, ties, nil, o) })
	}
	assert.Equal(t, "a,b,cohesion\n1,3,0.25\n2,3,0.1\n", text(ties, Options{Single: true}))
	assert.Equal(t, "a\tb\tcohesion\n", text(nil, Options{Format: TSV}))
	assert.JSONEq(t, `[]`, text(nil, Options{Format: JSON}))
	assert.JSONEq(t, `[{"a":"x","b":"z","cohesion":0.25},{"a":"y","b":"z","cohesion":0.10000000149011612}]`,
		text(ties, Options{Format: JSON, Names: []string{"x", "y", "z"}}))
}

func TestGraphML(t *testing.T) {
	names := append([]string{"bell\a\xff"}, awkward...)
	text := written(t, func(w io.Writer) error {
		return Ties(w, []pald.Tie{{A: 1, B: 3, Cohesion: 0.5}}, make([]int, len(names)), Options{Format: GraphML, Names: names})
	})
	type element struct {
		ID     string   `xml:"id,attr"`
		Source string   `xml:"source,attr"`
		Target string   `xml:"target,attr"`
		Data   []string `xml:"data"`
	}
	var file struct {
		Nodes []element `xml:"graph>node"`
		Edges []element `xml:"graph>edge"`
	}
	require.NoError(t, xml.Unmarshal([]byte(text), &file))
	names[0] = "bell\uFFFD\uFFFD"
	for i, name := range names {
		assert.Equal(t, element{ID: fmt.Sprint("n", i+1), Data: []string{name, name, "1"}}, file.Nodes[i])
	}
	assert.Equal(t, []element{{Source: "n2", Target: "n4", Data: []string{"0.5", "0.5"}}}, file.Edges)
}

func TestTable(t *testing.T) {
	table := func(f Format) string {
		rows := [][]any{{"=x", 3, float32(0.1), true}, {nil, math.Inf(1), 1234567.5, TSV}}
		return written(t, func(w io.Writer) error { return Table(w, []string{"a", "b", "c", "d,e"}, rows, Options{Format: f}) })
	}
	assert.Equal(t, "a,b,c,\"d,e\"\n'=x,3,0.1,true\n,Inf,1234567.5,tsv\n", table(CSV))
	assert.JSONEq(t, `[{"a":"=x","b":3,"c":0.1,"d,e":true},{"a":null,"b":null,"c":1234567.5,"d,e":"tsv"}]`, table(JSON))
}

func TestFormats(t *testing.T) {
	for path, want := range map[string]Format{"": CSV, "/dev/stdout": CSV, "v1.2/out": CSV, "a.TSV": TSV, "a.b.json": JSON, "c.npy": NPY, "t.graphml": GraphML} {
		got, err := FormatOf(path)
		require.NoError(t, err)
		assert.Equal(t, want, got, path)
	}
	_, err := FormatOf("a.xlsx")
	assert.ErrorIs(t, err, ErrFormat)
	assert.EqualError(t, NPY.Check(KindTies), "output: wrong format: strong ties cannot be written as .npy; use one of .csv, .tsv, .json, .graphml, .parquet")
}

func TestBadArgumentsWriteNothing(t *testing.T) {
	var out bytes.Buffer
	m, one := newStored(2, 1.0, 2, 3, 4), []string{"x"}
	for cause, errs := range map[error][]error{
		ErrFormat: {
			Cohesion(&out, m, Options{Format: GraphML}), Communities(&out, nil, Options{Format: NPY}),
			Depths(&out, nil, Options{Format: -1}), Table(&out, one, nil, Options{Format: NPY}),
		},
		ErrArgument: {
			Cohesion(&out, nil, Options{}), Cohesion(&out, m, Options{Names: one}), Cohesion(&out, m, Options{RowNames: one}),
			Rows(&out, m, []int{2}, Options{}), Rows(&out, topRow{m}, []int{0}, Options{}),
			Ties(&out, nil, nil, Options{Format: GraphML}), Ties(&out, []pald.Tie{{B: 1}}, nil, Options{Names: one}),
			Ties(&out, []pald.Tie{{A: -1}}, nil, Options{}), Ties(&out, []pald.Tie{{B: math.MaxInt}}, nil, Options{}),
			Table(&out, nil, nil, Options{}), Table(&out, one, [][]any{{1, 2}}, Options{}), CSV.Check(9),
		},
		pald.ErrNotSquare: {Cohesion(&out, pald.Dense(m.data, 3), Options{})},
	} {
		for k, err := range errs {
			assert.ErrorIs(t, err, cause, "case %d", k)
		}
	}
	assert.Zero(t, out.Len())
}

var errBroken = errors.New("broken")

type brokenWriter struct{ calls int }

func (w *brokenWriter) Write([]byte) (int, error) { w.calls++; return 0, errBroken }

func TestFirstFailedWriteEndsTheOutput(t *testing.T) {
	m := newStored(600, make([]float64, 600*600)...)
	for _, f := range []Format{CSV, JSON, NPY, GraphML} {
		var w brokenWriter
		if f.Check(KindCohesion) == nil {
			assert.ErrorIs(t, Cohesion(&w, m, Options{Format: f}), errBroken)
			w.calls--
		}
		if f.Check(KindTies) == nil {
			assert.ErrorIs(t, Ties(&w, randomTies(50000), make([]int, 5000), Options{Format: f}), errBroken)
			w.calls--
		}
		assert.Zero(t, w.calls, "%v", f)
	}
}

func randomTies(count int) []pald.Tie {
	r, ties := rand.New(rand.NewPCG(1, 2)), make([]pald.Tie, count)
	for k := range ties {
		ties[k] = pald.Tie{A: k * 5000 / count, B: r.IntN(5000), Cohesion: r.Float64() / 1000}
	}
	return ties
}

func BenchmarkMillionTies(b *testing.B) {
	ties, communities := randomTies(1e6), make([]int, 5000)
	for _, o := range []Options{{Single: true}, {}, {Format: JSON}, {Format: GraphML}} {
		b.Run(fmt.Sprintf("format=%v/single=%v", o.Format, o.Single), func(b *testing.B) {
			for b.Loop() {
				require.NoError(b, Ties(io.Discard, ties, communities, o))
			}
		})
	}
}

func TestALongListIsTheSameOnAnyNumberOfThreads(t *testing.T) {
	for _, n := range []int{8192, 8193, 3*8192 + 5} {
		depths, want := make([]float64, n), []byte("point,depth\n")
		for i := range depths {
			depths[i], want = float64(i), fmt.Appendf(want, "%d,%d\n", i+1, i)
		}
		for threads := range 4 {
			var got bytes.Buffer
			require.NoError(t, Depths(&got, depths, Options{Threads: threads}))
			require.True(t, bytes.Equal(want, got.Bytes()), "%d points, %d threads", n, threads)
		}
	}
}
