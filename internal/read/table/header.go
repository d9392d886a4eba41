package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/number"
)

// maxPreamble is how many rows may come before the data.
const maxPreamble = 40

// findBody takes titles, the header and a row of units off the front of the sample.
func (t *Table) findBody() error {
	all := t.Sample
	start := afterPreamble(all)
	first := start + firstData(all[start:])
	header := start + bestHeader(all[start:first], all[first:])
	if header == first && t.Hints.Header != No {
		isHeader, err := t.firstRowIsHeader(all[first], all[first+1:])
		if err != nil {
			return err
		}
		if isHeader {
			first++
		}
	}
	skipped := slices.Clone(all[:header])
	t.Sample = all[header:]
	if header < first && t.Hints.Header != No {
		t.setHeader(all[header])
		t.Sample = all[first:]
		// Rows without numbers under the header are data with missing values, unless they are units.
		body := header + 1
		for ; body < len(all)-1 && ((body < first && t.isUnits(all[body])) || t.isNamelessUnits(all[body], all[body+1])); body++ {
			skipped = append(skipped, all[body])
		}
		t.Sample = all[body:]
	}
	t.skip(skipped)
	if len(t.Sample) == 0 {
		return noData()
	}
	return nil
}

// skip notes rows that are no data.
func (t *Table) skip(skipped []Record) {
	if len(skipped) == 0 {
		return
	}
	items := make([]string, len(skipped))
	for i, r := range skipped {
		filled := max(0, slices.IndexFunc(r.Cells, func(c string) bool { return c != "" }))
		items[i] = "line " + strconv.Itoa(r.Line) + " (" + fault.Quote(r.Cells[filled]) + ")"
		t.Titles += strings.Join(r.Cells, " ") + "\n"
	}
	t.rows.notes.Add("skipped as titles or units: %s", fault.List(items, len(items)))
}

// afterPreamble skips lines such as "Rows:,150" that a blank line parts from a header.
func afterPreamble(rows []Record) int {
	start := 0
	for i := 1; i < min(len(rows)-1, maxPreamble) && rows[i-1].filled() <= 2 && rows[i-1].Classes[0] == number.Text; i++ {
		if rows[i].Line > rows[i-1].Line+1 && rows[i].numbers() == 0 && rows[i].count(number.Text) >= 2 && rows[min(i+2, len(rows)-1)].numbers() > 0 {
			start = i
		}
	}
	return start
}

// firstData finds the first row that is shaped like most. That may be a header of numbers.
func firstData(rows []Record) int {
	lower := rows[len(rows)/2:]
	width, numbers := median(lower, Record.extent), median(lower, Record.numbers)
	texts := median(lower, func(r Record) int { return r.count(number.Text) })
	for i, r := range rows[:min(len(rows), maxPreamble)] {
		values := r.numbers() + r.count(number.Missing)
		switch {
		case startsTriangle(rows[i:]):
		case numbers == 0 && r.extent() >= width && (values > 0 || r.extent() == width && texts > 1):
		case values > 0 && r.count(number.Text) == 0 && (r.filled() > 1 || len(r.Cells) >= width-1):
		case r.numbers() == 0 && r.count(number.Text) > max(texts, 1) && !sharesEnds(r, rows[i+1:]):
			continue
		case numbers > 0 && texts >= 2 && r.extent() >= width-1 && sharesEnds(r, rows[i+1:]):
		case values > 0 && len(r.Cells) >= width && 2*values >= numbers && r.count(number.Text) <= texts+values:
		default:
			continue
		}
		return i
	}
	return 0
}

// sharesEnds reports whether a row starts with two names that recur, as in a list of pairs.
// Such a row is data, whatever is wrong with its value.
func sharesEnds(r Record, below []Record) bool {
	twoNames := func(r Record) bool {
		return len(r.Cells) > 1 && r.Classes[0] == number.Text && r.Classes[1] == number.Text
	}
	return twoNames(r) && slices.ContainsFunc(below, func(b Record) bool {
		return twoNames(b) && b.numbers() > 0 && (slices.Contains(r.Cells[:2], b.Cells[0]) || slices.Contains(r.Cells[:2], b.Cells[1]))
	})
}

