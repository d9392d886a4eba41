package space

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// sparse is the coordinates of the sites that are not zero, for the metrics that follow from dot products.
type sparse struct {
	*matrix.Points
	kernels        *kernel.Set
	starts         []int
	columns        []uint32
	values         []float32
	norms, offsets []float32
}

// leastFold is the least scaled fold of two sites that is taken at its word. The greatest is about 2^96.
const leastFold = 0x1p-20

// newSparse returns nil if neighbours are so near, for their size, that a dot product would not tell them apart.
func newSparse(p *sched.Pool, a *sched.Arena, kernels *kernel.Set, points *matrix.Points, sites *Sites) measure {
	from, n := points.Sparse, sites.Len()
	if from.Offsets == nil {
		return newOverlap(p, a, points, sites)
	}
	s := &sparse{Points: points, kernels: kernels, starts: make([]int, n+1), norms: make([]float32, n), offsets: make([]float32, n)}
	for site := range n {
		columns, _ := from.Of(sites.First(site))
		s.starts[site+1] = s.starts[site] + len(columns)
	}
	_, exponent := math.Frexp(math.Sqrt(slices.Max(from.Norms)))
	scale := math.Ldexp(1, min(48-exponent, 500))
	s.columns, s.values = sched.Make[uint32](a, s.starts[n]), sched.Make[float32](a, s.starts[n])
	p.Ranges(n, pointsPerTask, func(_ *sched.Worker, lo, hi int) {
		for site := lo; site < hi; site++ {
			point := sites.First(site)
			columns, values := from.Of(point)
			copy(s.columns[s.starts[site]:], columns)
			for k, v := range values {
				s.values[s.starts[site]+k] = float32(v * scale)
			}
			s.norms[site], s.offsets[site] = float32(from.Norms[point]*scale*scale), float32(from.Offsets[point]*scale)
		}
	})
	coarse := false
	p.Each(1, func(w *sched.Worker, _ int) {
		scanner := s.NewScanner(a).(*sparseScanner)
		coarse = tooCoarse(n, func(site int) bool {
			const margin = 1e4
			w.Advance(0)
			scanner.Load([]uint32{uint32(site)})
			var sums kernel.Lanes
			scanner.fold(uint32(site+1), &sums)
			return !(margin*sums[0] >= s.norms[site]+s.offsets[site]*s.offsets[site] && sums[0] > leastFold)
		})
	})
	if coarse {
		a.Free()
		return nil
	}
	return s
}

func (s *sparse) of(site uint32) ([]uint32, []float32) {
	lo, hi := s.starts[site], s.starts[site+1]
	return s.columns[lo:hi], s.values[lo:hi]
}

// sparseScanner has a panel of only the columns that some query has.
type sparseScanner struct {
	*sparse
	queries              []uint32
	ownNorms, ownOffsets kernel.Lanes
	args                 kernel.SparseScan
}

func (s *sparse) NewScanner(a *sched.Arena) Scanner {
	return &sparseScanner{sparse: s, args: kernel.SparseScan{Slots: sched.Make[uint32](a, s.Dim)}}
}

func (s *sparseScanner) Load(queries []uint32) {
	a := &s.args
	for _, site := range s.queries {
		columns, _ := s.of(site)
		for _, column := range columns {
			a.Slots[column] = 0
		}
	}
	s.queries, a.Panel = append(s.queries[:0], queries...), append(a.Panel[:0], kernel.Lanes{})
	for q, site := range queries {
		columns, values := s.of(site)
		for k, column := range columns {
			if a.Slots[column] == 0 {
				a.Slots[column], a.Panel = uint32(len(a.Panel)), append(a.Panel, kernel.Lanes{})
			}
			a.Panel[a.Slots[column]][q] = values[k]
		}
		s.ownNorms[q], s.ownOffsets[q] = s.norms[site], s.offsets[site]
	}
}

// fold leaves no sum at 0, since two sites are never identical.
func (s *sparseScanner) fold(site uint32, sums *kernel.Lanes) {
	s.args.Columns, s.args.Values = s.of(site)
	s.args.Sums = sums
	s.kernels.SparseScan(&s.args)
	norm, offset := s.norms[site], s.offsets[site]
	for q, dot := range sums {
		sum := (s.ownNorms[q] + norm) - 2*(dot-float32(s.ownOffsets[q]*offset))
		if !(sum > leastFold) {
			sum = leastFold
		}
		sums[q] = sum
	}
}

func (s *sparseScanner) Scan(w *sched.Worker, candidates []uint32, keys []Keys) {
	all := matrix.Reinterpret[kernel.Lanes](keys)
	for i := range all {
		site, sums := candidates[i], &all[i]
		s.fold(site, sums)
		if s.Ratio {
			for q := range sums {
				sums[q] /= s.ownNorms[q] + s.norms[site]
			}
		}
		if q := slices.Index(s.queries, site); q >= 0 {
			sums[q] = 0
		}
		if i%kernel.ScanGroup == 0 {
			w.Advance(0)
		}
	}
}
