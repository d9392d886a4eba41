package parquet

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/parquet-go/parquet-go/encoding/delta"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/format"

	"github.com/fastpald/fastpald/internal/read/fault"
)

var errShort = errors.New("a page does not hold the values that it claims")

func unread(what string) error {
	return fault.New(fault.ErrFormat, "the Parquet file has %s, which is not read", what).
		Try("save it again: pyarrow.parquet.write_table(pyarrow.parquet.read_table(FILE), 'new.parquet')")
}

// values yields one value after another, each valid until the next.
type values func() []byte

// decodeValues returns the function that adds the next of count values to the column.
func (c *chunk) decodeValues(encoding format.Encoding, content []byte, count int) (addNext func(), err error) {
	var next values
	switch {
	case count == 0:
	case encoding == format.PlainDictionary || encoding == format.RLEDictionary: //nolint:staticcheck // older writers use the first
		return c.lookUp(content, count)
	case encoding == format.Plain:
		next, err = c.plain(content, count)
	case encoding == format.RLE && c.physical == format.Boolean:
		next, err = truthRuns(content, count)
	case encoding == format.ByteStreamSplit:
		next, err = splitStreams(content, count, c.width)
	case encoding == format.DeltaBinaryPacked && (c.physical == format.Int32 || c.physical == format.Int64):
		next, err = deltaIntegers(content, count, c.width)
	case encoding == format.DeltaLengthByteArray:
		next, err = deltaLengths(content, count)
	case encoding == format.DeltaByteArray:
		next, err = c.deltaPrefixes(content, count)
	default:
		err = unread(fmt.Sprintf("a column in encoding %d", encoding))
	}
	return func() { c.add(c.Column, next()) }, err
}

func (c *chunk) lookUp(content []byte, count int) (addNext func(), err error) {
	if c.dictionary == nil || len(content) == 0 || content[0] > 32 {
		return nil, errors.New("a page lacks its dictionary")
	}
	width := int(content[0])
	runs, err := cutRuns(content[1:], width, count)
	if err != nil {
		return nil, err
	}
	c.indices, err = (&rle.Encoding{BitWidth: width}).DecodeInt32(c.indices[:0], runs)
	i := -1
	return func() { i++; c.AddFrom(c.dictionary, int(c.indices[i])) }, err
}

func (c *chunk) plain(content []byte, count int) (values, error) {
	switch {
	case c.physical == format.Boolean:
		i, value := -1, []byte{0}
		return func() []byte { i++; value[0] = content[i/8] >> (i % 8) & 1; return value }, nil
	case c.physical == format.ByteArray:
		return func() (value []byte) {
			value, content = content[4:][:le.Uint32(content)], content[4+le.Uint32(content):]
			return value
		}, nil
	case c.width <= 0 || len(content)/c.width < count:
		return nil, errShort
	}
	return each(content, c.width), nil
}

func each(content []byte, width int) values {
	at := 0
	return func() []byte { at += width; return content[at-width : at] }
}

func truthRuns(content []byte, count int) (values, error) {
	runs, _, err := cutCounted(content)
	if err != nil {
		return nil, err
	}
	truths := make([]byte, count)
	return each(truths, 1), decodeLevels(truths, runs, 1)
}

// splitStreams has the first byte of every value, then the second, and so on.
func splitStreams(content []byte, count, width int) (values, error) {
	if width <= 0 || len(content) != count*width {
		return nil, errShort
	}
	i, value := -1, make([]byte, width)
	return func() []byte {
		i++
		for k := range value {
			value[k] = content[k*count+i]
		}
		return value
	}, nil
}

func deltaIntegers(content []byte, count, width int) (values, error) {
	integers, _, err := cutDeltas(content, count)
	i, value := -1, make([]byte, 8)
	return func() []byte { i++; le.PutUint64(value, uint64(integers[i])); return value[:width] }, err
}

func deltaLengths(content []byte, count int) (values, error) {
	lengths, content, err := cutDeltas(content, count)
	return func() (value []byte) {
		value, content, lengths = content[:lengths[0]], content[lengths[0]:], lengths[1:]
		return value
	}, err
}

// deltaPrefixes says of each value how much it shares with the one before.
func (c *chunk) deltaPrefixes(content []byte, count int) (values, error) {
	shared, content, err := cutDeltas(content, count)
	if err != nil {
		return nil, err
	}
	var total int64
	for _, length := range shared {
		total += int64(uint32(length))
	}
	if err := c.budget.Check(total); err != nil {
		return nil, err
	}
	suffix, err := deltaLengths(content, count)
	var value []byte
	return func() []byte {
		value, shared = append(value[:shared[0]:len(value)], suffix()...), shared[1:]
		return value
	}, err
}

// cutCounted cuts off bytes that follow their count.
func cutCounted(content []byte) (counted, rest []byte, err error) {
	if len(content) < 4 || int64(le.Uint32(content)) > int64(len(content)-4) {
		return nil, nil, errShort
	}
	end := 4 + int(le.Uint32(content))
	return content[4:end], content[end:], nil
}

func decodeLevels(levels, content []byte, width int) error {
	if width == 0 {
		return nil
	}
	runs, err := cutRuns(content, width, len(levels))
	if err != nil {
		return err
	}
	decoded, err := (&rle.Encoding{BitWidth: width}).DecodeLevels(nil, runs)
	copy(levels, decoded)
	return err
}

// cutRuns returns the runs that hold count values of so many bits, once it is sure that they are all there and hold few more.
func cutRuns(content []byte, width, count int) ([]byte, error) {
	const padding = 1 << 10 // some writers fill their last run
	at := 0
	for count > 0 {
		head, n := binary.Uvarint(content[at:])
		if n <= 0 || head>>1 > uint64(count+padding) {
			return nil, errShort
		}
		length, bytes := int(head>>1), (width+7)/8
		if head&1 == 1 { // groups of eight, packed
			length, bytes = 8*length, length*width
		}
		if at, count = at+n+bytes, count-length; at > len(content) {
			return nil, errShort
		}
	}
	return content[:at], nil
}

// cutDeltas decodes the count integers at the start of content, once it is sure that they are all there.
func cutDeltas(content []byte, count int) (integers []int64, rest []byte, err error) {
	rest, sound := content, true
	number := func() int {
		v, n := binary.Uvarint(rest)
		rest, sound = rest[max(n, 0):], sound && n > 0
		return int(min(v, 1<<31-1))
	}
	block, parts, total, _ := number(), number(), number(), number()
	if !sound || total != count || parts == 0 || block/parts == 0 || block > 1<<16 {
		return nil, nil, errShort
	}
	for left := count - 1; left > 0; {
		if number(); !sound || len(rest) < parts { // after the block's least difference
			return nil, nil, errShort
		}
		widths, bytes := rest[:parts], 0
		for k := 0; k < parts && left > 0; k++ {
			bytes, left, sound = bytes+int(widths[k])*(block/parts)/8, left-block/parts, sound && widths[k] <= 64
		}
		if !sound || len(rest) < parts+bytes {
			return nil, nil, errShort
		}
		rest = rest[parts+bytes:]
	}
	integers, err = new(delta.BinaryPackedEncoding).DecodeInt64(nil, content[:len(content)-len(rest)])
	return integers, rest, err
}
