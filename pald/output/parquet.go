package output

import (
	"encoding/binary"
	"hash/crc32"
	"io"

	"github.com/klauspost/compress/snappy"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

const (
	parquetMagic = "PAR1"
	groupRows    = 1 << 20
	pageBytes    = 1 << 20
)

// parquetFile writes a column at a time, and so holds one page where a writer of rows would hold a row group.
type parquetFile struct {
	sink
	offset                int64
	values, present, page []byte
	packed                []byte
}

// writeParquet writes plain values, compressed with Snappy, which every reader of Parquet takes.
func writeParquet(w io.Writer, rows int, o Options, columns ...column) error {
	meta := format.FileMetaData{Version: 1, NumRows: int64(rows), CreatedBy: "fastpald", RowGroups: []format.RowGroup{}}
	meta.Schema = append(meta.Schema, format.SchemaElement{Name: "schema", NumChildren: thrift.New(int32(len(columns)))})
	for _, c := range columns {
		meta.Schema = append(meta.Schema, c.element())
	}
	if o.Approximation != nil {
		meta.KeyValueMetadata = append(meta.KeyValueMetadata, format.KeyValue{Key: "approximation", Value: estimateObject(o.Approximation)})
	}
	f := &parquetFile{sink: sink{w: w}}
	f.put([]byte(parquetMagic))
	for lo := 0; lo < rows; lo += groupRows {
		group := format.RowGroup{NumRows: int64(min(groupRows, rows-lo))}
		for j := 0; j < len(columns) && f.ok(); j++ {
			chunk := f.writeChunk(columns[j], lo, lo+int(group.NumRows))
			group.Columns, group.TotalByteSize = append(group.Columns, format.ColumnChunk{MetaData: chunk}), group.TotalByteSize+chunk.TotalUncompressedSize
		}
		meta.RowGroups = append(meta.RowGroups, group)
	}
	length := f.putThrift(&meta)
	f.put(append(binary.LittleEndian.AppendUint32(nil, uint32(length)), parquetMagic...))
	return f.flush()
}

func (c column) element() format.SchemaElement {
	e := format.SchemaElement{Name: c.name, Type: thrift.New(c.stored), RepetitionType: thrift.New(format.Required)}
	if c.isNull != nil {
		e.RepetitionType.V = format.Optional
	}
	if c.stored == format.ByteArray {
		e.LogicalType.Value, e.ConvertedType = &format.StringType{}, thrift.New(deprecated.UTF8)
	}
	return e
}

func (f *parquetFile) put(p []byte) {
	f.buf, f.offset = append(f.buf, p...), f.offset+int64(len(p))
}

func (f *parquetFile) putThrift(structure any) int {
	encoded, err := thrift.Marshal(new(thrift.CompactProtocol), structure)
	if f.err == nil {
		f.err = err
	}
	f.put(encoded)
	return len(encoded)
}

func (f *parquetFile) writeChunk(c column, lo, hi int) format.ColumnMetaData {
	chunk := format.ColumnMetaData{
		Type: c.stored, Encoding: []format.Encoding{format.Plain, format.RLE}, PathInSchema: []string{c.name},
		Codec: format.Snappy, NumValues: int64(hi - lo), DataPageOffset: f.offset,
	}
	for lo < hi && f.ok() {
		count := f.fillPage(c, lo, hi)
		f.packed = snappy.Encode(f.packed[:cap(f.packed)], f.page)
		length := f.putThrift(&format.PageHeader{
			Type: format.DataPage, UncompressedPageSize: int32(len(f.page)), CompressedPageSize: int32(len(f.packed)), CRC: int32(crc32.ChecksumIEEE(f.packed)),
			DataPageHeader: thrift.New(format.DataPageHeader{NumValues: int32(count), Encoding: format.Plain, DefinitionLevelEncoding: format.RLE, RepetitionLevelEncoding: format.RLE}),
		})
		f.put(f.packed)
		chunk.TotalUncompressedSize += int64(length + len(f.page))
		lo += count
	}
	chunk.TotalCompressedSize = f.offset - chunk.DataPageOffset
	return chunk
}

// fillPage takes as many rows as make a page, and returns their count.
func (f *parquetFile) fillPage(c column, lo, hi int) int {
	f.values, f.present, f.page = f.values[:0], f.present[:0], f.page[:0]
	for i := lo; i < hi && len(f.values) < pageBytes; i++ {
		if c.isNull != nil && c.isNull(i) {
			f.present = append(f.present, 0)
		} else {
			f.values, f.present = c.appendValue(f.values, i), append(f.present, 1)
		}
	}
	if c.isNull != nil {
		runs, _ := (&rle.Encoding{BitWidth: 1}).EncodeLevels(nil, f.present) // fails only for a wrong width
		f.page = append(binary.LittleEndian.AppendUint32(f.page, uint32(len(runs))), runs...)
	}
	if c.stored != format.Boolean {
		f.page = append(f.page, f.values...)
		return len(f.present)
	}
	for i, bit := range f.values {
		if i%8 == 0 {
			f.page = append(f.page, 0)
		}
		f.page[len(f.page)-1] |= bit << (i % 8)
	}
	return len(f.present)
}