// isUnits reports whether a row has text over numbers, and no name that would make it data with a bad cell.
func (t *Table) isUnits(r Record) bool {
	misfits := t.textOverNumbers(r)
	return misfits > 0 && (misfits == r.count(number.Text) || misfits > 1)
}

// isNamelessUnits reports whether a row is units although it could pass for data, as ",-,1,kg" could: it has no point's name.
func (t *Table) isNamelessUnits(r, next Record) bool {
	if first := Fold(r.Cells[0]); first == "unit" || first == "units" {
		return r.numbers() <= t.textOverNumbers(r)
	}
	if r.filled() > 1 && strings.Trim(strings.Join(r.Cells, ""), "-–— ") == "" {
		return next.numbers() > 0 && next.count(number.Missing) == 0 && next.filled() >= r.extent() // or it starts a triangle
	}
	named := t.Mostly(0, number.Text) && !t.Mostly(1, number.Text)
	return named && Fold(r.Cells[0]) == "" && r.Classes[0] != number.Text && (r.numbers() == 0 || t.textOverNumbers(r) > 0) && !slices.ContainsFunc(r.Cells, t.isFraction)
}

// startsTriangle reports whether the rows grow from a name or a value alone, a cell at a time.
func startsTriangle(rows []Record) bool {
	extent := rows[0].extent()
	if len(rows) < 2 || extent < 1 || extent > 2 || (extent == 2 && rows[0].Classes[1] == number.Text) {
		return false
	}
	for i, r := range rows[1:min(len(rows), 3)] {
		if r.extent() != extent+i+1 || r.numbers() == 0 {
			return false
		}
	}
	return true
}

// bestHeader picks the fullest of the rows above the data, or returns len(above) if all are titles.
func bestHeader(above, data []Record) int {
	width := max(median(data, Record.extent), data[0].extent())
	best, most, least := len(above), 0, min(2, width)
	if width == 2 && data[0].isText(0) && !data[0].isText(1) {
		least = 1 // the name of the one column after the names
	}
	for i, r := range above {
		score := r.filled()
		if r.Cells[0] == "" || len(r.Cells) == width-1 {
			score++ // for the corner
		}
		// A sentence splits into any number of words, but a header has a cell for each column.
		tooLong := r.extent() > width && len(r.Cells) > len(data[0].Cells) && !startsTriangle(data) && i < len(above)-1
		if score > most && r.extent() >= width-1 && r.filled() >= least && !tooLong {
			best, most = i, score
		}
	}
	return best
}

// textOverNumbers counts the cells of text in columns that otherwise hold numbers.
func (t *Table) textOverNumbers(r Record) (n int) {
	for j, class := range r.Classes {
		if class == number.Text && t.Mostly(j, number.Number) {
			n++
		}
	}
	return n
}

// firstRowIsHeader judges a row that has the shape of data, such as ",0,1,2" or "city,1990,2000".
func (t *Table) firstRowIsHeader(r Record, below []Record) (bool, error) {
	if t.Hints.Header == Yes || len(below) == 0 {
		return t.Hints.Header == Yes, nil
	}
	if t.Hints.expects(r) {
		return true, nil
	}
	under := &Table{Sample: below}
	misfits := under.textOverNumbers(r)
	lacksCorner := len(r.Cells) == len(below[0].Cells)-1 && len(r.Cells) == len(below[len(below)-1].Cells)-1 && len(below) > 1
	hasCorner := r.Classes[0] == number.Empty && !slices.ContainsFunc(below, func(b Record) bool { return b.Cells[0] == "" })
	switch {
	case startsTriangle(append([]Record{r}, below[:min(len(below), 3)]...)), sharesEnds(r, below):
		return false, nil
	case r.quoted && !below[0].quoted && r.numbers() > 0, t.listsRowNames(r, below):
		return true, nil
	case (hasCorner || lacksCorner) && (isRun(r.Cells[1:]) || below[0].Classes[0] == number.Text):
		return true, nil
	case (IsIDHeading(r.Cells[0]) || r.Cells[0] == "point") && below[0].Classes[0] == number.Text && !slices.ContainsFunc(r.Cells, t.isFraction):
		return true, nil
	case misfits > r.numbers(), misfits > 0 && misfits == r.numbers() && !slices.ContainsFunc(r.Cells, t.isFraction):
		return true, nil
	case misfits == 1 && r.Classes[0] == number.Text && isRun(r.Cells[1:]):
		return true, nil
	case misfits > 0 && r.Classes[0] != number.Text, misfits > 1:
		return false, headerInDoubt(r, "has both text and numbers")
	}
	return t.runIsHeader(r, below)
}

