package space

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// overlap is sparse points whose fold is a sum, but no dot product. It is the sum of their folds against zeros,
// less a term for each column that both have; and few queries have any one column.
type overlap struct {
	*matrix.Points
	sites *Sites
	scale float64 // a power of two that brings folds into the range of float32
}

// newOverlap returns nil if neighbours are so near, for their size, that the subtraction would not tell them apart.
func newOverlap(p *sched.Pool, a *sched.Arena, points *matrix.Points, sites *Sites) measure {
	_, exponent := math.Frexp(slices.Max(points.Sparse.Norms))
	o := &overlap{Points: points, sites: sites, scale: math.Ldexp(1, min(96-exponent, 1000))}
	coarse := false
	p.Each(1, func(w *sched.Worker, _ int) {
		scanner := o.NewScanner(a).(*overlapScanner)
		coarse = tooCoarse(sites.Len(), func(site int) bool {
			const margin = 1e10
			w.Advance(0)
			scanner.Load([]uint32{uint32(site)})
			sums, _ := scanner.fold(uint32(site + 1))
			return !(margin*sums[0] >= scanner.norms[0] && sums[0]*o.scale > leastFold)
		})
	})
	if coarse {
		a.Free()
		return nil
	}
	return o
}

// holder is a query that has a column, with its value there.
type holder struct {
	value float64
	query uint32
}

// span is where the holders of a column lie.
type span struct{ start, end uint32 }

type overlapScanner struct {
	*overlap
	queries []uint32
	norms   [kernel.Queries]float64
	spans   []span   // by column
	columns []uint32 // that have holders
	holders []holder
}

func (o *overlap) NewScanner(a *sched.Arena) Scanner {
	return &overlapScanner{overlap: o, spans: sched.Make[span](a, o.Dim)}
}

func (s *overlapScanner) of(site uint32) ([]uint32, []float64) {
	return s.Sparse.Of(s.sites.First(int(site)))
}

func (s *overlapScanner) Load(queries []uint32) {
	for _, column := range s.columns {
		s.spans[column] = span{}
	}
	s.queries, s.columns = append(s.queries[:0], queries...), s.columns[:0]
	for q, site := range queries {
		s.norms[q] = s.Sparse.Norms[s.sites.First(int(site))]
		columns, _ := s.of(site)
		for _, column := range columns {
			if s.spans[column].end == 0 {
				s.columns = append(s.columns, column)
			}
			s.spans[column].end++
		}
	}
	count := uint32(0)
	for _, column := range s.columns {
		s.spans[column], count = span{count, count}, count+s.spans[column].end
	}
	s.holders = slices.Grow(s.holders[:0], int(count))[:count]
	for q, site := range queries {
		columns, values := s.of(site)
		for k, column := range columns {
			s.holders[s.spans[column].end] = holder{values[k], uint32(q)}
			s.spans[column].end++
		}
	}
}

// fold returns the folds of a site with each query by Op and, under Ratio, by DistanceAbsSums.
func (s *overlapScanner) fold(site uint32) (sums, totals [kernel.Queries]float64) {
	columns, values := s.of(site)
	for k, column := range columns {
		b, holders := values[k], s.holders[s.spans[column].start:s.spans[column].end]
		if s.Op == kernel.DistanceUnequal {
			for _, h := range holders {
				twice := 0
				if h.value == b {
					twice = 1
				}
				sums[h.query%kernel.Queries] += float64(1 + twice)
			}
			continue
		}
		for _, h := range holders {
			both, q := math.Abs(h.value)+math.Abs(b), h.query%kernel.Queries
			sums[q], totals[q] = sums[q]+(both-math.Abs(h.value-b)), totals[q]+(both-math.Abs(h.value+b))
		}
	}
	norm := s.Sparse.Norms[s.sites.First(int(site))]
	for q, own := range s.norms {
		sums[q], totals[q] = own+norm-sums[q], own+norm-totals[q]
	}
	return sums, totals
}

func (s *overlapScanner) Scan(w *sched.Worker, candidates []uint32, keys []Keys) {
	for i := range keys {
		sums, totals := s.fold(candidates[i])
		clear(keys[i][len(s.queries):])
		for q, site := range s.queries {
			sum := sums[q] * s.scale
			if s.Ratio {
				sum = sums[q] / math.Abs(totals[q])
			}
			switch {
			case site == candidates[i]:
				keys[i][q] = 0
			case sum > 0: // two sites are never identical, whatever rounding says
				keys[i][q] = max(math.Float32bits(float32(sum)), 1)
			default:
				keys[i][q] = 1
			}
		}
		if i%kernel.ScanGroup == 0 {
			w.Advance(0)
		}
	}
}
