package parquet

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

// codecs undoes the compression of one page after another.
type codecs struct {
	page []byte
	zstd *zstd.Decoder
}

var errSize = errors.New("a page does not have the size that it claims")

// unpack returns exactly size bytes, which are valid until the next call.
func (c *codecs) unpack(codec format.CompressionCodec, packed []byte, size int) ([]byte, error) {
	if codec == format.Uncompressed {
		return slices.Clip(packed), nil
	}
	if size < 0 {
		return nil, errSize
	}
	c.page = slices.Grow(c.page[:0], size)
	page := c.page[:size:size]
	n, err := c.fill(page, codec, packed)
	if err == nil && n != size {
		err = errSize
	}
	return page, err
}

func (c *codecs) fill(page []byte, codec format.CompressionCodec, packed []byte) (n int, err error) {
	switch codec {
	case format.Snappy:
		if n, err = snappy.DecodedLen(packed); err == nil && n == len(page) {
			_, err = snappy.Decode(page, packed)
		}
		return n, err
	case format.Zstd:
		if c.zstd == nil {
			if c.zstd, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true)); err != nil {
				return 0, err
			}
		}
		decoded, err := c.zstd.DecodeAll(packed, page[:0])
		return copy(page, decoded), err
	case format.Gzip:
		z, err := gzip.NewReader(bytes.NewReader(packed))
		if err != nil {
			return 0, err
		}
		return io.ReadFull(z, page)
	case format.Brotli:
		return io.ReadFull(brotli.NewReader(bytes.NewReader(packed)), page)
	case format.Lz4Raw:
		return lz4.UncompressBlock(packed, page)
	case format.Lz4:
		if hadoopLZ4(page, packed) {
			return len(page), nil
		}
		return lz4.UncompressBlock(packed, page) // as some writers have meant by that codec
	}
	return 0, unread(fmt.Sprintf("the compression %v", codec))
}

// hadoopLZ4 reads blocks that each follow their two sizes.
func hadoopLZ4(page, packed []byte) bool {
	for len(packed) >= 8 {
		size, length := int64(binary.BigEndian.Uint32(packed)), int64(binary.BigEndian.Uint32(packed[4:]))
		if packed = packed[8:]; size > int64(len(page)) || length > int64(len(packed)) {
			return false
		}
		if n, err := lz4.UncompressBlock(packed[:length], page[:size]); err != nil || int64(n) != size {
			return false
		}
		page, packed = page[size:], packed[length:]
	}
	return len(page) == 0
}

func (c *codecs) close() {
	if c.zstd != nil {
		c.zstd.Close()
	}
}
