package links

import (
	"cmp"
	"slices"

	"github.com/fastpald/fastpald/internal/read/compressed"
)

// readTable reads the coordinate format as a table. A pattern's entries are 1, and a symmetric table gets its other half.
func (m *Market) readTable(afford func(bytes int64) error) error {
	t := &compressed.File{Height: m.Rows, Width: m.Cols}
	m.Table = t
	copies, tally := 1, m.lines.Budget().Tally()
	if m.symmetric {
		copies = 2
	}
	return m.eachEntry(func(line []byte) error {
		link, err := m.parseLink(line)
		if err != nil {
			return err
		}
		if len(t.Values)+copies > cap(t.Values) {
			// The header's count is believed only as far as the file has borne it out.
			size := copies * min(max(4*len(t.Values), 1<<12), m.entries)
			if err := cmp.Or(afford(compressed.ReadingBytes*int64(size)), m.lines.Budget().Take(compressed.EntryBytes*int64(size))); err != nil {
				return err
			}
			more := size - len(t.Values)
			t.Rows, t.Columns, t.Values = slices.Grow(t.Rows, more), slices.Grow(t.Columns, more), slices.Grow(t.Values, more)
		}
		if err := tally.Add(copies*compressed.EntryBytes, 0); err != nil {
			return err
		}
		if !m.Valued {
			link.Value = 1
		}
		t.Rows, t.Columns, t.Values = append(t.Rows, uint32(link.From)), append(t.Columns, uint32(link.To)), append(t.Values, link.Value)
		if m.symmetric && link.From != link.To {
			t.Rows, t.Columns, t.Values = append(t.Rows, uint32(link.To)), append(t.Columns, uint32(link.From)), append(t.Values, link.Value)
		}
		return nil
	})
}

// FromTable makes a link of each entry of a square table.
func FromTable(r compressed.Rows) *List {
	l := &List{N: r.Len(), Links: make([]Link, 0, len(r.Values))}
	for i := range r.Len() {
		columns, values := r.Of(i)
		for k, column := range columns {
			l.Links = append(l.Links, Link{From: int32(i), To: int32(column), Value: values[k]})
		}
	}
	return l
}
