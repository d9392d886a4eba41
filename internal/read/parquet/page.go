package parquet

import (
	"errors"
	"fmt"
	"hash/crc32"
	"math/bits"

	"github.com/parquet-go/parquet-go/format"

	"github.com/fastpald/fastpald/internal/read/frame"
)

// chunk is a column's part of a row group.
type chunk struct {
	*reader
	*leaf
	codec      format.CompressionCodec
	dictionary *frame.Column
	left       int64 // values
}

func (r *reader) readChunk(l *leaf, meta *chunkMetaData) error {
	c := &chunk{reader: r, leaf: l, codec: meta.Codec, left: meta.NumValues}
	at := meta.DataPageOffset
	if meta.DictionaryPageOffset > 0 && (at <= 0 || meta.DictionaryPageOffset < at) {
		at = meta.DictionaryPageOffset
	}
	for c.left > 0 {
		header, length, err := r.pageHeader(at)
		if err != nil {
			return err
		}
		stored, err := r.section(at+length, int64(header.CompressedPageSize))
		if err != nil {
			return err
		}
		if header.CRC != 0 && uint32(header.CRC) != crc32.ChecksumIEEE(stored) {
			return errors.New("a page does not match its checksum")
		}
		if err := c.readPage(header, stored); err != nil {
			return err
		}
		at += length + int64(len(stored))
	}
	return nil
}

// pageHeader reads ever more, since only a header's end tells its length.
func (r *reader) pageHeader(at int64) (*format.PageHeader, int64, error) {
	const longest = 16 << 20 // with the least and the greatest of some long texts
	for size := int64(256); ; size *= 16 {
		content, err := r.section(at, min(size, r.size-at))
		if err != nil {
			return nil, 0, err
		}
		header := new(format.PageHeader)
		length, err := r.decode(content, header)
		if err == nil || size >= min(longest, r.size-at) {
			return header, int64(length), err
		}
	}
}

// page is a page of data, without its compression.
type page struct {
	count                   int // of values, nulls and empty lists
	encoding                format.Encoding
	repetition, definitions []byte // as runs
	values                  []byte
}

func (c *chunk) readPage(h *format.PageHeader, stored []byte) (err error) {
	size := int(h.UncompressedPageSize)
	if err := c.budget.Check(int64(size) + int64(len(stored))); err != nil {
		return err
	}
	var p page
	switch h.Type {
	case format.DictionaryPage:
		return c.readDictionary(int(h.DictionaryPageHeader.V.NumValues), stored, size)
	case format.DataPage:
		p, err = c.firstVersion(&h.DataPageHeader.V, stored, size)
	case format.DataPageV2:
		p, err = c.secondVersion(&h.DataPageHeaderV2.V, stored, size)
	default:
		return nil
	}
	if err != nil {
		return err
	}
	if c.left -= int64(p.count); p.count < 0 || c.left < 0 {
		return errors.New("a page has more values than its column")
	}
	return c.readValues(p)
}

func (c *chunk) readDictionary(count int, stored []byte, size int) error {
	content, err := c.codecs.unpack(c.codec, stored, size)
	if err != nil {
		return err
	}
	if count < 0 || count > 8*len(content) {
		return errShort
	}
	next, err := c.plain(content, count)
	if err != nil {
		return err
	}
	c.dictionary = frame.NewColumn(c.Name, c.Type, false, c.budget)
	if err := c.dictionary.Reserve(count, 0); err != nil {
		return err
	}
	for range count {
		c.add(c.dictionary, next())
	}
	return nil
}

// firstVersion compresses the levels with the values, each after its length.
func (c *chunk) firstVersion(h *format.DataPageHeader, stored []byte, size int) (p page, err error) {
	p = page{count: int(h.NumValues), encoding: h.Encoding}
	p.values, err = c.codecs.unpack(c.codec, stored, size)
	cut := func(most uint8, encoding format.Encoding) (runs []byte) {
		switch {
		case most == 0 || err != nil:
		case encoding != format.RLE:
			err = unread(fmt.Sprintf("levels in the encoding %v", encoding))
		default:
			runs, p.values, err = cutCounted(p.values)
		}
		return runs
	}
	p.repetition = cut(c.repeats, h.RepetitionLevelEncoding)
	p.definitions = cut(c.defined, h.DefinitionLevelEncoding)
	return p, err
}

// secondVersion has the levels before the compressed values.
func (c *chunk) secondVersion(h *format.DataPageHeaderV2, stored []byte, size int) (p page, err error) {
	middle := int(h.RepetitionLevelsByteLength)
	end := middle + int(h.DefinitionLevelsByteLength)
	if middle < 0 || end < middle || end > len(stored) {
		return p, errShort
	}
	p = page{int(h.NumValues), h.Encoding, stored[:middle], stored[middle:end], stored[end:]}
	if (h.IsCompressed.V || !h.IsCompressed.Valid) && len(p.values) > 0 {
		p.values, err = c.codecs.unpack(c.codec, p.values, size-end)
	}
	return p, err
}

// readValues adds the values, with nulls and the ends of lists where the levels put them.
func (c *chunk) readValues(p page) error {
	const scratchBytes = 16 // of a value: its two levels, and its index or its decoded form
	if err := c.budget.Check(int64(p.count) * scratchBytes); err != nil {
		return err
	}
	if err := c.Reserve(p.count, c.claim); err != nil {
		return err
	}
	c.levels = append(c.levels[:0], make([]byte, 2*p.count)...)
	repetition, definitions := c.levels[:p.count], c.levels[p.count:]
	if err := errors.Join(decodeLevels(repetition, p.repetition, bits.Len8(c.repeats)), decodeLevels(definitions, p.definitions, bits.Len8(c.defined))); err != nil {
		return err
	}
	present := 0
	for _, level := range definitions {
		if level == c.defined {
			present++
		}
	}
	addNext, err := c.decodeValues(p.encoding, p.values, present)
	if err != nil {
		return err
	}
	for i, level := range definitions {
		if c.List {
			if repetition[i] == 0 {
				c.Lengths = append(c.Lengths, 0)
			}
			if level < c.element {
				continue
			}
			c.Lengths[len(c.Lengths)-1]++
		}
		if level == c.defined {
			addNext()
		} else {
			c.AddMissing()
		}
	}
	return nil
}
