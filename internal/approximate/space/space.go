// Package space makes the input ready for a neighbour search. Identical points become one site,
// neighbouring sites are put side by side, and their distances are given as keys, a block of queries at a time.
package space

import (
	"math"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// Keys has a key for each query. A key rises with the distance, and is 0 for that of 0.
type Keys = [kernel.Queries]uint32

// Beyond is greater than every key.
const Beyond = math.MaxInt32

// Space is the sites, which are numbered in an order that keeps neighbours together.
type Space struct {
	Sites
	measure
	// Stored says that every distance is at hand, so that a search may as well read them all.
	Stored bool
}

// measure is one way to find keys.
type measure interface {
	// NewScanner returns a Scanner for one worker.
	NewScanner(*sched.Arena) Scanner
}

// Scanner measures candidates against queries.
type Scanner interface {
	// Load takes up to kernel.Queries sites.
	Load(queries []uint32)
	// Scan finds the keys of the first len(keys) candidates. That is a multiple of kernel.ScanGroup, and so many more follow them.
	Scan(w *sched.Worker, candidates []uint32, keys []Keys)
}

// New prepares symmetric distances, in the arena.
func New(p *sched.Pool, a *sched.Arena, kernels *kernel.Set, src matrix.Source) *Space {
	points := matrix.PointsOf(src)
	if points == nil {
		sites, stored := newStored(p, src)
		return &Space{Sites: sites, measure: stored, Stored: true}
	}
	s := &Space{Sites: sitesOf(p, src, points)}
	if points.Folds && points.Sparse == nil {
		s.measure = newDense(p, a, kernels, points, &s.Sites)
		return s
	}
	s.arrange(p, s.among(src))
	if points.Folds {
		s.measure = newSparse(p, a, kernels, points, &s.Sites)
	}
	if s.measure == nil {
		s.measure = &called{src: src, sites: &s.Sites, shift: wholeRange}
	}
	return s
}

// tooCoarse reports whether float32 blurs the distance from a site to the next one, for more than a few sites.
func tooCoarse(sites int, blurs func(site int) bool) bool {
	const samples = 4096
	tried, blurred := 0, 0
	for site := 0; site < sites-1; site += sites/samples + 1 {
		tried++
		if blurs(site) {
			blurred++
		}
	}
	return 200*blurred > tried
}