// expects reports whether a row has most of the names that the columns should have.
func (h Hints) expects(r Record) bool {
	if len(h.Names) == 0 {
		return false
	}
	cells, found := slices.Sorted(slices.Values(r.Cells)), 0
	for _, name := range h.Names {
		if _, ok := slices.BinarySearch(cells, name); ok {
			found++
		}
	}
	return 2*found > len(h.Names)
}

func (t *Table) isFraction(cell string) bool {
	return t.Class(cell) == number.Number && !number.Whole(cell)
}

// listsRowNames reports whether the cells after the corner are the names that start the rows.
func (t *Table) listsRowNames(r Record, below []Record) bool {
	if len(below) < 2 || r.extent() < 3 {
		return false
	}
	names := r.Cells[1:]
	if r.Classes[0] == number.Number {
		// The first row of a symmetric matrix is also its first column, so only a row that
		// lacks its corner counts.
		names = r.Cells
		if len(names) != len(below[0].Cells)-1 {
			return false
		}
	}
	unlisted := make(map[string]bool, len(below))
	for _, b := range below {
		if b.Cells[0] == "" || unlisted[b.Cells[0]] {
			return false
		}
		unlisted[b.Cells[0]] = true
	}
	for _, name := range names {
		delete(unlisted, name)
	}
	return len(unlisted) == 0
}

// runIsHeader judges a first row such as "0,1,2", which pandas writes for unnamed columns.
func (t *Table) runIsHeader(r Record, below []Record) (bool, error) {
	from := 0
	if r.Classes[0] == number.Text {
		from = 1
	}
	run := r.Cells[from:max(from, r.extent())]
	if len(run) < 2 || !isRun(run) || (len(run) == 2 && run[0]+run[1] != "01") {
		return false, nil
	}
	zeroDiagonal, wholes := true, false
	for i, b := range below {
		v, _ := t.Parse([]byte(b.Cell(from + i)))
		zeroDiagonal = zeroDiagonal && v == 0
		wholes = wholes || slices.ContainsFunc(b.Cells[min(from, len(b.Cells)):], number.Whole)
	}
	firstOfMatrix := run[0] == "0" && below[0].Cell(from) == run[1] && below[0].Cell(from+1) == "0"
	switch {
	case !wholes || (zeroDiagonal && len(below) > 2):
		return true, nil
	case firstOfMatrix || len(run) == 2 || (len(run) == 3 && len(run[0]) != len("1990")):
		return false, nil
	}
	return false, headerInDoubt(r, "counts upward")
}

// isRun reports whether the cells are whole numbers that rise in equal steps.
func isRun(cells []string) bool {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	previous, step := 0, 0
	for i, cell := range cells {
		v, err := strconv.Atoi(cell)
		if i == 1 {
			step = v - previous
		}
		if err != nil || (i > 0 && (step <= 0 || v-previous != step)) {
			return false
		}
		previous = v
	}
	return len(cells) > 0
}

func headerInDoubt(r Record, why string) error {
	return fault.New(fault.ErrAmbiguous, "the first row %s, so it may be a header or data", why).
		At(r.Line, 0).Try("pass --header yes or --header no")
}

// NoteTotal says so if the last row of a table, which was read as what the others are, has the name of their sum.
func NoteTotal(name, readAs string, notes *fault.Notes) {
	if slices.Contains([]string{"total", "grandtotal", "sum", "mean", "average"}, Fold(name)) {
		notes.Add("the last row, %q, was read as %s; if it sums up the others, start its line with \"# \"", name, readAs)
	}
}
