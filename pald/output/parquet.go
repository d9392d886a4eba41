package output

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"hash/crc32"
	"io"
)

// Parquet is written without a library, which the bindings would have to carry for the sake of Create.
// The numbers of the fields and of the constants below are those of parquet.thrift.
const (
	boolType, int64Type, floatType, doubleType, bytesType int32 = 0, 2, 4, 5, 6

	required, optional         int32 = 0, 1
	plainEncoding, runEncoding int32 = 0, 3
	uncompressed, gzipped      int32 = 0, 2
	dataPage, utf8Text         int32 = 0, 0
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
	packed                bytes.Buffer
	packer                *gzip.Writer
}

func writeParquet(w io.Writer, rows int, o Options, columns ...column) error {
	f := &parquetFile{sink: sink{w: w}}
	f.packer, _ = gzip.NewWriterLevel(nil, gzip.BestSpeed) // fails only for a wrong level
	f.put([]byte(parquetMagic))
	schema, groups := list{fields{4: "schema", 5: int32(len(columns))}}, list{}
	for _, c := range columns {
		schema = append(schema, c.element())
	}
	for lo := 0; lo < rows; lo += groupRows {
		hi, chunks, total := min(lo+groupRows, rows), list{}, int64(0)
		for _, c := range columns {
			chunk, size := f.writeChunk(c, lo, hi)
			chunks, total = append(chunks, fields{2: int64(0), 3: chunk}), total+size
		}
		groups = append(groups, fields{1: chunks, 2: total, 3: int64(hi - lo)})
	}
	meta := fields{1: int32(1), 2: schema, 3: int64(rows), 4: groups, 6: "fastpald"}
	if o.Approximation != nil {
		meta[5] = list{fields{1: "approximation", 2: estimateObject(o.Approximation)}}
	}
	footer := meta.appendTo(nil)
	f.put(append(binary.LittleEndian.AppendUint32(footer, uint32(len(footer))), parquetMagic...))
	return f.flush()
}

func (c column) element() fields {
	e := fields{1: c.stored, 3: required, 4: c.name, 10: nil}
	if c.isNull != nil {
		e[3] = optional
	}
	if c.stored == bytesType { // a string, in the old way and the new
		e[6], e[10] = utf8Text, fields{1: fields{}}
	}
	return e
}

func (f *parquetFile) put(p []byte) {
	f.buf, f.offset = append(f.buf, p...), f.offset+int64(len(p))
}

// writeChunk returns the chunk's metadata, and its size before compression.
func (f *parquetFile) writeChunk(c column, lo, hi int) (_ fields, size int64) {
	start, codec := f.offset, gzipped
	if c.stored == floatType || c.stored == doubleType { // which gain little
		codec = uncompressed
	}
	for at := lo; at < hi && f.ok(); {
		count := f.fillPage(c, at, hi)
		stored := f.page
		if codec == gzipped {
			stored = f.pack()
		}
		header := fields{
			1: dataPage, 2: int32(len(f.page)), 3: int32(len(stored)), 4: int32(crc32.ChecksumIEEE(stored)),
			5: fields{1: int32(count), 2: plainEncoding, 3: runEncoding, 4: runEncoding},
		}.appendTo(nil)
		f.put(header)
		f.put(stored)
		at, size = at+count, size+int64(len(header)+len(f.page))
	}
	return fields{1: c.stored, 2: list{plainEncoding, runEncoding}, 3: list{c.name}, 4: codec, 5: int64(hi - lo), 6: size, 7: f.offset - start, 9: start}, size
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
	if c.stored == boolType {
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
