package space

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sched"
)

// dense is the coordinates of the sites, one after another.
type dense[T matrix.Float] struct {
	*matrix.Points
	frame
	scans *kernel.Scans[T]
	rows  []T
}

// newDense arranges the sites. It holds them as float32, unless that would blur neighbours.
func newDense(p *sched.Pool, a *sched.Arena, kernels *kernel.Set, points *matrix.Points, sites *Sites) measure {
	f := frameOf(p, points, sites)
	narrow := pack[float32](p, a, kernels, points, f, sites)
	exact := make([]float64, points.Dim)
	if !tooCoarse(sites.Len(), func(site int) bool {
		const margin = 256
		f.read(points, sites.First(site), exact)
		lost, step, next := 0.0, 0.0, narrow.row(site+1)
		for k, v := range narrow.row(site) {
			lost, step = max(lost, math.Abs(float64(v)-exact[k])), max(step, math.Abs(float64(v-next[k])))
		}
		return margin*lost > step
	}) {
		return narrow
	}
	a.Free()
	return pack[float64](p, a, kernels, points, f, sites)
}

func pack[T matrix.Float](p *sched.Pool, a *sched.Arena, kernels *kernel.Set, points *matrix.Points, f frame, sites *Sites) *dense[T] {
	d := &dense[T]{Points: points, frame: f, scans: kernel.ScansOf[T](kernels), rows: sched.Make[T](a, sites.Len()*points.Dim)}
	buffer := sched.Buffers[float64](p, points.Dim)
	p.Ranges(sites.Len(), pointsPerTask, func(w *sched.Worker, lo, hi int) {
		for site := lo; site < hi; site++ {
			f.read(points, sites.First(site), buffer(w))
			copy(d.row(site), matrix.As(buffer(w), d.row(site)))
		}
	})
	scanners := sched.NewScratch(p, func(a *sched.Arena) *pivoter { return &pivoter{scanner: d.NewScanner(a)} })
	defer scanners.Free()
	d.renumber(p, sites.arrange(p, scanned{matrix.Func{N: sites.Len()}, scanners, points.Op == kernel.DistanceSquares}))
	return d
}

func (d *dense[T]) row(site int) []T { return d.rows[site*d.Dim:][:d.Dim] }

// renumber moves the rows along the cycles of the order.
func (d *dense[T]) renumber(p *sched.Pool, o order.Order) {
	moved, first := make([]bool, o.Len()), make([]T, d.Dim)
	for start := range moved {
		copy(first, d.row(start))
		for at := start; !moved[at]; at = o.Point(at) {
			from := d.row(o.Point(at))
			if o.Point(at) == start {
				from = first
			}
			moved[at] = true
			copy(d.row(at), from)
			if at%pointsPerTask == 0 {
				p.Check()
			}
		}
	}
}

// frame brings coordinates to where float32 holds them best.
type frame struct {
	origin []float64
	scale  float64 // a power of two
}

// frameOf has the origin among the points, unless that would lose bits that float32 could have held, or change the metric.
func frameOf(p *sched.Pool, points *matrix.Points, sites *Sites) frame {
	type extent struct {
		largest float64
		wide    bool
	}
	extents, buffer := make([]extent, p.Threads), sched.Buffers[float64](p, points.Dim)
	p.Ranges(sites.Len(), pointsPerTask, func(w *sched.Worker, lo, hi int) {
		e := extents[w.ID]
		for site := lo; site < hi; site++ {
			points.Row(sites.First(site), buffer(w))
			for _, v := range buffer(w) {
				e = extent{max(e.largest, math.Abs(v)), e.wide || float64(float32(v)) != v}
			}
		}
		extents[w.ID] = e
	})
	var all extent
	for _, e := range extents {
		all = extent{max(all.largest, e.largest), all.wide || e.wide}
	}
	// Sums of squares stay far below the greatest float32, and leave the most room below.
	_, exponent := math.Frexp(all.largest)
	f := frame{origin: make([]float64, points.Dim), scale: math.Ldexp(1, min(48-exponent, 1000))}
	if all.wide && !points.Ratio {
		f.origin = medianOfSome(points, sites)
	}
	return f
}

func medianOfSome(points *matrix.Points, sites *Sites) []float64 {
	const some = 15
	rows, median := make([]float64, some*points.Dim), make([]float64, points.Dim)
	for i := range some {
		points.Row(sites.First(i*sites.Len()/some), rows[i*points.Dim:][:points.Dim])
	}
	for k := range median {
		var values [some]float64
		for i := range values {
			values[i] = rows[i*points.Dim+k]
		}
		slices.Sort(values[:])
		median[k] = values[some/2]
	}
	return median
}

// read fills dst with a point. Where only equality counts, a hash of 24 bits stands for each coordinate.
func (f frame) read(points *matrix.Points, point int, dst []float64) {
	points.Row(point, dst)
	for k, v := range dst {
		if points.Op == kernel.DistanceUnequal {
			bits := math.Float64bits(v + 0)
			dst[k] = float64((bits ^ bits>>32) * 0x9e3779b97f4a7c15 >> 40)
		} else {
			dst[k] = (v - f.origin[k]) * f.scale
		}
	}
}

type denseScanner[T matrix.Float] struct {
	*dense[T]
	args   kernel.Scan[T]
	totals []kernel.Lanes
}

// callTerms is the candidates times coordinates in one call, which then takes well under 100 microseconds.
const callTerms = 1 << 15

// mostInCall bounds the candidates of a call.
const mostInCall = 128

func (d *dense[T]) NewScanner(a *sched.Arena) Scanner {
	return &denseScanner[T]{d, kernel.Scan[T]{Panel: sched.Make[T](a, d.Dim*kernel.Queries), Points: d.rows, Dim: d.Dim}, make([]kernel.Lanes, mostInCall)}
}

func (s *denseScanner[T]) Load(queries []uint32) {
	for q, site := range queries {
		for k, v := range s.row(int(site)) {
			s.args.Panel[k*kernel.Queries+q] = v
		}
	}
}

func (s *denseScanner[T]) Scan(w *sched.Worker, candidates []uint32, keys []Keys) {
	a, step := &s.args, min(max(callTerms/s.Dim/kernel.ScanGroup, 1)*kernel.ScanGroup, mostInCall)
	for sums := range slices.Chunk(matrix.Reinterpret[kernel.Lanes](keys), step) {
		a.Rows, a.Sums, candidates = candidates[:len(sums)+kernel.ScanGroup], sums, candidates[len(sums):]
		s.scans[s.Op](a)
		if s.Ratio {
			a.Sums = s.totals[:len(sums)]
			s.scans[kernel.DistanceAbsSums](a)
			totals, parts := matrix.Reinterpret[float32](a.Sums), matrix.Reinterpret[float32](sums)
			for i, total := range totals {
				parts[i] /= total + 0x1p-120
			}
		}
		w.Advance(0)
	}
}
