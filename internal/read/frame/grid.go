package frame

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/number"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/internal/read/text"
)

// MayListLinks reports whether the frame is narrow, and has two columns that could name the ends of a pair.
func (f *Frame) MayListLinks() bool {
	const widest = 32
	ends := 0
	for _, c := range f.Columns[:min(len(f.Columns), widest)] {
		if c.Type != Other && !c.List && !c.hasFractions() {
			ends++
		}
	}
	return ends >= 2 && len(f.Columns) <= widest
}

// Measured returns the labels of the columns that hold a number with a fraction.
func (f *Frame) Measured() (labels []string) {
	header := table.Header(f.Header())
	for j, c := range f.Columns {
		if !c.List && !c.Index && c.hasFractions() {
			labels = append(labels, header.Label(j))
		}
	}
	return labels
}

func (c *Column) hasFractions() bool {
	for i := 0; i < c.Len() && c.Type >= Single; i++ {
		if v := c.Number(i); math.Abs(v-math.Trunc(v)) > 0 {
			return true
		}
	}
	return false
}

// CSV returns the frame as text, with each row on the line that it has in the file, as far as it has one of its own.
func (f *Frame) CSV() io.Reader {
	row, line := -1, 1
	var word []byte
	oneLine := strings.NewReplacer("\r\n", "\v", "\n", "\v", "\r", "\v") // which the reader of tables takes for a line break
	return text.Generate(func(buf []byte) ([]byte, error) {
		if row == -1 && f.Unheaded {
			row++
		}
		if row == f.Rows {
			return buf, io.EOF
		}
		for ; row >= 0 && f.Lines != nil && line < f.Lines[row]; line++ {
			buf = append(buf, '\n')
		}
		for _, c := range f.Columns {
			switch {
			case row < 0:
				buf = text.AppendQuoted(buf, []byte(c.Name))
			case c.Type == Text:
				word = append(word[:0], oneLine.Replace(c.words[row])...)
				buf = text.AppendQuoted(buf, word)
			default:
				buf = c.appendWord(buf, row)
			}
			buf = append(buf, ',')
		}
		buf[len(buf)-1], row, line = '\n', row+1, line+1
		return buf, nil
	})
}

// Grid lays the frame out in rows, which lie one after another in flat. It keeps the words of columns
// that may be names, and of those in keep.
func (f *Frame) Grid(v Vector, keep ...int) (g *table.Grid, flat []float64, err error) {
	width := len(f.Columns) + max(v.Dim-1, 0)
	if err := f.Budget.TakeTable(f.Rows, width); err != nil {
		return nil, nil, err
	}
	flat = make([]float64, f.Rows*width)
	g = &table.Grid{Header: f.Header(), Lines: f.Lines, Rows: slices.Collect(slices.Chunk(flat, width)), Columns: make([]table.Column, width)}
	typed := v.Dim > 0 || slices.ContainsFunc(f.Columns, func(c *Column) bool { return c.Type >= Integer && !c.Index })
	var plain []int
	for j, c := range f.Columns {
		if c.Type < Integer || c.List || c.Index || j == 0 || slices.Contains(keep, j) || (j < table.MaxLabels && c.Type == Integer) {
			if err := f.layWords(g, j, typed); err != nil {
				return nil, nil, err
			}
		} else {
			plain = append(plain, j)
		}
	}
	const strip = 64 // rows at a time, which stay in the cache
	for lo := 0; lo < f.Rows; lo += strip {
		for _, j := range plain {
			for i := lo; i < min(lo+strip, f.Rows); i++ {
				flat[i*width+j] = f.Columns[j].Number(i)
			}
		}
	}
	if v.Dim > 0 {
		f.layVector(g, v)
	}
	return g, flat, f.Budget.Check(0)
}

// layWords reads a text as CSV would, except that an index is never a number, nor are digits that were stored as text beside numbers.
func (f *Frame) layWords(g *table.Grid, j int, typed bool) error {
	if err := f.Budget.Take(2 * Text.Bytes() * int64(f.Rows)); err != nil {
		return err
	}
	c, to := f.Columns[j], &g.Columns[j]
	to.Words = make([]string, f.Rows)
	for i := range to.Words {
		to.Words[i] = c.Word(i)
	}
	labels := typed && c.Type == Text && !slices.ContainsFunc(to.Words, func(word string) bool { return word != "" && !number.Whole(word) })
	if c.Index { // the numbers of the rows are left to be known for that, so that better names are looked for
		labels = j > 0 || f.Unheaded || (c.Name != "" && c.Name != "index") || !label.AreRowNumbers(to.Words)
	}
	for i, word := range to.Words {
		v, class := number.Plain.Parse([]byte(word))
		if class == number.Text || (labels && word != "") {
			if v, to.Texts = math.NaN(), to.Texts+1; to.Texts == 1 {
				to.FirstText, to.FirstRow = word, i
			}
		} else if c.Type >= Integer && !c.List {
			v = c.Number(i)
		}
		g.Rows[i][j] = v
	}
	return nil
}

func (f *Frame) layVector(g *table.Grid, v Vector) {
	c, places, at := f.Columns[v.Column], f.Places(v), 0
	g.Columns[v.Column] = table.Column{}
	if g.Header != nil {
		g.Header = append(g.Header, make([]string, v.Dim-1)...)
		for k, j := range places {
			g.Header[j] = fmt.Sprintf("%s[%d]", c.Name, k+1)
		}
	}
	for i, row := range g.Rows {
		for k, j := range places {
			if row[j] = math.NaN(); c.Lengths[i] > 0 {
				row[j] = c.Number(at + k)
			}
		}
		at += int(c.Lengths[i])
	}
}

// Singles returns the numbers in rows, if they are a square of float32 after at most one other column, and else nil.
func (f *Frame) Singles(v Vector) ([]float32, error) {
	n, last := f.Rows, f.Columns[len(f.Columns)-1]
	if v.Dim == n && len(f.Columns) <= 2 && len(last.singles) == n*n {
		return last.singles, nil
	}
	first := len(f.Columns) - n
	if first < 0 || first > 1 || slices.ContainsFunc(f.Columns[first:], func(c *Column) bool { return c.Type != Single || c.List || c.Index }) {
		return nil, nil
	}
	if err := f.Budget.Check(Single.Bytes() * int64(n) * int64(n)); err != nil {
		return nil, err
	}
	const strip = 64
	flat := make([]float32, n*n)
	for lo := 0; lo < n; lo += strip {
		for j, c := range f.Columns[first:] {
			for i := lo; i < min(lo+strip, n); i++ {
				flat[i*n+j] = c.singles[i]
			}
		}
	}
	return flat, nil
}
