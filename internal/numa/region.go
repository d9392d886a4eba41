package numa

import (
	"fmt"
	"math"
	"sync"
	"sync/atomic"
	"unsafe"
)

const (
	// HugePage is the size of a transparent huge page. One write places all of
	// it, so owners of a region should divide it at multiples of this.
	HugePage = 2 << 20

	cacheLine = 64
)

// Region is working memory that the garbage collector does not manage: it must
// hold no Go pointers, and must be freed.
type Region struct {
	mu      sync.Mutex
	data    []byte
	release func()
}

var mapped atomic.Int64

// Mapped returns the total size of the regions not yet freed, for leak tests.
func Mapped() int64 { return mapped.Load() }

// Map returns zeroed memory that no thread has touched yet. It starts on a
// cache line, and on a huge page if it can fill one.
//
// Its pages are dealt in turn to those of the given nodes that the process may
// use. With none, or where the system refuses, each lands on the node of the
// thread that first writes to it.
//
// The race detector sees no access to it, since it is outside Go's heap.
func Map(bytes int, nodes ...int) (*Region, error) {
	switch {
	case bytes < 0 || bytes > math.MaxInt-2*HugePage:
		return nil, fmt.Errorf("mapping %d bytes of working memory: size out of range", bytes)
	case bytes == 0:
		return &Region{}, nil
	}
	// Slack for alignment is never touched, so it costs address space only.
	align := cacheLine
	if bytes >= HugePage {
		align = HugePage
	}
	whole, release, err := reserve(bytes + align)
	if err != nil {
		return nil, fmt.Errorf("mapping %d bytes of working memory: %w", bytes, err)
	}
	r := &Region{data: alignedPart(whole, bytes, align), release: release}
	AdviseHuge(r.data)
	if len(nodes) > 0 {
		interleave(whole, nodes)
	}
	mapped.Add(int64(bytes))
	return r, nil
}

// Bytes returns the region's memory, or nil once it is freed.
func (r *Region) Bytes() []byte {
	if r == nil {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.data
}

// Free returns the memory to the system; slices of it must not be used again.
// Freeing twice, or freeing nil, does nothing.
func (r *Region) Free() {
	if r == nil {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.release != nil {
		r.release()
	}
	mapped.Add(-int64(len(r.data)))
	r.data, r.release = nil, nil
}

// AdviseHuge asks for huge pages behind b, which may be ordinary Go memory.
// It helps most before b is first written. Only whole huge pages inside b are
// advised, which leaves its neighbours on the heap as they were.
func AdviseHuge(b []byte) {
	if inside := hugeInside(b); len(inside) > 0 {
		adviseHuge(inside)
	}
}

func hugeInside(b []byte) []byte {
	skip := padding(b, HugePage)
	if skip >= len(b) {
		return nil
	}
	return b[skip:][:(len(b)-skip)&^(HugePage-1)]
}

func alignedPart(b []byte, bytes, align int) []byte {
	return b[padding(b, align):][:bytes:bytes]
}

// padding is the distance from the start of b to a multiple of align, a power of two.
func padding(b []byte, align int) int {
	return int(-address(b) & uintptr(align-1))
}

func address(b []byte) uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(b))) }
