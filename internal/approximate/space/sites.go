package space

import (
	"cmp"
	"hash/maphash"
	"slices"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sched"
)

// Sites is the points, in groups of identical ones.
type Sites struct {
	starts, points []uint32
}

// Len returns the number of sites.
func (s *Sites) Len() int { return len(s.starts) - 1 }

// Points returns the points of a site, in their order.
func (s *Sites) Points(site int) []uint32 { return s.points[s.starts[site]:s.starts[site+1]] }

// First returns the point that stands for a site.
func (s *Sites) First(site int) int { return int(s.points[s.starts[site]]) }

// Order returns all points, site by site.
func (s *Sites) Order() []uint32 { return s.points }

const pointsPerTask = 256

// digest tells contents apart: among 2^24 of them, two share one with a chance of 2^-81.
type digest [2]uint64

// The sites do not depend on the seeds.
var seeds = [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}

func digestOf(bytes []byte) digest {
	return digest{maphash.Bytes(seeds[0], bytes), maphash.Bytes(seeds[1], bytes)}
}

// digestOfValues overwrites each -0 with 0.
func digestOfValues(values []float64) digest {
	for k, v := range values {
		if v == 0 {
			values[k] = 0
		}
	}
	return digestOf(matrix.Reinterpret[byte](values))
}

func sitesOf(p *sched.Pool, src matrix.Source, points *matrix.Points) Sites {
	digests, buffer := make([]digest, src.Len()), sched.Buffers[float64](p, points.Dim)
	p.Ranges(len(digests), pointsPerTask, func(w *sched.Worker, lo, hi int) {
		for i := lo; i < hi; i++ {
			if points.Sparse == nil {
				points.Row(i, buffer(w))
				digests[i] = digestOfValues(buffer(w))
				continue
			}
			columns, values := points.Sparse.Of(i)
			a, b := digestOf(matrix.Reinterpret[byte](columns)), digestOf(matrix.Reinterpret[byte](values))
			digests[i] = digest{a[0] + b[1], a[1] - b[0]}
		}
	})
	// A caller's function may put identical points apart.
	return group(p, digests, func(a, b int) bool { return points.Folds || src.At(a, b) == 0 })
}

// group numbers the sites by their first points. Points with one digest are identical if alike says so.
func group(p *sched.Pool, digests []digest, alike func(a, b int) bool) Sites {
	n := len(digests)
	firsts, seen := make([]uint32, n), make(map[digest]uint32, n)
	s := Sites{starts: []uint32{0}, points: make([]uint32, n)}
	for i, d := range digests {
		if i%pointsPerTask == 0 {
			p.Check()
		}
		first, known := seen[d]
		if !known || !alike(int(first), i) {
			first, seen[d] = uint32(i), uint32(i)
		}
		firsts[i], s.points[i] = first, uint32(i)
	}
	slices.SortFunc(s.points, func(a, b uint32) int { return cmp.Or(cmp.Compare(firsts[a], firsts[b]), cmp.Compare(a, b)) })
	for i := 1; i <= n; i++ {
		if i == n || firsts[s.points[i]] == s.points[i] {
			s.starts = append(s.starts, uint32(i))
		}
	}
	return s
}

func (s *Sites) renumber(o order.Order) {
	next := Sites{starts: make([]uint32, 1, len(s.starts)), points: make([]uint32, 0, len(s.points))}
	for site := range s.Len() {
		next.points = append(next.points, s.Points(o.Point(site))...)
		next.starts = append(next.starts, uint32(len(next.points)))
	}
	*s = next
}
