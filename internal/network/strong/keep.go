package strong

import (
	"encoding/binary"
	"io"
	"slices"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sink"
)

// Save implements sink.Keeper: for each position, the number of entries that the last step left
// there, and those. Unless the collector is whole, it saves the entries of all steps.
func (c *Collector) Save(w io.Writer, _ []matrix.Band) error {
	var count [4]byte
	for x, first := range c.before {
		binary.LittleEndian.PutUint32(count[:], uint32(c.waiting[x].count-first))
		if _, err := w.Write(count[:]); err != nil {
			return err
		}
		for run := range c.waiting[x].since(first) {
			if _, err := w.Write(matrix.Reinterpret[byte](run)); err != nil {
				return err
			}
		}
	}
	return nil
}

// Load implements sink.Keeper.
func (c *Collector) Load(r io.Reader, bands []matrix.Band) error {
	c.begin(bands)
	var count [4]byte
	var entries []entry
	for x := range c.waiting {
		if _, err := io.ReadFull(r, count[:]); err != nil {
			return err
		}
		size := int64(binary.LittleEndian.Uint32(count[:]))
		if size > 2*int64(x) {
			return sink.ErrContents
		}
		entries = slices.Grow(entries[:0], int(size))[:size]
		if _, err := io.ReadFull(r, matrix.Reinterpret[byte](entries)); err != nil {
			return err
		}
		if slices.ContainsFunc(entries, func(a entry) bool { return a.other >= uint32(x) }) {
			return sink.ErrContents
		}
		c.waiting[x].add(&c.blocks, entries)
	}
	return nil
}

// Lasting implements sink.Keeper.
func (*Collector) Lasting() bool { return false }
