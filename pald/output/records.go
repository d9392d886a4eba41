package output

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/fastpald/fastpald/internal/sched"
)

// Communities writes the columns point and community. Labels count from 0, and are written from 1.
func Communities(w io.Writer, labels []int, o Options) error {
	if err := o.check(KindCommunities, len(labels)); err != nil {
		return err
	}
	if o.Format == Parquet {
		return writeParquet(w, len(labels), o, o.pointColumn(len(labels)), labelColumn("community", labels))
	}
	return perPoint(w, "community", len(labels), o, func(buf []byte, i int) []byte {
		return strconv.AppendInt(buf, int64(labels[i])+1, 10)
	})
}

// Depths writes the columns point and depth.
func Depths(w io.Writer, depths []float64, o Options) error {
	if err := o.check(KindDepths, len(depths)); err != nil {
		return err
	}
	if o.Format == Parquet {
		return writeParquet(w, len(depths), o, o.pointColumn(len(depths)), o.numberColumn("depth", at(depths)))
	}
	return perPoint(w, "depth", len(depths), o, func(buf []byte, i int) []byte { return o.appendNumber(buf, depths[i]) })
}

func perPoint(w io.Writer, heading string, n int, o Options, appendValue func(buf []byte, i int) []byte) error {
	names, l := o.texts(o.Names, n), newLayout(o, "point", heading)
	return l.write(w, n, func(buf []byte, i int) []byte {
		buf = append(buf, names[i]...)
		return appendValue(append(buf, l.before[1]...), i)
	})
}

// Table writes a small table; in JSON, as one object a row. A cell is a string, a bool, a number,
// or nil for none; any other value is written as the text that fmt.Sprint gives. o.Names is not used.
func Table(w io.Writer, header []string, rows [][]any, o Options) error {
	if err := o.Format.Check(KindTable); err != nil {
		return err
	}
	if len(header) == 0 {
		return badArgument("a table has no columns; pass a header")
	}
	if i := slices.IndexFunc(rows, func(row []any) bool { return len(row) != len(header) }); i >= 0 {
		return badArgument("row %d has %d cells under a header of %d; pass nil for an empty cell", i, len(rows[i]), len(header))
	}
	if o.Format == Parquet {
		columns := make([]column, len(header))
		for j, name := range header {
			columns[j] = o.cellColumn(name, rows, j)
		}
		return writeParquet(w, len(rows), o, columns...)
	}
	l := newLayout(o, header...)
	return l.write(w, len(rows), func(buf []byte, i int) []byte {
		buf = o.appendCell(buf, rows[i][0])
		for k := 1; k < len(header); k++ {
			buf = o.appendCell(append(buf, l.before[k]...), rows[i][k])
		}
		return buf
	})
}

func (o Options) appendCell(buf []byte, cell any) []byte {
	switch v := cell.(type) {
	case nil:
		if o.Format == JSON {
			return append(buf, "null"...)
		}
		return buf
	case float64:
		return o.appendNumber(buf, v)
	case float32:
		o.Single = true
		return o.appendNumber(buf, float64(v))
	case bool, int, int8, int16, int32, int64, uint, uint8, uint16, uint32, uint64:
		return fmt.Append(buf, v)
	}
	return append(buf, o.text(fmt.Sprint(cell))...)
}

// layout is the fixed text around a list of records, which is all that CSV, TSV and JSON differ in.
type layout struct {
	head, tail string
	before     []string // each cell
	after      string   // each record
	between    string   // two records
	threads    int
}

func newLayout(o Options, columns ...string) layout {
	keys := o.texts(columns, len(columns))
	if o.Format != JSON {
		l := layout{head: strings.Join(keys, o.separator()) + "\n", before: slices.Repeat([]string{o.separator()}, len(keys)), after: "\n", threads: max(o.Threads, 0)}
		l.before[0] = ""
		return l
	}
	l := layout{head: "[", tail: "\n]\n", before: []string{"\n{" + keys[0] + ":"}, after: "}", between: ",", threads: max(o.Threads, 0)}
	for _, key := range keys[1:] {
		l.before = append(l.before, ","+key+":")
	}
	if o.Approximation != nil {
		l.head, l.tail = estimateJSON(o.Approximation)+"[", "\n]}\n"
	}
	return l
}

func (o Options) separator() string {
	if o.Format == TSV {
		return "\t"
	}
	return ","
}

// recordsPerTask fill about a buffer.
const recordsPerTask = 8192

// write writes count records. appendCells appends one, from its first cell to its last, and is called from several goroutines.
func (l layout) write(w io.Writer, count int, appendCells func(buf []byte, i int) []byte) error {
	s := &sink{w: w}
	s.add(l.head)
	if count > 0 {
		s.add(l.before[0])
	}
	joint := l.after + l.between + l.before[0]
	appendRecords := func(buf []byte, lo int) []byte {
		for i := lo; i < min(lo+recordsPerTask, count-1); i++ {
			buf = append(appendCells(buf, i), joint...)
		}
		return buf
	}
	texts := make([][]byte, min(sched.Limit(l.threads), count/recordsPerTask+1))
	for lo := 0; lo < count && s.ok(); lo += len(texts) * recordsPerTask {
		var others sync.WaitGroup
		for k := 1; k < len(texts); k++ {
			others.Go(func() { texts[k] = appendRecords(texts[k][:0], lo+k*recordsPerTask) })
		}
		s.buf = appendRecords(s.buf, lo)
		others.Wait()
		for _, text := range texts[1:] {
			s.buf = append(s.buf, text...)
		}
	}
	if count > 0 {
		s.buf = append(appendCells(s.buf, count-1), l.after...)
	}
	s.add(l.tail)
	return s.flush()
}
