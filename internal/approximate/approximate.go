// Package approximate estimates the threshold and the strongest ties from nested neighbour lists, with nothing of size n^2.
//
// Each level is a sample of the one below, and each point lists its nearest in every level, as in all-distances
// sketches (Cohen, 1997). Near third points are thus counted one by one, and far ones through a sample.
// The levels are done from the top down, and only two are held at a time.
package approximate

import (
	"github.com/fastpald/fastpald/internal/approximate/sample"
	"github.com/fastpald/fastpald/internal/approximate/search"
	"github.com/fastpald/fastpald/internal/approximate/space"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/cluster"
	"github.com/fastpald/fastpald/internal/network/exact"
	"github.com/fastpald/fastpald/internal/network/strong"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sched"
)

// The stages of a run. The middle two alternate.
const (
	StageOrder  = "order"
	StageSearch = "search"
	StageFocus  = "focus"
	StageTies   = "ties"
)

// Result is an estimated network.
type Result[T ~strong.Tie] struct {
	Threshold float64
	// Error is the likely root-mean-square error of a tie's cohesion, as a share of the threshold.
	Error    float64
	Ties     []T
	Isolated []int
	Near     *cluster.Near
}

// run is the state of one estimate. All its cohesion is times n-1.
type run struct {
	pass.Problem
	pool   *sched.Pool
	space  *space.Space
	levels []*sample.Level
	// fine is the current level, and coarse the one above it, or nil.
	fine, coarse *level
	shells       [][]shell   // [level][site]
	profiles     [][]profile // [level][site]
	tails        []tail      // by site, beyond the current level
	strongest    strongest
	errors       errors
	missed       float64 // the most of any level
}

// level is a level's lists, and what follows from them.
type level struct {
	*search.Lists
	index int
	// weights has, for each entry y of x's shell, W[x,y] times the points that y stands for, in fixed point.
	weights []uint32
}

// Run estimates the network of symmetric distances. begin starts a share of a stage, in which the tasks advance by so many units.
func Run[T ~strong.Tie](p *sched.Pool, problem pass.Problem, src matrix.Source, begin func(stage string, share float64, units int)) Result[T] {
	coordinates, held := p.Shared(), p.Shared()
	defer held.Free()
	begin(StageOrder, 1, 1)
	r := &run{Problem: problem, pool: p, space: space.New(p, coordinates, problem.Kernels, src)}
	sites := r.space.Len()
	counts := make([]uint32, sites)
	for site := range counts {
		counts[site] = uint32(len(r.space.Points(site)))
	}
	r.levels = sample.Nested(counts, r.ListSize, r.Seed)
	r.shells, r.profiles = make([][]shell, len(r.levels)), make([][]profile, len(r.levels))
	r.tails, r.strongest = sched.Make[tail](held, sites), newStrongest(p.Shared(), sites, Listed(r.ListSize))

	finder, share := search.New(p, r.Kernels, r.space, r.ListSize), 1/float64(len(r.levels))
	for l := len(r.levels) - 1; ; l-- {
		above := r.descend(held, l)
		begin(StageSearch, share, sites)
		finder.Fill(r.fine.Lists, r.levels[:l+1], above)
		r.missed = max(r.missed, r.fine.Missed)
		if l == 0 {
			finder.Free()
			coordinates.Free()
		}
		begin(StageFocus, share, sites)
		r.weigh(held)
		r.audit()
		if l == 0 {
			begin(StageTies, 1, 3*sites)
			return conclude[T](r, held, src)
		}
		r.evaluate(held, 0)
	}
}

// descend makes level l the current one, in the memory of the level before last. It returns the lists of the last.
func (r *run) descend(held *sched.Arena, l int) *search.Lists {
	r.fine, r.coarse = r.coarse, r.fine
	if sites := r.space.Len(); r.fine == nil {
		r.fine = &level{
			Lists:   search.NewLists(held, sites, r.ListSize),
			weights: sched.Make[uint32](held, search.Entries(sites, r.ListSize)),
		}
	}
	r.fine.index = l
	if r.coarse == nil {
		return nil
	}
	return r.coarse.Lists
}

// conclude follows the lowest level.
func conclude[T ~strong.Tie](r *run, held *sched.Arena, src matrix.Source) (result Result[T]) {
	diagonal, weighted := r.diagonal(), make([]float64, r.space.Len())
	for site, d := range diagonal {
		weighted[site] = d * float64(len(r.space.Points(site)))
	}
	threshold := exact.Sum(weighted) / float64(2*r.N)
	cut := float32(threshold * (1 - 1e-6))
	bridges := r.bridges(r.evaluate(held, cut), cut)
	result.Threshold, result.Error = threshold/float64(r.N-1), r.likelyError(threshold)
	result.Near = r.near()
	held.Free()
	result.Ties = pointTies[T](r, diagonal, bridges, cut)
	result.Isolated = isolated(r.pool, src, result.Ties, result.Near)
	return result
}
