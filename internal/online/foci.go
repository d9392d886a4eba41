package online

import (
	"slices"

	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/exact"
	"github.com/fastpald/fastpald/internal/sched"
)

// The one pass over the reference's pairs, which gives a new point's foci, its depth and the new threshold.

const (
	// A task has a square block of the pairs, and takes it a tile of some rows at a time. A tile stays in the second-level cache.
	blockEdge, tileRows = 512, 32
	// leastGroup is the fewest points for which a task is worth the unpacking of its tiles.
	leastGroup = 32
)

// block is the first row and column of one.
type block struct{ top, left int }

// blocksOf covers the upper triangle.
func blocksOf(n int) (blocks []block) {
	for top := 0; top < n; top += blockEdge {
		for left := top; left < n; left += blockEdge {
			blocks = append(blocks, block{top, left})
		}
	}
	return blocks
}

// tile is a worker's memory for this pass.
type tile struct {
	d, loss []float64
	// counts has, for each point, those of the block's rows and then those of its columns.
	counts []uint64
	// least has each point's least distance to the block's columns.
	least []float64
	edge  int
	lost  [kernel.PlaceLanes]float64
	args  kernel.PlaceFoci
}

func newTile(a *sched.Arena, n, points int) *tile {
	edge := min(blockEdge, padded(n))
	return &tile{d: sched.Make[float64](a, tileRows*edge), loss: sched.Make[float64](a, tileRows*edge), counts: sched.Make[uint64](a, 2*edge*points), least: make([]float64, points), edge: edge}
}

func (r *run) findFoci() {
	const tasksPerWorker = 8
	groups := (tasksPerWorker*r.pool.Threads + len(r.blocks) - 1) / len(r.blocks)
	size := max((len(r.batch)+groups-1)/groups, leastGroup)
	groups = (len(r.batch) + size - 1) / size
	r.pool.Each(groups*len(r.blocks), func(w *sched.Worker, task int) {
		first := task % groups * size
		r.countBlock(w, task/groups, r.batch[first:min(first+size, len(r.batch))])
	})
}

func (r *run) countBlock(w *sched.Worker, index int, group []*newcomer) {
	b, s, end := r.blocks[index], r.tiles.Of(w), padded(r.N)
	bottom, right := min(b.top+blockEdge, end), min(b.left+blockEdge, end)
	countsOf := func(i int) (rows, cols []uint64) {
		return s.counts[2*i*s.edge:][:bottom-b.top], s.counts[(2*i+1)*s.edge:][:right-b.left]
	}
	clear(s.counts[:2*s.edge*len(group)])
	for i, t := range group {
		t.lost[index], s.least[i] = 0, slices.Min(t.from[b.left:right])
	}
	for top := b.top; top < bottom; top += tileRows {
		left := max(b.left, top)
		s.args.D, s.args.Loss, s.args.Lost = s.d[:tileRows*(right-left)], s.loss[:tileRows*(right-left)], s.lost[:]
		longest := r.unpack(s, top, left, right)
		for i, t := range group {
			if longest < s.least[i] && longest < slices.Min(t.from[top:][:tileRows]) {
				continue // t is in no focus of the tile, and no pair of it is split by a focus of t
			}
			rows, cols := countsOf(i)
			s.args.P, s.args.RowCounts = t.from[top:][:tileRows], rows[top-b.top:][:tileRows]
			s.args.Q, s.args.ColCounts = t.from[left:right], cols[left-b.left:]
			clear(s.lost[:])
			r.Kernels.PlaceFoci(&s.args)
			t.lost[index] += exact.Sum(s.lost[:])
			w.Advance(0)
		}
	}
	for i, t := range group {
		rows, cols := countsOf(i)
		t.adding.Lock()
		add(t.counts[b.top:], rows)
		add(t.counts[b.left:], cols)
		t.adding.Unlock()
	}
	w.Advance(len(group))
}

func add(to, counts []uint64) {
	to = to[:len(counts)]
	for k, count := range counts {
		to[k] += count
	}
}

// unpack fills a tile, and returns its greatest distance. What is not above the diagonal, or is padding, is no pair.
func (r *run) unpack(s *tile, top, left, right int) (longest float64) {
	width := right - left
	for y := top; y < top+tileRows; y++ {
		d, loss := s.d[(y-top)*width:][:width], s.loss[(y-top)*width:][:width]
		lo := min(max(left, y+1), right)
		hi := max(min(right, r.N), lo)
		for _, none := range [...][]float64{d[:lo-left], d[hi-left:]} {
			for k := range none {
				none[k] = -1
			}
		}
		if lo == hi {
			continue
		}
		d, loss, at := d[lo-left:hi-left], loss[lo-left:hi-left], matrix.Pair(r.N, y, lo)
		switch {
		case r.double != nil && r.narrow != nil:
			unpackRow(d, loss, r.double[at:], r.narrow[at:], r.losses)
		case r.double != nil:
			unpackRow(d, loss, r.double[at:], r.wide[at:], r.losses)
		case r.narrow != nil:
			unpackRow(d, loss, r.single[at:], r.narrow[at:], r.losses)
		default:
			unpackRow(d, loss, r.single[at:], r.wide[at:], r.losses)
		}
		for _, distance := range d {
			if distance > longest {
				longest = distance
			}
		}
	}
	return longest
}

func unpackRow[T matrix.Float, C focus.Counter](d, loss []float64, distances []T, sizes []C, losses []float64) {
	loss, distances, sizes = loss[:len(d)], distances[:len(d)], sizes[:len(d)]
	for k, distance := range distances {
		d[k], loss[k] = float64(distance), losses[min(int(sizes[k]), len(losses)-1)]
		if distance == 0 { // twins support themselves only by half
			loss[k] /= 2
		}
	}
}

// weigh turns a point's counts into its weights, and finds its depth and the threshold. In U(t,y), t and y together give t a support of 1.
func (r *run) weigh(t *newcomer) {
	var depths, owns []float64
	for lo := 0; lo < r.N; lo += tileRows {
		var depth, own float64
		for y := lo; y < min(lo+tileRows, r.N); y++ {
			outside, halves := t.counts[y]/kernel.OneOutside, t.counts[y]%kernel.OneOutside
			weight := 1 / float64(uint64(r.N+1)-outside)
			t.weights[y] = weight
			depth += float64(weight * (float64(halves)/2 + 1))
			if t.from[y] == 0 {
				weight /= 2
			}
			own += weight
		}
		depths, owns = append(depths, depth), append(owns, own)
	}
	n := float64(r.N)
	t.depth = exact.Sum(depths)
	t.threshold = (float64(r.Threshold*n*(n-1)) - exact.Sum(t.lost) + exact.Sum(owns)) / (n + 1)
}
