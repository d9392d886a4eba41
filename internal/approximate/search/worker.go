package search

import (
	"math/bits"
	"slices"

	"github.com/fastpald/fastpald/internal/approximate/sample"
	"github.com/fastpald/fastpald/internal/approximate/space"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/sched"
)

// batch is the candidates whose keys stay in the first-level cache.
const batch = 128

// worker searches for a block of queries at a time.
type worker struct {
	kernels *kernel.Set
	scanner space.Scanner
	size    int
	sorter

	parents, chosen set
	candidates      []uint32
	queries, sites  []uint32
	keys            []space.Keys
	masks           [batch]uint32
	below           kernel.Below

	// By query: the limit of its list, that of what is still worth keeping, and the entries so far.
	limits, passes space.Keys
	counts         [kernel.Queries]int
	room           int
	entries        []uint64
}

func roomFor(size int) int { return 2*Longest(size) + batch }

// WorkerBytes is the memory of a worker, but for that of its scanner.
func WorkerBytes(sites, size int) int { return 5*sites + 8*(kernel.Queries+2)*roomFor(size) }

func newWorker(a *sched.Arena, kernels *kernel.Set, s *space.Space, size int) *worker {
	return &worker{
		kernels: kernels, scanner: s.NewScanner(a), size: size, sorter: sorter{network: kernels.Sort},
		parents: newSet(a, s.Len()), chosen: newSet(a, s.Len()), keys: sched.Make[space.Keys](a, batch),
		room: roomFor(size), entries: sched.Make[uint64](a, kernel.Queries*roomFor(size)),
	}
}

func (b *worker) of(query int) []uint64 { return b.entries[query*b.room:][:b.counts[query]] }

// search finds the entries of the sites from lo to hi-1, and returns the number of candidates.
func (b *worker) search(w *sched.Worker, t task, lo, hi int) int {
	b.queries, b.limits, b.passes, b.counts = b.queries[:0], space.Keys{}, space.Keys{}, [kernel.Queries]int{}
	for q := range hi - lo {
		site := uint32(lo + q)
		b.queries, b.limits[q], b.passes[q] = append(b.queries, site), space.Beyond, space.Beyond
		if t.above != nil {
			_, keys := t.above.Stored(site)
			b.limits[q] = t.above.Spans[site].Inner
			b.passes[q] = max(b.limits[q], keys[min(leastStored/2, len(keys)-1)]+1)
		}
	}
	b.scanner.Load(b.queries)
	b.choose(t)
	for members := range slices.Chunk(b.candidates, batch) {
		b.measure(w, t, members)
	}
	for q := range b.queries {
		b.trim(q)
	}
	return len(b.candidates)
}

// choose finds the candidates. Those beside the queries in the order of the sites are always among them.
func (b *worker) choose(t task) {
	b.candidates = b.candidates[:0]
	first, end := 0, len(t.level.Sites)
	if t.children != nil {
		first, end = max(Below(t.level.Sites, b.queries[0])-kernel.Queries, 0), min(Below(t.level.Sites, b.queries[0])+2*kernel.Queries, end)
	}
	for member := first; member < end; member++ {
		b.candidates = append(b.candidates, uint32(member))
	}
	if t.children == nil {
		return
	}
	b.chosen.add(b.candidates)
	for _, site := range b.queries {
		members, _ := t.above.Stored(site)
		b.parents.add(members)
	}
	for _, parent := range b.parents.drain(b.candidates[:0]) {
		b.chosen.add(t.above.Down[parent : parent+1])
		b.chosen.add(t.children.of(parent))
	}
	b.candidates = b.chosen.drain(b.candidates[:0])
}

func (b *worker) measure(w *sched.Worker, t task, members []uint32) {
	whole := (len(members) + kernel.ScanGroup - 1) &^ (kernel.ScanGroup - 1)
	b.sites = slices.Grow(b.sites[:0], batch+kernel.ScanGroup)[:whole+kernel.ScanGroup]
	for i, member := range members {
		b.sites[i] = t.level.Sites[member]
	}
	for i := len(members); i < len(b.sites); i++ {
		b.sites[i] = b.sites[0]
	}
	b.scanner.Scan(w, b.sites, b.keys[:whole])
	b.below = kernel.Below{Keys: b.keys[:len(members)], Limits: &b.passes, Masks: b.masks[:len(members)]}
	b.kernels.Below(&b.below)
	entries, room, real := b.entries, b.room, uint32(1<<len(b.queries)-1)
	for i, mask := range b.below.Masks {
		for keys, mask := &b.keys[i], mask&real; mask != 0; mask &= mask - 1 {
			q := bits.TrailingZeros32(mask) % kernel.Queries
			entries[q*room+b.counts[q]] = entry(keys[q], members[i])
			b.counts[q]++
		}
	}
	for q, count := range &b.counts {
		if count > room-batch {
			b.trim(q)
			b.passes[q] = max(keyOf(b.of(q)[b.counts[q]-1]), 1)
			if b.counts[q] < Longest(b.size) {
				b.passes[q] = max(b.passes[q], b.limits[q])
			}
		}
	}
}

// trim sorts a query's entries, and drops those that its list will not have.
func (b *worker) trim(q int) {
	b.sort(b.of(q))
	b.counts[q] = min(b.counts[q], max(b.inside(q), leastStored), Longest(b.size))
}

func (b *worker) inside(q int) int {
	count, _ := slices.BinarySearch(b.of(q), entry(b.limits[q], 0))
	return count
}

// within returns the number of the block's entries that are within their limits.
func (b *worker) within() (count int) {
	for q := range b.queries {
		count += b.inside(q)
	}
	return count
}

func (b *worker) store(l *Lists, below *sample.Level, lo, hi int) {
	total := 0
	for _, count := range b.counts[:hi-lo] {
		total += padded(count)
	}
	start := int(l.used.Add(int64(total))) - total
	for q := range hi - lo {
		entries := b.of(q)
		l.Spans[lo+q] = Span{Start: start, Count: uint16(b.inside(q)), Stored: uint16(len(entries)), Limit: b.limits[q]}
		members, keys := l.Members[start:][:padded(len(entries))], l.Keys[start:][:padded(len(entries))]
		for i, e := range entries {
			members[i], keys[i] = uint32(e), keyOf(e)
		}
		for i := len(entries); i < len(keys); i++ {
			members[i], keys[i] = members[0], space.Beyond
		}
		if s := &l.Spans[lo+q]; below != nil {
			s.Inner = innerLimit(members[:s.Count], keys, s.Limit, l.Level, below, b.size)
			s.First = uint16(Below(keys[:s.Count], s.Inner))
		}
		start += len(keys)
	}
}
