package sched

import (
	"errors"
	"fmt"
	"sync"
	"unsafe"

	"github.com/fastpald/fastpald/internal/numa"
)

const (
	cacheLine = 64
	// HugePage is the unit in which an Arena takes memory.
	HugePage = 2 << 20
)

// ErrNoMemory reports that the system refused working memory.
var ErrNoMemory = errors.New("not enough memory")

// Arena hands out zeroed, pointer-free memory on cache-line boundaries, and frees it all at once.
// Its pages are untouched, so each lands on the node of the worker that writes it first.
// It is not safe for concurrent use.
type Arena struct {
	pool    *Pool
	shared  bool
	regions []*numa.Region
	spare   []byte
}

type arenaList struct {
	mu  sync.Mutex
	all []*Arena
}

func (l *arenaList) free() {
	for _, a := range l.all {
		a.Free()
	}
}

// Arena returns an arena for data that is read mostly by the worker that wrote it.
func (p *Pool) Arena() *Arena { return p.newArena(false) }

// Shared returns an arena for data that every worker reads. Its pages are spread over the workers' nodes.
func (p *Pool) Shared() *Arena { return p.newArena(true) }

func (p *Pool) newArena(shared bool) *Arena {
	a := &Arena{pool: p, shared: shared}
	p.arenas.mu.Lock()
	defer p.arenas.mu.Unlock()
	p.arenas.all = append(p.arenas.all, a)
	return a
}

// Free gives the memory back before the pool ends.
func (a *Arena) Free() {
	for _, r := range a.regions {
		r.Free()
	}
	a.regions, a.spare = nil, nil
}

// Reserve lets the next arrays, up to so many bytes in all, lie side by side in one mapping.
func (a *Arena) Reserve(bytes int) {
	if !a.onHeap() && len(a.spare) < bytes {
		a.spare = a.mapMore((bytes + HugePage - 1) &^ (HugePage - 1))
	}
}

// onHeap is also true under the race detector, which watches only Go's own heap.
func (a *Arena) onHeap() bool { return a.pool.Heap || raceDetector }

// Make returns n elements of a type without pointers.
func Make[T any](a *Arena, n int) []T {
	if n == 0 {
		return nil
	}
	bytes := a.take((n*int(unsafe.Sizeof(*new(T))) + cacheLine - 1) &^ (cacheLine - 1))
	return unsafe.Slice((*T)(unsafe.Pointer(&bytes[0])), n)
}

func (a *Arena) take(size int) []byte {
	if a.onHeap() {
		b := make([]byte, size+cacheLine)
		return b[-int(uintptr(unsafe.Pointer(&b[0])))&(cacheLine-1):][:size]
	}
	a.Reserve(size)
	b := a.spare[:size]
	a.spare = a.spare[size:]
	return b
}

func (a *Arena) mapMore(size int) []byte {
	var nodes []int
	if a.shared && !a.pool.Unplaced && a.pool.Threads > 1 {
		nodes = a.pool.lease.Nodes()
	}
	r, err := numa.Map(size, nodes...)
	if err != nil {
		Abort(fmt.Errorf("%w: %w; free some, or set a memory limit so that a leaner route is taken", ErrNoMemory, err))
	}
	a.regions = append(a.regions, r)
	b := r.Bytes()
	if a.pool.Unplaced {
		for i := 0; i < len(b); i += 4096 {
			b[i] = 0
		}
	}
	return b
}

// Scratch is one value for each worker, made by that worker when it first asks.
type Scratch[T any] struct {
	pool   *Pool
	build  func(*Arena) *T
	values []*T
	arenas []*Arena
}

// NewScratch returns a Scratch whose values build makes.
func NewScratch[T any](p *Pool, build func(*Arena) *T) *Scratch[T] {
	return &Scratch[T]{pool: p, build: build, values: make([]*T, p.Threads), arenas: make([]*Arena, p.Threads)}
}

// Buffers returns a slice of n elements for each worker. A task that made its own would leave
// garbage of the order of n^2.
func Buffers[T any](p *Pool, n int) func(*Worker) []T {
	s := NewScratch(p, func(*Arena) *[]T { return new(make([]T, n)) })
	return func(w *Worker) []T { return *s.Of(w) }
}

// Of returns the worker's value.
func (s *Scratch[T]) Of(w *Worker) *T {
	if s.values[w.ID] == nil {
		s.arenas[w.ID] = s.pool.Arena()
		s.values[w.ID] = s.build(s.arenas[w.ID])
	}
	return s.values[w.ID]
}

// Free gives the values' memory back, once no task runs.
func (s *Scratch[T]) Free() {
	for i, a := range s.arenas {
		if a != nil {
			a.Free()
			s.values[i] = nil
		}
	}
}
