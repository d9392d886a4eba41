package strong

import (
	"iter"
	"math"
	"sync"
	"unsafe"
)

// arc is an entry of C that reaches the threshold, or a tie, as one of its two points has it.
// Arcs can be most of a run's memory, so the value is kept in halves, which need no padding.
type arc struct{ other, low, high uint32 }

func newArc(other int, cohesion float64) arc {
	b := math.Float64bits(cohesion)
	return arc{uint32(other), uint32(b), uint32(b >> 32)}
}

func (a arc) cohesion() float64 { return math.Float64frombits(uint64(a.high)<<32 | uint64(a.low)) }

// chain is a list of arcs that grows a link at a time. A slice that grew would leave as much
// garbage as it holds, and the memory of a run could not be planned.
type chain struct {
	mu     sync.Mutex
	newest *link
	count  int
}

type link struct {
	older *link
	arcs  [linkArcs]arc
}

// LinkBytes is the memory of a link, and ArcBytes an arc's share of it.
const (
	LinkBytes = 256
	ArcBytes  = LinkBytes/linkArcs + 1
)

const linkArcs = (LinkBytes - 8) / int(unsafe.Sizeof(arc{}))

func (c *chain) add(from *supply, arcs []arc) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for len(arcs) > 0 {
		if c.count%linkArcs == 0 {
			c.newest = from.take(c.newest)
		}
		added := copy(c.newest.arcs[c.count%linkArcs:], arcs)
		c.count, arcs = c.count+added, arcs[added:]
	}
}

// since yields, in runs, the arcs that came after the first so many.
func (c *chain) since(first int) iter.Seq[[]arc] {
	return func(yield func([]arc) bool) {
		for l, end := c.newest, c.count; end > first; l = l.older {
			start := (end - 1) / linkArcs * linkArcs
			if !yield(l.arcs[max(first, start)-start : end-start]) {
				return
			}
			end = start
		}
	}
}

func (c *chain) empty(to *supply) {
	to.giveBack(c.newest)
	c.newest, c.count = nil, 0
}

// supply makes links, and hands out again those that come back.
type supply struct {
	mu    sync.Mutex
	spare *link
	made  int64
	// allow is told the bytes that all links are about to take, and aborts the run if that is too much.
	allow func(bytes int64)
}

// batch is the number of links that are made at a time.
const batch = 32

func (s *supply) take(older *link) *link {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.spare == nil {
		s.made += batch
		s.allow(s.made * LinkBytes)
		fresh := new([batch]link)
		for i := range fresh {
			fresh[i].older, s.spare = s.spare, &fresh[i]
		}
	}
	l := s.spare
	s.spare, l.older = l.older, older
	return l
}

func (s *supply) giveBack(newest *link) {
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
