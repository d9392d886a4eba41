package space

import (
	"math"
	"math/bits"
	"slices"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// The spaces whose distances come from the matrix itself.

// called asks for each distance by itself.
type called struct {
	src   matrix.Source
	sites *Sites
	// A distance's bits, less least, are shifted to make its key.
	least uint64
	shift int
}

// wholeRange is the shift for distances of any size.
const wholeRange = 32

func (c *called) key(d float64) uint32 {
	switch {
	case d == 0:
		return 0
	case d > math.MaxFloat64:
		return Beyond - 1
	}
	return uint32((math.Float64bits(d)-c.least)>>c.shift) + 1
}

// newStored reads every row, to find the identical ones and to spread the keys over the range of the distances.
func newStored(p *sched.Pool, src matrix.Source) (Sites, *called) {
	n := src.Len()
	digests, buffer := make([]digest, n), sched.Buffers[float64](p, n)
	least, greatest := make([]float64, n), make([]float64, n)
	for first, end := range matrix.Windows(src, 1) {
		p.Each(end-first, func(w *sched.Worker, i int) {
			row, lo, hi := buffer(w), math.MaxFloat64, 0.0
			copy(row, src.Row64(first+i, 0, row))
			for _, d := range row {
				if d < lo && d > 0 {
					lo = d
				}
				if d > hi && d <= math.MaxFloat64 {
					hi = d
				}
			}
			digests[first+i], least[first+i], greatest[first+i] = digestOfValues(row), lo, hi
		})
	}
	sites := group(p, digests, func(int, int) bool { return true })
	c := &called{src: src, sites: &sites, least: math.Float64bits(slices.Min(least))}
	c.shift = max(bits.Len64(max(math.Float64bits(slices.Max(greatest)), c.least)-c.least)-30, 0)
	sites.arrange(p, sites.among(src))
	matrix.Evict(src)
	return sites, c
}

type calledScanner struct {
	*called
	queries []int
}

func (c *called) NewScanner(*sched.Arena) Scanner { return &calledScanner{called: c} }

func (s *calledScanner) Load(queries []uint32) {
	matrix.Evict(s.src)
	s.queries = s.queries[:0]
	for _, site := range queries {
		s.queries = append(s.queries, s.sites.First(int(site)))
	}
}

func (s *calledScanner) Scan(w *sched.Worker, candidates []uint32, keys []Keys) {
	for q, query := range s.queries {
		for i := range keys {
			point := s.sites.First(int(candidates[i]))
			d := s.src.At(query, point)
			if !(d >= 0) {
				sched.Abort(&matrix.InvalidError{Cell: matrix.Cell{Row: query, Col: point}})
			}
			keys[i][q] = s.key(d)
		}
		w.Advance(0)
	}
}
