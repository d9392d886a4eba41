package table

import (
	"bytes"
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/number"
	"github.com/fastpald/fastpald/internal/read/text"
)

// Record is a row of the sample.
type Record struct {
	Line    int
	Cells   []string // never empty
	Classes []number.Class
	quoted  bool // every cell is in quotes
	row     []byte
}

// admit refuses a row that is too wide to become a record.
func (t *Table) admit(row []byte, line int) error {
	count := t.countCells(row)
	if count > text.MaxColumns {
		return text.TooWide(line)
	}
	return t.Budget().Take(2*int64(len(row)) + memory.Sizeof[string](count) + 2*memory.Sizeof[number.Class](count))
}

func (t *Table) record(row []byte, line int) Record {
	if t.rows.spreader != nil {
		row = bytes.Clone(row)
	}
	count := t.countCells(row)
	r := Record{Line: line, Cells: make([]string, count), row: row, quoted: bytes.Count(row, []byte(`"`)) >= 2*count}
	var all strings.Builder // one allocation for the text of all cells
	all.Grow(len(row))
	for j, at := 0, 0; j < count; j++ {
		var cell []byte
		cell, at = t.cut(row, at)
		all.Write(cell)
		r.Cells[j] = all.String()[all.Len()-len(cell):]
	}
	if t.Mark != 0 {
		r.classify(t.Format)
	}
	return r
}

func (r *Record) classify(f number.Format) {
	r.Classes = make([]number.Class, len(r.Cells))
	for j, cell := range r.Cells {
		r.Classes[j] = f.Class(cell)
	}
}

// Cell returns cell j, or "" if the row is shorter.
func (r Record) Cell(j int) string {
	if j < len(r.Cells) {
		return r.Cells[j]
	}
	return ""
}

func (r Record) isText(j int) bool { return j < len(r.Cells) && r.Classes[j] == number.Text }

func (r Record) count(class number.Class) (n int) {
	for _, c := range r.Classes {
		if c == class {
			n++
		}
	}
	return n
}

func (r Record) numbers() int { return r.count(number.Number) }
func (r Record) filled() int  { return len(r.Cells) - r.count(number.Empty) }

// extent is the number of cells up to the last that is not empty.
func (r Record) extent() int {
	n := len(r.Cells)
	for n > 0 && r.Cells[n-1] == "" {
		n--
	}
	return n
}

func median(records []Record, measure func(Record) int) int {
	values := make([]int, len(records))
	for i, r := range records {
		values[i] = measure(r)
	}
	slices.Sort(values)
	return values[len(values)/2]
}
