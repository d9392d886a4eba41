// Package search finds each site's nearest members of a level, from its list in the level above.
//
// Each member is the child of its nearest few in the level above. A block of neighbouring sites takes
// all children of all that are in its lists as candidates, and measures them together.
package search

import (
	"cmp"

	"github.com/fastpald/fastpald/internal/approximate/sample"
	"github.com/fastpald/fastpald/internal/approximate/space"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sched"
)

const (
	// leastStored is the entries that a list keeps whatever its limit, and so the most parents that a member can have.
	leastStored = 16
	// wanted is the recall from which members need no more parents.
	wanted = 0.985
	// auditBlocks is the blocks whose candidates are held against all members.
	auditBlocks = 8
)

// Search is what the levels share.
type Search struct {
	pool    *sched.Pool
	space   *space.Space
	size    int
	workers *sched.Scratch[worker]
	parents int
}

// New returns a search for lists of about size entries.
func New(p *sched.Pool, kernels *kernel.Set, s *space.Space, size int) *Search {
	return &Search{pool: p, space: s, size: size, parents: 1, workers: sched.NewScratch(p, func(a *sched.Arena) *worker { return newWorker(a, kernels, s, size) })}
}

// Free gives the workers' memory back.
func (s *Search) Free() { s.workers.Free() }

// task is the search of one level.
type task struct {
	level *sample.Level
	above *Lists // nil for the top level
	// children is nil if every member is a candidate.
	children *children
}

// Fill finds the lists of the last of some levels, and advances by one for each site. above is nil for the top one.
func (s *Search) Fill(lists *Lists, levels []*sample.Level, above *Lists) {
	level, below := levels[len(levels)-1], (*sample.Level)(nil)
	if len(levels) > 1 {
		below = levels[len(levels)-2]
	}
	arena := s.pool.Shared()
	defer arena.Free()
	t := task{level: level, above: above}
	lists.Level, lists.Missed = level, 0
	lists.used.Store(0)
	if above != nil && !s.space.Stored && len(level.Sites) > 16*s.size {
		t.children, lists.Missed = s.audit(arena, t)
	}
	s.pool.Ranges(s.space.Len(), kernel.Queries, func(w *sched.Worker, lo, hi int) {
		b := s.workers.Of(w)
		b.search(w, t, lo, hi)
		b.store(lists, below, lo, hi)
		w.Advance(hi - lo)
	})
}

// audit searches some blocks among all members, and gives the members parents enough to find nearly as much.
// It returns nil if those leave too few out to be worth it.
func (s *Search) audit(arena *sched.Arena, t task) (_ *children, missed float64) {
	type block struct{ found, tried int }
	blocks, count := make([]block, auditBlocks), pass.CeilDiv(s.space.Len(), kernel.Queries)
	measure := func(t task) (sum block) {
		s.pool.Each(len(blocks), func(w *sched.Worker, i int) {
			b, lo := s.workers.Of(w), (2*i+1)*count/(2*len(blocks))*kernel.Queries
			blocks[i].tried = b.search(w, t, lo, min(lo+kernel.Queries, s.space.Len()))
			blocks[i].found = b.within()
		})
		for _, b := range blocks {
			sum.found, sum.tried = sum.found+b.found, sum.tried+b.tried
		}
		return sum
	}
	all := measure(t)
	for ; ; s.parents *= 2 {
		arena.Free()
		t.children = newChildren(s.pool, arena, t.level, t.above, s.parents)
		some := measure(t)
		recall := float64(some.found) / float64(cmp.Or(all.found, 1))
		switch {
		case 2*some.tried > all.tried:
			return nil, 0
		case recall >= wanted || all.found == 0:
			return t.children, 0
		case s.parents == leastStored:
			return t.children, wanted - recall
		}
	}
}
