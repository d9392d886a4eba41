package output

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"hash/crc32"
	"io"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

const (
	parquetMagic = "PAR1"
	groupRows    = 1 << 20
	pageBytes    = 1 << 20
)

// parquetFile writes a column at a time, and so holds one page where parquet-go's writer of rows would hold a row group.
type parquetFile struct {
	sink
	offset                int64
	values, present, page []byte
	packed                bytes.Buffer
	packer                *gzip.Writer
}

func writeParquet(w io.Writer, rows int, o Options, columns ...column) error {
	f := &parquetFile{sink: sink{w: w}}
	f.packer, _ = gzip.NewWriterLevel(nil, gzip.BestSpeed) // fails only for a wrong level
	f.put([]byte(parquetMagic))
	meta := format.FileMetaData{Version: 1, NumRows: int64(rows), CreatedBy: "fastpald"}
	meta.Schema = append(meta.Schema, format.SchemaElement{Name: "schema", NumChildren: thrift.New(int32(len(columns)))})
	for _, c := range columns {
		meta.Schema = append(meta.Schema, c.element())
	}
	for lo := 0; lo < rows; lo += groupRows {
		hi := min(lo+groupRows, rows)
		group := format.RowGroup{NumRows: int64(hi - lo), Ordinal: int16(len(meta.RowGroups))}
		for _, c := range columns {
			chunk, err := f.writeChunk(c, lo, hi)
			if err != nil {
				return err
			}
			group.Columns = append(group.Columns, format.ColumnChunk{MetaData: chunk})
			group.TotalByteSize += chunk.TotalUncompressedSize
		}
		meta.RowGroups = append(meta.RowGroups, group)
	}
	if o.Approximation != nil {
		meta.KeyValueMetadata = []format.KeyValue{{Key: "approximation", Value: estimateObject(o.Approximation)}}
	}
	footer, err := thrift.Marshal(new(thrift.CompactProtocol), &meta)
	if err != nil {
		return err
	}
	f.put(append(binary.LittleEndian.AppendUint32(footer, uint32(len(footer))), parquetMagic...))
	return f.flush()
}

func (c column) element() format.SchemaElement {
	e := format.SchemaElement{Name: c.name, Type: thrift.New(c.stored), RepetitionType: thrift.New(format.Required)}
	if c.isNull != nil {
		e.RepetitionType = thrift.New(format.Optional)
	}
	if c.stored == format.ByteArray { // a string, in the old way and the new
		e.ConvertedType, e.LogicalType.Value = thrift.New(deprecated.UTF8), new(format.StringType)
	}
	return e
}

func (f *parquetFile) put(p []byte) {
	f.buf, f.offset = append(f.buf, p...), f.offset+int64(len(p))
}

func (f *parquetFile) writeChunk(c column, lo, hi int) (format.ColumnMetaData, error) {
	chunk := format.ColumnMetaData{
		Type: c.stored, Encoding: []format.Encoding{format.Plain, format.RLE}, PathInSchema: []string{c.name},
		Codec: format.Gzip, NumValues: int64(hi - lo), DataPageOffset: f.offset,
	}
	if c.stored == format.Float || c.stored == format.Double { // which gain little
		chunk.Codec = format.Uncompressed
	}
	for at := lo; at < hi && f.ok(); {
		count := f.fillPage(c, at, hi)
		stored := f.page
		if chunk.Codec == format.Gzip {
			stored = f.pack()
		}
		header, err := thrift.Marshal(new(thrift.CompactProtocol), &format.PageHeader{
			Type: format.DataPage, UncompressedPageSize: int32(len(f.page)), CompressedPageSize: int32(len(stored)), CRC: int32(crc32.ChecksumIEEE(stored)),
			DataPageHeader: thrift.New(format.DataPageHeader{
				NumValues: int32(count), Encoding: format.Plain, DefinitionLevelEncoding: format.RLE, RepetitionLevelEncoding: format.RLE,
			}),
		})
		if err != nil {
			return chunk, err
		}
		f.put(header)
		f.put(stored)
		at += count
		chunk.TotalUncompressedSize += int64(len(header) + len(f.page))
	}
	chunk.TotalCompressedSize = f.offset - chunk.DataPageOffset
	return chunk, nil
}

func (f *parquetFile) pack() []byte {
	f.packed.Reset()
	f.packer.Reset(&f.packed)
	_, _ = f.packer.Write(f.page) // a Buffer never fails
	_ = f.packer.Close()
	return f.packed.Bytes()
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
	if c.isNull != nil { // one run of packed bits, after its length
		run := appendBits(binary.AppendUvarint(nil, uint64(len(f.present)+7)/8<<1|1), f.present)
		f.page = append(binary.LittleEndian.AppendUint32(f.page, uint32(len(run))), run...)
	}
	if c.stored == format.Boolean {
		f.page = appendBits(f.page, f.values)
	} else {
		f.page = append(f.page, f.values...)
	}
	return len(f.present)
}

func appendBits(buf, bits []byte) []byte {
	for i, bit := range bits {
		if i%8 == 0 {
			buf = append(buf, 0)
		}
		buf[len(buf)-1] |= bit << (i % 8)
	}
	return buf
}
