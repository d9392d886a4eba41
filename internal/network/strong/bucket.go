package strong

import (
	"iter"
	"math"
	"sync"
	"unsafe"
)

// entry is an entry of C that reaches the threshold, or a tie, as one of its two points has it.
// Entries can be most of a run's memory, so the value is kept in halves, which need no padding.
type entry struct{ other, low, high uint32 }

func newEntry(other int, cohesion float64) entry {
	b := math.Float64bits(cohesion)
	return entry{uint32(other), uint32(b), uint32(b >> 32)}
}

func (a entry) cohesion() float64 { return math.Float64frombits(uint64(a.high)<<32 | uint64(a.low)) }

// bucket is a list of entries that grows a block at a time. A slice that grew would leave as much
// garbage as it holds, and the memory of a run could not be planned.
type bucket struct {
	mu     sync.Mutex
	newest *block
	count  int
}

type block struct {
	older   *block
	entries [blockEntries]entry
}

// blockBytes is the memory of a block, and entryBytes an entry's share of it.
const (
	blockBytes = 256
	entryBytes = blockBytes/blockEntries + 1
)

const blockEntries = (blockBytes - 8) / int(unsafe.Sizeof(entry{}))

func (c *bucket) add(from *allocator, entries []entry) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for len(entries) > 0 {
		if c.count%blockEntries == 0 {
			c.newest = from.take(c.newest)
		}
		added := copy(c.newest.entries[c.count%blockEntries:], entries)
		c.count, entries = c.count+added, entries[added:]
	}
}

// since yields, in runs, the entries that came after the first so many.
func (c *bucket) since(first int) iter.Seq[[]entry] {
	return func(yield func([]entry) bool) {
		for l, end := c.newest, c.count; end > first; l = l.older {
			start := (end - 1) / blockEntries * blockEntries
			if !yield(l.entries[max(first, start)-start : end-start]) {
				return
			}
			end = start
		}
	}
}

func (c *bucket) empty(to *allocator) {
	to.giveBack(c.newest)
	c.newest, c.count = nil, 0
}

// allocator makes blocks, and hands out again those that come back.
type allocator struct {
	mu    sync.Mutex
	spare *block
	made  int64
	// allow is told the bytes that all blocks are about to take, and aborts the run if that is too much.
	allow func(bytes int64)
}

// batch is the number of blocks that are made at a time.
const batch = 32

func (s *allocator) take(older *block) *block {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.spare == nil {
		s.made += batch
		s.allow(s.made * blockBytes)
		fresh := new([batch]block)
		for i := range fresh {
			fresh[i].older, s.spare = s.spare, &fresh[i]
		}
	}
	l := s.spare
	s.spare, l.older = l.older, older
	return l
}

func (s *allocator) giveBack(newest *block) {
	if newest == nil {
		return
	}
	oldest := newest
	for oldest.older != nil {
		oldest = oldest.older
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	oldest.older, s.spare = s.spare, newest
}
