package arrow

import (
	"encoding/binary"
	"errors"
	"io"
	"math"

	flatbuffers "github.com/google/flatbuffers/go"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/frame"
)

var le = binary.LittleEndian

// marker comes before the length of a message.
const marker = 0xffffffff

// The places of fields in the tables of Arrow's File.fbs, Message.fbs and Schema.fbs.
const (
	footerSchema, footerDictionaries, footerBatches, footerMetadata = 1, 2, 3, 4
	messageKind, messageHeader, messageBody, messageMetadata        = 1, 2, 3, 4
	schemaFields, schemaMetadata                                    = 1, 2
	fieldChildren, fieldMetadata                                    = 5, 6
	dictionaryBatch                                                 = 1
	batchLength, batchNodes, batchVariadic                          = 0, 1, 4

	kindSchema, kindDictionary, kindBatch = 1, 2, 3
)

var errCount = errors.New("its metadata counts more than it holds")

// audit goes through the metadata before the library does, which makes room for whatever is
// counted there, and follows a schema that contains itself. No recover would survive either.
// The audit also refuses a table that would not fit, before any of it is read.
type audit struct {
	file   *io.SectionReader
	budget *frame.Budget
	bytes  int64 // that the table will take
	rows   int64
}

func (a *audit) section(start, length int64) ([]byte, error) {
	if start < 0 || length < 0 || start > a.file.Size() || length > a.file.Size()-start {
		return nil, fault.New(fault.ErrTruncated, "the Arrow file ends early").Try(fault.CopyAgain)
	}
	if err := a.budget.Check(length); err != nil {
		return nil, err
	}
	content := make([]byte, length)
	_, err := io.ReadFull(io.NewSectionReader(a.file, start, length), content)
	return content, err
}

func (a *audit) hasMagic(at int64) bool {
	content, _ := a.section(at, int64(len(Magic))) // a failure is no magic
	return string(content) == Magic
}

func (a *audit) wholeFile() error {
	const blockBytes = 24 // its offset, and the lengths of its metadata and its body
	end := a.file.Size() - int64(len(Magic)) - 4
	tail, err := a.section(end, 4)
	if err != nil || !a.hasMagic(end+4) {
		return fault.New(fault.ErrTruncated, "the Arrow file has no footer at its end").Try(fault.CopyAgain)
	}
	content, err := a.section(end-int64(le.Uint32(tail)), int64(le.Uint32(tail)))
	if err != nil {
		return err
	}
	footer := root(content)
	footer.count(footerMetadata)
	if err := a.schema(footer.child(footerSchema)); err != nil {
		return err
	}
	for _, slot := range []int{footerDictionaries, footerBatches} {
		for k := range footer.count(slot) {
			if _, err := a.message(int64(le.Uint64(footer.items(slot)[k*blockBytes:]))); err != nil {
				return err
			}
		}
	}
	return a.budget.Check(max(a.bytes, a.rows*frame.RowBytes))
}

func (a *audit) stream() (err error) {
	for at := int64(0); at < a.file.Size(); {
		if at, err = a.message(at); err != nil {
			return err
		}
	}
	return a.budget.Check(max(a.bytes, a.rows*frame.RowBytes))
}

// message returns where the next one starts.
func (a *audit) message(at int64) (next int64, err error) {
	length := uint32(marker)
	for k := 0; k < 2 && length == marker; k++ { // older writers have no marker
		prefix, err := a.section(at, 4)
		if err != nil {
			return 0, err
		}
		length, at = le.Uint32(prefix), at+4
	}
	if length == 0 && at < a.file.Size() {
		return 0, fault.New(fault.ErrFormat, "more follows the end of the Arrow stream").Try("save the parts as one table")
	} else if length == 0 {
		return at, nil
	}
	content, err := a.section(at, int64(length))
	if err != nil {
		return 0, err
	}
	m := root(content)
	m.count(messageMetadata)
	switch m.GetByteSlot(offsetOf(messageKind), 0) {
	case kindSchema:
		err = a.schema(m.child(messageHeader))
	case kindDictionary:
		err = a.batch(m.child(messageHeader).child(dictionaryBatch))
	case kindBatch:
		batch := m.child(messageHeader)
		err = a.batch(batch)
		a.rows = min(a.rows+min(max(batch.GetInt64Slot(offsetOf(batchLength), 0), 0), math.MaxInt32), math.MaxInt32)
	}
	if err != nil {
		return 0, err
	}
	next = at + int64(length) + min(max(m.GetInt64Slot(offsetOf(messageBody), 0), 0), a.file.Size())
	_, err = a.section(next, 0)
	return next, err
}

func (a *audit) schema(s table) error {
	const fieldBytes, maxDepth = 512, 64
	left := len(s.Bytes) / 4 // fields that point to the same children could be any number
	var walk func(t table, slot, depth int) error
	walk = func(t table, slot, depth int) error {
		for k := range t.count(slot) {
			field := t.at(slot, k)
			if left -= 1 + field.count(fieldMetadata); left < 0 || depth > maxDepth {
				return errCount
			}
			if err := errors.Join(a.budget.Take(fieldBytes), walk(field, fieldChildren, depth+1)); err != nil {
				return err
			}
		}
		return nil
	}
	s.count(schemaMetadata)
	return walk(s, schemaFields, 0)
}

func (a *audit) batch(b table) error {
	const nodeBytes, leastBytes = 16, 4 + frame.CellBytes // a node has its length, and its count of nulls
	for k := range b.count(batchVariadic) {
		if le.Uint64(b.items(batchVariadic)[8*k:]) > uint64(len(b.Bytes)) {
			return errCount
		}
	}
	for k := range b.count(batchNodes) {
		a.bytes = min(a.bytes+leastBytes*int64(min(le.Uint64(b.items(batchNodes)[k*nodeBytes:]), 1<<40)), 1<<50)
	}
	return nil
}

// table is a table of FlatBuffers. Like all that reads those, it panics at an offset outside the buffer.
type table struct{ flatbuffers.Table }

func root(content []byte) table {
	return table{flatbuffers.Table{Bytes: content, Pos: flatbuffers.GetUOffsetT(content)}}
}

func offsetOf(slot int) flatbuffers.VOffsetT { return flatbuffers.VOffsetT(4 + 2*slot) }

func (t table) field(slot int) flatbuffers.UOffsetT {
	return flatbuffers.UOffsetT(t.Offset(offsetOf(slot)))
}

func (t table) follow(at flatbuffers.UOffsetT) table {
	return table{flatbuffers.Table{Bytes: t.Bytes, Pos: t.Indirect(at)}}
}

func (t table) child(slot int) table { return t.follow(t.Pos + t.field(slot)) }

func (t table) at(slot, k int) table {
	return t.follow(t.Vector(t.field(slot)) + flatbuffers.UOffsetT(4*k))
}

func (t table) items(slot int) []byte { return t.Bytes[t.Vector(t.field(slot)):] }

// count returns the length of a vector, and panics if the buffer cannot hold it.
func (t table) count(slot int) int {
	if t.field(slot) == 0 {
		return 0
	}
	n := t.VectorLen(t.field(slot))
	if n < 0 || n > len(t.items(slot))/4 {
		panic(errCount)
	}
	return n
}
