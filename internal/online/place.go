package online

import (
	"cmp"
	"slices"
	"sync"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/exact"
	"github.com/fastpald/fastpald/internal/sched"
)

// Stage is the name under which placing reports its progress.
const Stage = "place"

// Tie is a strong tie of a new point, with its mutual cohesion.
type Tie struct {
	Point    int
	Cohesion float64
}

// Placement is what a run on the reference and one new point says of that point, and what our own rules make of it.
type Placement struct {
	Depth, Threshold   float64
	Ties               []Tie
	Community, Cluster int
	OutlierScore       float64
	Votes              []Vote
}

// Job is some new points.
type Job struct {
	Kernels *kernel.Set
	// Rows has each one's distances to the reference's points.
	Rows [][]float64
	// Labels is nil, or has a label for each of the reference's points; a negative one is none.
	Labels []int
	// Batch is the points that go through the reference together.
	Batch int
}

// MostBatch is enough points to pay for reading the reference.
const MostBatch = 256

// WorkBytes returns about the memory that placing takes, besides the model and the results.
func WorkBytes(n, batch, threads int) int64 {
	blocks := (n + blockEdge - 1) / blockEdge
	perPoint := 16*padded(n) + 8*blocks*(blocks+1)/2 + 16*blockEdge*threads + entryBytes*n/8
	perWorker := 16*tileRows*blockEdge + (16*rowsPerTask+16)*padded(n)
	return int64(batch)*int64(perPoint) + int64(threads)*int64(perWorker+2*sched.HugePage)
}

// Seconds returns about the time that one core takes to place some points. Each is like five third points of the pairwise focus pass.
func Seconds(kernels *kernel.Set, n, points int) float64 {
	return 5e-12 * kernels.Cost.PairFocus * float64(n) * float64(n) * float64(points)
}

// padded returns n in whole tiles.
func padded(n int) int { return (n + tileRows - 1) / tileRows * tileRows }

// newcomer is a new point t. Its slices are by position, and padded with zeros. Its cohesion is times n.
type newcomer struct {
	from []float64 // d[t,y]
	// counts is as in kernel.PlaceFoci, until weights takes its memory for W[t,y].
	counts  []uint64
	weights []float64
	adding  sync.Mutex
	lost    []float64 // by block

	depth, threshold float64
	entries          []entry
}

// run is a job under way.
type run struct {
	*Model
	Job
	pool    *sched.Pool
	batch   []*newcomer
	blocks  []block
	losses  []float64 // by focus size: 1/u - 1/(u+1)
	weights []float64 // by focus size: 1/(u+1)
	tiles   *sched.Scratch[tile]
	rows    *sched.Scratch[rows]
}

// Place places each point alone. No result depends on the others, on the batch or on the threads.
func (m *Model) Place(p *sched.Pool, job Job) []Placement {
	r := &run{Model: m, Job: job, pool: p, blocks: blocksOf(m.N), losses: make([]float64, m.N+1), weights: make([]float64, m.N+1)}
	for u := range r.losses {
		r.losses[u], r.weights[u] = 1/(float64(max(u, 1))*float64(u+1)), 1/float64(u+1)
	}
	size, arena := min(job.Batch, len(job.Rows)), p.Shared()
	r.tiles = sched.NewScratch(p, func(a *sched.Arena) *tile { return newTile(a, m.N, size) })
	r.rows = sched.NewScratch(p, func(a *sched.Arena) *rows { return newRows(a, m.N) })
	all := make([]*newcomer, size)
	for i := range all {
		t := &newcomer{from: sched.Make[float64](arena, padded(m.N)), counts: sched.Make[uint64](arena, padded(m.N)), lost: make([]float64, len(r.blocks))}
		t.weights, all[i] = matrix.Reinterpret[float64](t.counts), t
	}

	placed := make([]Placement, len(job.Rows))
	p.Begin(Stage, 1, len(job.Rows)*len(r.blocks))
	for first := 0; first < len(placed); first += size {
		r.batch = all[:min(size, len(placed)-first)]
		p.Each(len(r.batch), func(_ *sched.Worker, i int) { r.take(r.batch[i], job.Rows[first+i]) })
		r.findFoci()
		p.Each(len(r.batch), func(w *sched.Worker, i int) {
			r.weigh(r.batch[i])
			r.choose(r.batch[i], r.rows.Of(w))
		})
		r.evaluate()
		p.Each(len(r.batch), func(_ *sched.Worker, i int) { placed[first+i] = r.conclude(r.batch[i]) })
	}
	return placed
}

func (r *run) take(t *newcomer, distances []float64) {
	for y, point := range r.points {
		t.from[y] = distances[point]
	}
	clear(t.counts)
}

func (r *run) conclude(t *newcomer) Placement {
	n, cut := float64(r.N), exact.Cut(t.threshold)
	p := Placement{Depth: t.depth / n, Threshold: t.threshold / n, OutlierScore: outlierScore(t, r.N)}
	for _, e := range t.entries {
		if e.mutual() >= cut {
			p.Ties = append(p.Ties, Tie{int(r.points[e.position]), e.mutual() / n})
		}
	}
	slices.SortFunc(p.Ties, func(a, b Tie) int { return cmp.Or(cmp.Compare(b.Cohesion, a.Cohesion), cmp.Compare(a.Point, b.Point)) })
	p.Community, p.Cluster = mostTied(p.Ties, r.Communities), mostTied(p.Ties, r.Clusters)
	if r.Labels != nil {
		p.Votes = r.vote(t)
	}
	return p
}
