package npy

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/read/fault"
)

func header(descr, fortran, shape string) string {
	dict := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n", descr, fortran, shape)
	return Magic + "\x01\x00" + string(binary.LittleEndian.AppendUint16(nil, uint16(len(dict)))) + dict
}

func TestReadHeader(t *testing.T) {
	content := header(">i2", "True", "2L, 3L")
	h, err := ReadHeader(strings.NewReader(content))
	require.NoError(t, err)
	assert.Equal(t, Header{Rows: 2, Cols: 3, Fortran: true, BigEndian: true, Kind: 'i', Size: 2, Offset: len(content)}, h)
	assert.Equal(t, "int16", h.Type())

	for bad, cause := range map[string]error{
		content[:20]:                                     fault.ErrTruncated,
		header("<c16", "False", "2, 2"):                  fault.ErrFormat,
		header("<f8", "False", "2, 2, 2"):                fault.ErrFormat,
		header("<f8", "False", "0,"):                     fault.ErrFormat,
		header("<f8", "False", "2000000000, 2000000000"): fault.ErrTruncated,
	} {
		_, err := ReadHeader(strings.NewReader(bad))
		assert.ErrorIs(t, err, cause, bad)
	}
}

func TestDataMustHaveTheSizeClaimed(t *testing.T) {
	h := Header{Rows: 2, Cols: 2, Kind: 'u', Size: 1}
	for content, cause := range map[string]error{"abc": fault.ErrTruncated, "abcd": nil, "abcde": fault.ErrFormat} {
		_, err := h.ReadData(t.Context(), strings.NewReader(content), false)
		assert.ErrorIs(t, err, cause, content)
	}
}

func TestConvert(t *testing.T) {
	for _, c := range []struct {
		h    Header
		data string
		want []float64
	}{
		{Header{Rows: 2, Cols: 3, Kind: 'u', Size: 1, Fortran: true}, "\x01\x02\x03\x04\x05\x06", []float64{1, 3, 5, 2, 4, 6}},
		{Header{Rows: 1, Cols: 2, Kind: 'i', Size: 2, BigEndian: true}, "\xff\xfe\x01\x00", []float64{-2, 256}},
		{Header{Rows: 1, Cols: 1, Kind: 'f', Size: 4}, "\x00\x00\xc0\x3f", []float64{1.5}},
		{Header{Rows: 1, Cols: 3, Kind: 'f', Size: 2}, "\x00\xc1\x01\x00\x00\x7c", []float64{-2.5, 0x1p-24, math.Inf(1)}},
	} {
		got, err := Convert[float64](t.Context(), c.h, []byte(c.data), func() {})
		require.NoError(t, err)
		assert.Equal(t, c.want, got)
	}
	_, err := Convert[float64](t.Context(), Header{Rows: 1, Cols: 1, Kind: 'i', Size: 8}, binary.LittleEndian.AppendUint64(nil, 1<<53+1), func() {})
	assert.ErrorContains(t, err, "beyond 2^53")
}

func TestViewSharesOnlyRowMajorDataOfItsType(t *testing.T) {
	h, data := Header{Rows: 2, Cols: 2, Kind: 'u', Size: 1}, []byte{1, 2, 3, 4}
	view, ok := View[uint8](h, data)
	require.True(t, ok)
	assert.Same(t, &data[0], &view[0])
	_, ok = View[float32](h, data)
	assert.False(t, ok)
	h.Fortran = true
	_, ok = View[uint8](h, data)
	assert.False(t, ok)
}
