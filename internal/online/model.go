// Package online places new points beside a reference, each in O(n^2) and exactly as a full run on the reference and
// that point would. The idea is Foley and Lee's online PaLD; docs/place.md has the formulas, and the format of a model.
package online

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"
	"unsafe"

	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

const (
	magic  = "PALDMODL"
	format = 1
	// chunk is the bytes under one checksum.
	chunk = 1 << 20
)

// ErrUnusable is the cause of every refusal of a model's bytes.
var ErrUnusable = errors.New("unusable model")

// Key identifies the input that a model was made from, or is all zeros.
type Key = [32]byte

type header struct {
	Magic                            [len(magic)]byte
	Format, N, EntryBytes, SizeBytes uint32
	Threshold                        float64
	Key                              Key
}

const headerBytes = int64(unsafe.Sizeof(header{}))

// layout is where each part after the three lists starts, and where the last ends.
type layout struct{ distances, sizes, sums, end int64 }

func (h header) layout() (l layout) {
	n := int64(h.N)
	l.distances = (headerBytes + 12*n + 63) &^ 63
	l.sizes = l.distances + n*(n-1)/2*int64(h.EntryBytes)
	l.sums = (l.sizes + n*(n-1)/2*int64(h.SizeBytes) + 7) &^ 7
	l.end = l.sums + (l.sums+chunk-1)/chunk*crc32.Size
	return l
}

func headerOf(n int, elem matrix.Elem, wide bool) header {
	h := header{Magic: [len(magic)]byte([]byte(magic)), Format: format, N: uint32(n), EntryBytes: 4, SizeBytes: 2}
	if elem == matrix.Float64 {
		h.EntryBytes = 8
	}
	if wide {
		h.SizeBytes = 4
	}
	return h
}

// Bytes returns the size of the model of n points whose distances have that type.
func Bytes(n int, elem matrix.Elem) int64 { return headerOf(n, elem, focus.NeedsWide(n)).layout().end }

// Model is a view of the bytes that hold all that is known of a reference. It is only read.
type Model struct {
	Data      []byte
	N         int
	Threshold float64
	Key       Key
	// Communities and Clusters are by point.
	Communities, Clusters []int32
	// Owner, if not nil, keeps Data mapped. Whoever reads Data must keep the Model alive meanwhile.
	Owner any

	points []int32 // by position
	// The pairs of positions above the diagonal, row by row. One of each two is nil.
	single []float32
	double []float64
	narrow []uint16
	wide   []uint32
	sums   []uint32
}

func view(h header, data []byte) *Model {
	n, l := int(h.N), h.layout()
	lists, pairs := matrix.Reinterpret[int32](data[headerBytes:l.distances]), n*(n-1)/2
	m := &Model{
		Data: data, N: n, Threshold: h.Threshold, Key: h.Key,
		points: lists[:n], Communities: lists[n : 2*n], Clusters: lists[2*n : 3*n], sums: matrix.Reinterpret[uint32](data[l.sums:]),
	}
	if h.EntryBytes == 8 {
		m.double = matrix.Reinterpret[float64](data[l.distances:l.sizes])
	} else {
		m.single = matrix.Reinterpret[float32](data[l.distances:l.sizes])
	}
	if h.SizeBytes == 4 {
		m.wide = matrix.Reinterpret[uint32](data[l.sizes:l.sums])[:pairs]
	} else {
		m.narrow = matrix.Reinterpret[uint16](data[l.sizes:l.sums])[:pairs]
	}
	return m
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func (m *Model) findSums(p *sched.Pool, sums []uint32) {
	body := m.Data[:len(m.Data)-crc32.Size*len(m.sums)]
	p.Ranges(len(body), chunk, func(_ *sched.Worker, lo, hi int) { sums[lo/chunk] = crc32.Checksum(body[lo:hi], castagnoli) })
}

// allocate returns memory that can be viewed as float64.
func allocate(size int64) []byte { return matrix.Reinterpret[byte](make([]uint64, (size+7)/8))[:size] }

func isAligned(data []byte) bool { return uintptr(unsafe.Pointer(unsafe.SliceData(data)))%8 == 0 }

func unusable(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrUnusable, fmt.Sprintf(format, args...))
}

func readHeader(data []byte) (h header, _ error) {
	_, err := binary.Decode(data, binary.LittleEndian, &h)
	switch {
	case !bytes.HasPrefix(data, []byte(magic)):
		return h, unusable("it does not start as a model does")
	case err != nil:
		return h, unusable("it is cut short")
	case h.Format != format:
		return h, unusable("it has format %d, and this version reads format %d", h.Format, format)
	case h.N < 2 || h.N > 1<<24 || h.EntryBytes != 4 && h.EntryBytes != 8 || h.SizeBytes != 2 && h.SizeBytes != 4 || !(h.Threshold > 0 && h.Threshold < 1):
		return h, unusable("its header is damaged")
	case h.layout().end != int64(len(data)):
		return h, unusable("it has %d bytes, where its header says %d", len(data), h.layout().end)
	}
	return h, nil
}

// Points returns the number of points that a model's header claims, or 0.
func Points(data []byte) int {
	if h, err := readHeader(data); err == nil {
		return int(h.N)
	}
	return 0
}

// Open checks all of a model's bytes, and views them. It copies them only if they are misaligned.
func Open(p *sched.Pool, data []byte) (*Model, error) {
	h, err := readHeader(data)
	if err != nil {
		return nil, err
	}
	if !isAligned(data) {
		data = append(allocate(h.layout().end)[:0], data...)
	}
	m := view(h, data)
	sums := make([]uint32, len(m.sums))
	m.findSums(p, sums)
	if !slices.Equal(sums, m.sums) {
		return nil, unusable("it is damaged (wrong checksum)")
	}
	outside := func(i int32) bool { return i < 0 || int(i) >= m.N }
	if slices.ContainsFunc(slices.Concat(m.points, m.Communities, m.Clusters), outside) || len(slices.Compact(slices.Sorted(slices.Values(m.points)))) != m.N {
		return nil, unusable("it is damaged (wrong contents)")
	}
	return m, nil
}
