package approximate

import (
	"slices"

	"github.com/fastpald/fastpald/internal/approximate/sample"
	"github.com/fastpald/fastpald/internal/approximate/search"
	"github.com/fastpald/fastpald/internal/approximate/space"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/sched"
)

// fixedOne is a weight of 1. All of a point's add up to less than 1 + log n, and so fit 32 bits.
const fixedOne = 1 << 26

const (
	sitesPerTask = 64
	block        = len(kernel.Vector{})
)

// weigher is one worker's state. It takes a block of sites x at a time, which share most of their lists in all but the lowest levels.
type weigher struct {
	*run
	// listed has a slot for each member that some x lists, from 1.
	listed           []listed
	table, sums      []kernel.Vector // by slot
	inFine, inCoarse kernel.Beside
}

// listed is a member y.
type listed struct {
	member, site, up uint32
	// Its keys in the shells of the block are from least to greatest, and its coarse list ends at reach.
	least, greatest, reach uint32
	near, far              extent
}

// extent is where a list starts, and the key at which it ends.
type extent struct {
	start int
	limit uint32
}

var unlisted = kernel.Vector(slices.Repeat([]uint32{space.Beyond}, block))

func slotsFor(members, size int) int { return min(block*search.Longest(size), members) + 1 }

func weigherBytes(sites, size int) int { return 5*sites + (2*4*block+112)*slotsFor(sites, size) }

// weigh sizes the foci of every site with the members of its shell.
func (r *run) weigh(held *sched.Arena) {
	l, sites := r.fine.index, r.space.Len()
	r.shells[l], r.profiles[l] = sched.Make[shell](held, sites), sched.Make[profile](held, sites)
	weighers := sched.NewScratch(r.pool, func(a *sched.Arena) *weigher {
		slots := slotsFor(len(r.fine.Sites), r.ListSize)
		w := &weigher{run: r, table: sched.Make[kernel.Vector](a, slots), sums: sched.Make[kernel.Vector](a, slots)}
		w.table[0], w.inFine, w.inCoarse = unlisted, w.besideIn(a, r.fine), w.besideIn(a, r.coarse)
		return w
	})
	defer weighers.Free()
	r.pool.Ranges(sites, block, func(worker *sched.Worker, lo, hi int) {
		w := weighers.Of(worker)
		w.tabulate(uint32(lo), uint32(hi))
		w.addBalls(worker)
		for x := uint32(lo); x < uint32(hi); x++ {
			r.shells[l][x], r.profiles[l][x] = w.shellOf(x)
			r.tails[x] = r.tailOf(x)
		}
		w.forget()
		worker.Advance(hi - lo)
	})
}

func (w *weigher) besideIn(a *sched.Arena, l *level) kernel.Beside {
	if l == nil {
		return kernel.Beside{}
	}
	return kernel.Beside{Table: w.table, Sums: w.sums, Slots: sched.Make[uint32](a, len(l.Sites)), Weights: l.Weights, Mask: l.Mask, Members: l.Members, Keys: l.Keys}
}

// tabulate gives a slot to each member that the block lists.
func (w *weigher) tabulate(lo, hi uint32) {
	fine, slots := w.fine, w.inFine.Slots
	w.listed = append(w.listed[:0], listed{})
	for x := lo; x < hi; x++ {
		members, keys := fine.Of(x)
		first := int(fine.Spans[x].First)
		for i, member := range members {
			slot := slots[member]
			if slot == 0 {
				slot, slots[member] = uint32(len(w.listed)), uint32(len(w.listed))
				w.listed, w.table[slot], w.sums[slot] = append(w.listed, listed{member: member, least: space.Beyond}), unlisted, kernel.Vector{}
			}
			w.table[slot][int(x)%block] = keys[i]
			if y := &w.listed[slot]; i >= first {
				y.least, y.greatest = min(y.least, keys[i]), max(y.greatest, keys[i])
			}
		}
	}
}

// addBalls finds what of each y's ball is outside that of each x, from y's finest list that reaches x.
func (w *weigher) addBalls(worker *sched.Worker) {
	w.inFine.Balls, w.inCoarse.Balls = w.inFine.Balls[:0], w.inCoarse.Balls[:0]
	w.gather()
	for i := 1; i < len(w.listed); i++ {
		y, slot := &w.listed[i], uint32(i)
		near := y.near
		if y.reach = near.limit; y.least < near.limit {
			w.inFine.Balls = append(w.inFine.Balls, kernel.Ball{Start: near.start, Slot: slot, Limit: near.limit})
		}
		if y.up != sample.None {
			w.inCoarse.Slots[y.up] = slot
		}
		if y.greatest >= near.limit && w.coarse != nil {
			y.reach, w.inCoarse.Balls = y.far.limit, append(w.inCoarse.Balls, kernel.Ball{Start: y.far.start, Slot: slot, Least: near.limit, Limit: y.far.limit})
		}
	}
	const callEntries = 1 << 15
	for _, a := range []*kernel.Beside{&w.inFine, &w.inCoarse} {
		balls, step := append(a.Balls, make([]kernel.Ball, kernel.BallsAhead)...), callEntries/w.ListSize
		for at := 0; at < len(balls)-kernel.BallsAhead; at += step {
			a.Balls = balls[at:min(at+step+kernel.BallsAhead, len(balls))]
			w.Kernels.Beside(a)
			worker.Advance(0)
		}
		a.Balls = balls
	}
}

// gather reads what is known of the listed members. No branch waits for these loads, so their cache misses overlap.
func (w *weigher) gather() {
	all := w.listed[1:]
	for i := range all {
		y := &all[i]
		y.site, y.up = w.fine.Sites[y.member], w.fine.Up[y.member]
	}
	for i := range all {
		s := &w.fine.Spans[all[i].site]
		all[i].near = extent{s.Start, s.Limit}
	}
	for i := 0; w.coarse != nil && i < len(all); i++ {
		s := &w.coarse.Spans[all[i].site]
		all[i].far = extent{s.Start, s.Limit}
	}
}

func (w *weigher) forget() {
	for _, y := range w.listed[1:] {
		w.inFine.Slots[y.member] = 0
		if y.up != sample.None {
			w.inCoarse.Slots[y.up] = 0
		}
	}
}

// shellOf lets x's ball grow. A focus is that ball, and what of y's is outside it.
func (w *weigher) shellOf(x uint32) (s shell, p profile) {
	fine := w.fine
	members, keys := fine.Of(x)
	// The weights' memory has that of the ball at each entry, at first.
	balls, first := fine.weights[fine.Spans[x].Start:][:len(keys)], int(fine.Spans[x].First)
	for i, member := range members {
		s.total += fine.Weights[member&fine.Mask]
		balls[i] = s.total
	}
	for i := len(keys) - 2; i >= 0; i-- {
		if keys[i] == keys[i+1] {
			balls[i] = balls[i+1]
		}
	}
	p = profileOf(keys, balls, fine.Spans[x].Limit)
	if first > 0 {
		s.inner = balls[first-1]
	}
	for i := first; i < len(keys); i++ {
		member, key, ball := members[i], keys[i], balls[i]
		slot, points := w.inFine.Slots[member], fine.Weights[member&fine.Mask]
		size := ball + w.sums[slot][int(x)%block]
		if key == 0 && fine.Sites[member] == x {
			points -= sample.One
		}
		if key >= w.listed[slot].reach { // y's ball is several times the larger, and has most of x's
			size = max(w.ballOf(fine.Sites[member], key)+ball/4, ball)
		}
		balls[i] = uint32(s.add(points, ball, size)*fixedOne + 0.5)
	}
	return s, p
}
