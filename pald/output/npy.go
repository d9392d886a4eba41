package output

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"unsafe"
)

// NPYHeader returns the start of a .npy file of float32 if single is set, and else of float64.
// The entries follow it, little-endian, row by row. Its length is a multiple of 64.
func NPYHeader(rows, cols int, single bool) []byte {
	const magic, align = "\x93NUMPY\x01\x00", 64
	width := 8
	if single {
		width = 4
	}
	text := fmt.Sprintf("{'descr': '<f%d', 'fortran_order': False, 'shape': (%d, %d), }", width, rows, cols)
	used := len(magic) + 2 + len(text) + 1
	text += strings.Repeat(" ", -used&(align-1)) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(text))), text...)
}

// directSize bounds one write from the matrix's own memory, so that a writer which watches a
// context gets its turn.
const directSize = 4 << 20

func (g *grid) writeNPY(s *sink) {
	s.write(NPYHeader(g.rows, g.cols, g.Single))
	if stored := g.storedBytes(); stored != nil {
		for part := range slices.Chunk(stored, directSize) {
			s.write(part)
		}
		return
	}
	row := make([]float64, g.cols)
	for k := 0; k < g.rows && s.ok(); k++ {
		g.fill(k, 0, row)
		s.buf = appendBinary(s.buf, row, g.Single)
	}
}

func appendBinary(buf []byte, row []float64, single bool) []byte {
	for _, v := range row {
		if single {
			buf = binary.LittleEndian.AppendUint32(buf, math.Float32bits(float32(v)))
		} else {
			buf = binary.LittleEndian.AppendUint64(buf, math.Float64bits(v))
		}
	}
	return buf
}

// storedBytes returns the matrix's own memory if that is just what the file must hold, and else nil.
func (g *grid) storedBytes() []byte {
	s, ok := g.matrix.(singler)
	littleEndian := binary.NativeEndian.Uint16([]byte{1, 0}) == 1
	if !ok || s.Single() != g.Single || g.chosen != nil || g.rows == 0 || !littleEndian {
		return nil
	}
	if m, ok := g.matrix.(interface{ Float32() []float32 }); ok && g.Single {
		return asBytes(m.Float32(), g.rows*g.cols)
	}
	if m, ok := g.matrix.(interface{ Float64() []float64 }); ok && !g.Single {
		return asBytes(m.Float64(), g.rows*g.cols)
	}
	return nil
}

func asBytes[T float32 | float64](data []T, count int) []byte {
	if len(data) != count || count == 0 {
		return nil
	}
	return unsafe.Slice((*byte)(unsafe.Pointer(&data[0])), count*int(unsafe.Sizeof(data[0])))
}
