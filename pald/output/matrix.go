package output

import (
	"io"
	"strings"

	"github.com/fastpald/fastpald/pald"
)

// Cohesion writes a matrix. CSV, TSV and Parquet have the names across the top and down the side; JSON is
// an object of "rows", "columns" and "cohesion"; .npy has the numbers alone. If m holds the rows
// of only some points, o.RowNames names them.
//
// Any matrix will do. These methods, which a result of package pald has, are used if present:
//
//	Single() bool                     // the entries are float32, and are written so
//	Float32() []float32               // all entries, row by row; called only if Single()
//	Float64() []float64               // likewise, only if not
//	FillRow(i, j int, dst []float64)  // sets dst[k] = At(i, j+k)
func Cohesion(w io.Writer, m pald.Matrix, o Options) error {
	g, err := newGrid(m, o)
	if err != nil {
		return err
	}
	if o.RowNames == nil && g.rows == g.cols {
		g.RowNames = o.Names
	}
	if g.RowNames != nil && len(g.RowNames) != g.rows {
		return badArgument("%d row names for %d rows; pass one for each, or none", len(g.RowNames), g.rows)
	}
	return g.write(w, g.texts(g.RowNames, g.rows))
}

// Rows is [Cohesion] for the rows of the given points only, which count from 0, in the order given.
// m is the whole square matrix.
func Rows(w io.Writer, m pald.Matrix, points []int, o Options) error {
	g, err := newGrid(m, o)
	if err != nil {
		return err
	}
	if g.rows != g.cols {
		return badArgument("the matrix has %d rows of %d; pass all of it, or write these rows with Cohesion and RowNames", g.rows, g.cols)
	}
	all, names := g.texts(o.Names, g.cols), make([]string, len(points))
	for k, i := range points {
		if i < 0 || i >= len(all) {
			return badArgument("there is no row %d; choose from 0 to %d", i, len(all)-1)
		}
		names[k] = all[i]
	}
	g.rows, g.chosen = len(points), points
	return g.write(w, names)
}

// grid is the part of a matrix that is to be written.
type grid struct {
	Options
	matrix     pald.Matrix
	rows, cols int
	chosen     []int // the rows, or nil for all
}

type singler interface{ Single() bool }

func newGrid(m pald.Matrix, o Options) (*grid, error) {
	if m == nil {
		return nil, badArgument("the matrix is nil; pass a result")
	}
	if view, ok := m.(pald.View); ok && view.Err() != nil {
		return nil, view.Err()
	}
	if s, ok := m.(singler); ok && s.Single() {
		o.Single = true
	}
	rows, cols := m.Dims()
	return &grid{Options: o, matrix: m, rows: rows, cols: cols}, o.check(KindCohesion, cols)
}

// fill reads the k-th row to be written, from a column on.
func (g *grid) fill(k, from int, row []float64) {
	if g.chosen != nil {
		k = g.chosen[k]
	}
	if m, ok := g.matrix.(interface{ FillRow(i, j int, dst []float64) }); ok {
		m.FillRow(k, from, row)
		return
	}
	for j := range row {
		row[j] = g.matrix.At(k, from+j)
	}
}

func (g *grid) write(w io.Writer, rowNames []string) error {
	s := &sink{w: w}
	switch g.Format {
	case Parquet:
		return g.writeParquet(w, rowNames)
	case NPY:
		g.writeNPY(s)
	case JSON:
		g.writeJSON(s, rowNames)
	default:
		g.writeDelimited(s, rowNames)
	}
	return s.flush()
}

func (g *grid) writeDelimited(s *sink, rowNames []string) {
	s.add("point")
	for _, name := range g.texts(g.Names, g.cols) {
		s.add(g.separator(), name)
	}
	s.add("\n")
	row := make([]float64, g.cols)
	for k := 0; k < g.rows && s.ok(); k++ {
		s.add(rowNames[k], g.separator())
		s.buf = append(g.appendRow(s.buf, k, row), '\n')
	}
}

func (g *grid) writeJSON(s *sink, rowNames []string) {
	s.add(`{"rows":[`, strings.Join(rowNames, ","), "],\n")
	s.add(`"columns":[`, strings.Join(g.texts(g.Names, g.cols), ","), "],\n", `"cohesion":[`)
	row := make([]float64, g.cols)
	for k := 0; k < g.rows && s.ok(); k++ {
		if k > 0 {
			s.add(",")
		}
		s.add("\n[")
		s.buf = append(g.appendRow(s.buf, k, row), ']')
	}
	s.add("\n]}\n")
}

// appendRow appends the numbers of the k-th row, which it reads into row.
func (g *grid) appendRow(buf []byte, k int, row []float64) []byte {
	g.fill(k, 0, row)
	separator := g.separator()[0]
	for j, v := range row {
		if j > 0 {
			buf = append(buf, separator)
		}
		buf = g.appendNumber(buf, v)
	}
	return buf
}
