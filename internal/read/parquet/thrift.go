package parquet

import (
	"errors"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/fastpald/fastpald/internal/read/frame"
)

// footer is the part of format.FileMetaData that is used. The rest is most of its memory.
type footer struct {
	Schema              []format.SchemaElement     `thrift:"2,required"`
	RowGroups           []rowGroup                 `thrift:"4,required"`
	KeyValueMetadata    []keyValue                 `thrift:"5,optional"`
	EncryptionAlgorithm format.EncryptionAlgorithm `thrift:"8,optional"`
}

type rowGroup struct {
	Columns []columnChunk `thrift:"1,required"`
	NumRows int64         `thrift:"3,required"`
}

type columnChunk struct {
	FilePath string        `thrift:"1,optional"`
	MetaData chunkMetaData `thrift:"3,optional"`
}

type chunkMetaData struct {
	Codec                format.CompressionCodec `thrift:"4,required"`
	NumValues            int64                   `thrift:"5,required"`
	DataPageOffset       int64                   `thrift:"9,required"`
	DictionaryPageOffset int64                   `thrift:"11,optional"`
}

type keyValue struct {
	Key   string `thrift:"1,required"`
	Value string `thrift:"2,optional"`
}

// decode reads a structure from the start of content, and returns its length.
func (r *reader) decode(content []byte, into any) (int, error) {
	from := &guard{source: new(thrift.CompactProtocol).NewReaderFromBytes(content), size: len(content), budget: r.budget}
	err := thrift.NewDecoder(from).Decode(into)
	if err != nil && !frame.Explained(err) {
		err = errMetadata // in place of the path through the structures
	}
	return from.BytesRead(), err
}

var errMetadata = errors.New("its metadata cannot be read")

type source = thrift.Reader

// guard stops the decoder before it makes room for a list that is not there, or recurses without end.
type guard struct {
	source
	size   int
	budget *frame.Budget
	open   []int32 // at each depth, the structures that have yet to end
}

// Discard is how the decoder skips the bytes of a field.
func (g *guard) Discard(n int) (int, error) {
	return g.source.(interface{ Discard(int) (int, error) }).Discard(n)
}

func (g *guard) enter(structures int32) error {
	if g.open = append(g.open, structures); len(g.open) > maxDepth {
		return errMetadata
	}
	return nil
}

func (g *guard) ReadField() (thrift.Field, error) {
	field, err := g.source.ReadField()
	switch last := len(g.open) - 1; {
	case err != nil:
	case field.Type == thrift.STRUCT:
		err = g.enter(1)
	case field.Type == thrift.MAP || field.Type == thrift.SET: // which Parquet does not use
		err = errMetadata
	case field.Type == thrift.STOP && last >= 0:
		if g.open[last]--; g.open[last] == 0 {
			g.open = g.open[:last]
		}
	}
	return field, err
}

func (g *guard) ReadList() (thrift.List, error) {
	const structBytes = 128 // an element of the schema, which is the largest
	list, err := g.source.ReadList()
	switch {
	case err != nil || list.Size == 0:
	case list.Size < 0 || int(list.Size) > g.size-g.BytesRead():
		err = io.ErrUnexpectedEOF
	case list.Type == thrift.STRUCT:
		err = errors.Join(g.enter(list.Size), g.budget.Check(int64(list.Size)*structBytes))
	case list.Type == thrift.LIST || list.Type == thrift.MAP || list.Type == thrift.SET:
		err = errMetadata
	}
	return list, err
}
