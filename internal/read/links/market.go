package links

import (
	"bytes"
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/fastpald/fastpald/internal/read/compressed"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/number"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/internal/read/text"
)

// maxIsolated bounds the vertices that a header can claim without any entry to show for them.
const maxIsolated = 1 << 16

// Market is a Matrix Market file. It has one of List, Table and Array.
type Market struct {
	Rows, Cols int
	Valued     bool
	List       *List            // the coordinate format
	Table      *compressed.File // the coordinate format, where it holds points
	Array      []float64        // the array format, row-major

	symmetric bool
	entries   int
	lines     *text.Lines
}

// IsMarket looks for the banner, which some collections start with a single %.
func IsMarket(preview *text.Lines) bool { return readBanner(preview) != nil }

var colourCodes = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("\x1b\\[[0-9;]*[A-Za-z]") })

// readBanner returns the words of the banner, or nil. A file that was caught from a terminal may have colours around it, and a few lines above.
func readBanner(lines *text.Lines) []string {
	for range maxTitles {
		line, _ := lines.NextFilled("")
		line = line[:min(len(line), 200)]
		if bytes.IndexByte(line, '\x1b') >= 0 {
			line = colourCodes().ReplaceAll(line, nil)
		}
		if words := strings.Fields(strings.ToLower(string(bytes.TrimLeft(line, "% ")))); len(words) > 0 && words[0] == "matrixmarket" {
			return words
		}
	}
	return nil
}

// ReadMarket reads the file. The coordinate format gives a Table if points is set or it is not square.
// afford may refuse the memory for that before it is taken.
func ReadMarket(lines *text.Lines, points bool, afford func(bytes int64) error) (*Market, error) {
	words := append(readBanner(lines), "", "", "", "", "")
	format, field, symmetry := words[2], words[3], words[4]
	if words[1] != "matrix" || (format != "coordinate" && format != "array") ||
		!slices.Contains([]string{"real", "double", "integer", "unsigned-integer", "pattern"}, field) || (symmetry != "general" && symmetry != "symmetric") {
		return nil, fault.New(fault.ErrFormat, "this kind of Matrix Market file is not read: %s", strings.TrimSpace(strings.Join(words[1:5], " "))).
			At(lines.Number(), 0).Try("save a real, integer or pattern matrix that is general or symmetric")
	}
	m := &Market{Valued: field != "pattern", symmetric: symmetry == "symmetric", lines: lines}
	if format == "array" {
		return m, m.readArray()
	}
	if err := m.readSizes(&m.Rows, &m.Cols, &m.entries); err != nil {
		return nil, err
	}
	if points || m.Rows != m.Cols {
		return m, m.readTable(afford)
	}
	return m, m.readLinks()
}

func (m *Market) readSizes(sizes ...*int) error {
	line, _ := m.lines.NextFilled("%")
	if err := m.lines.Err(); err != nil {
		return err
	}
	fields := bytes.Fields(line)
	ok := len(fields) == len(sizes)
	for k := 0; ok && k < len(sizes); k++ {
		size, err := strconv.Atoi(string(fields[k]))
		*sizes[k], ok = size, err == nil && size >= 0
	}
	if !ok || min(m.Rows, m.Cols) < 1 || max(m.Rows, m.Cols) > math.MaxInt32 {
		return m.malformed("%s is not the size of a matrix", fault.Quote(line)).Try("the line needs %d whole numbers", len(sizes))
	}
	if m.Rows != m.Cols && m.symmetric {
		return m.malformed("the matrix is %d by %d, and so not symmetric", m.Rows, m.Cols).Try("correct the size, or call it general in the first line")
	}
	return nil
}

func (m *Market) readLinks() error {
	m.List = &List{N: m.Rows}
	tally := m.lines.Budget().Tally()
	err := m.eachEntry(func(line []byte) error {
		link, err := m.parseLink(line)
		if err != nil {
			return err
		}
		return m.List.add(link, &tally, growing)
	})
	if err == nil && m.Rows > 2*m.entries+maxIsolated {
		return fault.New(fault.ErrTruncated, "the header claims %d vertices, but the entries can name at most %d", m.Rows, 2*m.entries).
			Try("correct the size, or save an edge list")
	}
	return err
}

func (m *Market) parseLink(line []byte) (Link, error) {
	var ends [2]int32
	for k, size := range [2]int{m.Rows, m.Cols} {
		var field []byte
		field, line = text.Field(line)
		i, err := strconv.Atoi(string(field))
		if err != nil || i < 1 || i > size {
			return Link{}, m.malformed("%s is not an index from 1 to %d", fault.Quote(field), size).Try("correct it; Matrix Market counts from 1")
		}
		ends[k] = int32(i - 1)
	}
	link := Link{From: ends[0], To: ends[1], Line: m.lines.Number(), Value: math.NaN()}
	var err error
	if m.Valued {
		link.Value, err = m.parseValue(line)
	}
	return link, err
}

func (m *Market) parseValue(s []byte) (float64, error) {
	s = bytes.TrimSpace(s)
	v, class := number.Plain.Parse(s)
	if class == number.Text || class == number.Empty {
		return 0, table.NotNumber(string(s)).At(m.lines.Number(), 0)
	}
	return v, nil
}

// readArray reads columns one after another; those of a symmetric matrix start at the diagonal.
func (m *Market) readArray() error {
	if err := m.readSizes(&m.Rows, &m.Cols); err != nil {
		return err
	}
	m.entries = m.Rows * m.Cols
	if m.symmetric {
		m.entries = m.Rows * (m.Rows + 1) / 2
	}
	var values []float64
	tally := m.lines.Budget().Tally()
	err := m.eachEntry(func(line []byte) error {
		v, err := m.parseValue(line)
		values = append(values, v)
		return cmp.Or(err, tally.Add(8, 10))
	})
	if err != nil {
		return err
	}
	if m.Array, err = memory.Make[float64](m.lines.Budget(), m.Rows*m.Cols); err != nil {
		return err
	}
	i, j := 0, 0
	for _, v := range values {
		m.Array[i*m.Cols+j] = v
		if m.symmetric {
			m.Array[j*m.Cols+i] = v
		}
		i++
		if i == m.Rows {
			i, j = 0, j+1
			if m.symmetric {
				i = j
			}
		}
	}
	return nil
}

func (m *Market) eachEntry(parse func(line []byte) error) error {
	count := 0
	for line, ok := m.lines.NextFilled("%"); ok; line, ok = m.lines.NextFilled("%") {
		count++
		if count > m.entries {
			return m.malformed("the file goes on after the %d entries that its header claims", m.entries).Try("correct the count")
		}
		if err := parse(line); err != nil {
			return err
		}
	}
	if err := m.lines.Err(); err != nil {
		return err
	}
	if count < m.entries {
		return fault.New(fault.ErrTruncated, "the header claims %d entries, but the file holds %d", m.entries, count).Try(fault.CopyAgain)
	}
	return nil
}

func (m *Market) malformed(format string, args ...any) *fault.Error {
	return fault.New(fault.ErrFormat, format, args...).At(m.lines.Number(), 0)
}
