package table

import (
	"bytes"
	"math"
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/number"
	"github.com/fastpald/fastpald/internal/read/text"
)

// Answer is a yes or no that may be left to detection.
type Answer int

// The answers.
const (
	Detect Answer = iota
	Yes
	No
)

// Hints are what the user has specified. Zero values detect.
type Hints struct {
	Delimiter, Decimal byte
	Header             Answer
	// Names, if not nil, is what the columns are expected to be called.
	Names []string
}

// Table is a file whose layout is known and whose rows are yet to be read.
type Table struct {
	Dialect
	Header   Header   // nil if there is none; otherwise in line with the cells of a row
	Comments string   // those above the table, in lower case
	Titles   string   // the rows that were skipped above it
	Sample   []Record // the first rows of data
	Whole    bool     // Sample is all of them
	Partial  bool     // the caller will use only some rows or columns
	Hints    Hints
	rows     Rows
}

const (
	sampleRows    = 200
	minSampleRows = 12
	sampleCells   = 50_000
)

// Peek finds the dialect from the head of lines. Until [Table.Settle], the sample has the titles and the header too.
func Peek(lines *text.Lines, hints Hints, notes *fault.Notes) (*Table, error) {
	t := &Table{Hints: hints, Dialect: findDialect(lines, hints.Delimiter)}
	t.rows = Rows{Dialect: t.Dialect, lines: lines, notes: notes}
	if err := t.takeSample(); err != nil {
		return nil, err
	}
	if err := t.setFormat(); err != nil {
		return nil, err
	}
	last := t.Sample[len(t.Sample)-1]
	t.rows.width = len(last.Cells)
	if last.Classes[0] == number.Text || (len(t.Sample) == 1 && last.numbers() == 0) {
		t.rows.named = true
		return t, t.takeSample()
	}
	return t, nil
}

// Settle finds the header and the first row of data.
func (t *Table) Settle() error {
	if err := t.findBody(); err != nil {
		return err
	}
	t.readComments(t.rows.lines.Preview())
	t.alignHeader()
	t.rows.start = t.Sample[0].Line
	if t.rows.header != nil {
		t.Sample = append(t.Sample[:1], slices.DeleteFunc(t.Sample[1:], func(r Record) bool { return bytes.Equal(r.row, t.rows.header) })...)
	}
	return nil
}

// Rows returns the rows of data. They can be read once.
func (t *Table) Rows() *Rows { return &t.rows }

// Budget is for those who keep what the rows hold.
func (t *Table) Budget() *memory.Budget { return t.rows.lines.Budget() }

// Preview returns the rows of data in the head of the file, which are more than Sample.
func (t *Table) Preview() *Rows {
	preview := t.rows
	preview.lines, preview.notes = t.rows.lines.Preview(), nil
	return &preview
}

// Width is the usual number of cells in a row, without empty ones at its end.
func (t *Table) Width() int { return median(t.Sample, Record.extent) }

// Mostly reports whether over half of the cells sampled from a column are of one class.
func (t *Table) Mostly(column int, class number.Class) bool {
	count, filled := 0, 0
	for _, r := range t.Sample {
		if column >= len(r.Cells) {
			continue
		}
		if c := r.Classes[column]; c == number.Number || c == number.Text {
			filled++
		}
		if r.Classes[column] == class {
			count++
		}
	}
	return 2*count > filled
}

// IsWhole reports whether no number sampled from a column has a fraction.
func (t *Table) IsWhole(column int) bool {
	return !slices.ContainsFunc(t.Sample, func(r Record) bool {
		v, _ := t.Parse([]byte(r.Cell(column)))
		return math.Abs(v-math.Trunc(v)) > 0
	})
}

func (t *Table) takeSample() error {
	rows := t.Preview()
	t.Sample, t.Whole = nil, false
	for cells := 0; len(t.Sample) < minSampleRows || (len(t.Sample) < sampleRows && cells < sampleCells); {
		row, ok := rows.Next()
		if !ok {
			t.Whole = rows.lines.Whole()
			break
		}
		if _, declares := declaredDelimiter(row); !declares {
			if err := t.admit(row, rows.Line()); err != nil {
				return err
			}
			t.Sample = append(t.Sample, t.record(row, rows.Line()))
			cells += len(t.Sample[len(t.Sample)-1].Cells)
		}
	}
	if err := rows.Err(); err != nil && (t.Whole || len(t.Sample) == 0) {
		return err
	}
	if len(t.Sample) == 0 && !t.Whole {
		return fault.New(fault.ErrFormat, "the start of the file has nothing but comments and blank lines").Try("remove them")
	} else if len(t.Sample) == 0 {
		return noData()
	}
	return nil
}

func noData() error {
	return fault.New(fault.ErrFormat, "there are no rows of data").Try("check the step that wrote the file")
}

func (t *Table) setFormat() (err error) {
	t.Format = number.Format{Mark: t.Hints.Decimal, Grouped: true}
	if t.Mark == 0 {
		t.Format, err = findFormat(t.Sample, t.Delimiter)
	}
	t.rows.Dialect = t.Dialect
	for i := range t.Sample {
		t.Sample[i].classify(t.Format)
	}
	return err
}

// readComments keeps the comments above the data. The last one serves as the header if it
// fits, since NumPy, SNAP, mash and QIIME write theirs that way.
func (t *Table) readComments(preview *text.Lines) {
	var all strings.Builder
	var last []byte
	for line, ok := preview.Next(); ok && preview.Number() < t.Sample[0].Line; line, ok = preview.Next() {
		if isComment(line) {
			last = bytes.TrimRight(bytes.TrimLeft(line, "#% "), " ")
			all.WriteString(strings.ToLower(string(last)) + "\n")
		}
	}
	t.Comments = all.String()
	if t.Header != nil || len(last) == 0 || t.Hints.Header == No {
		return
	}
	r := t.record(last, 0)
	if len(r.Cells) == len(t.Sample[0].Cells) && (r.count(number.Number) == 0 || IsIDHeading(r.Cells[0]) || t.listsRowNames(r, t.Sample)) {
		t.Header = r.Cells
	}
}

// alignHeader adds the corner cell that R's write.table leaves out.
func (t *Table) alignHeader() {
	h, first := t.Header, t.Sample[0]
	if len(h) == 0 || h[0] == "" {
		return
	}
	namesRows := len(h) > 1 && len(t.Sample) > 1 && h[0] == first.Cells[0] && h[1] == t.Sample[1].Cells[0]
	short := len(h) == len(first.Cells)-1 && (t.Width() > len(h) || h[len(h)-1] == "")
	hasFraction := func(r Record) bool { return t.isFraction(r.Cells[0]) }
	if (namesRows && first.Classes[0] == number.Text) || (short && !slices.ContainsFunc(t.Sample, hasFraction)) {
		t.Header = slices.Insert(h, 0, "")
	}
}

// TakeHeader makes row i of the sample the header, and the rows above it titles.
func (t *Table) TakeHeader(i int) error {
	if i == len(t.Sample)-1 {
		return noData()
	}
	t.skip(t.Sample[:i])
	t.setHeader(t.Sample[i])
	t.Sample = t.Sample[i+1:]
	t.rows.start = t.Sample[0].Line
	return nil
}

func (t *Table) setHeader(r Record) {
	t.Header, t.rows.header = r.Cells, nil
	if r.count(number.Text) > 1 {
		t.rows.header = r.row
	}
}
