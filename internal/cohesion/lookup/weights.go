package lookup

import (
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/sched"
)

// weights is W[x,:] in fixed point, for the rows of a task.
type weights struct {
	n, limbs    int
	span, spans int // a span's points y
	weigher     focus.Weigher
	values      []float64
	rows        int
	sizes       []uint32
	ints        []int32 // [limb][slab][row][y], and 0 up to the end of the last slab
	spanInts    []int32
	halves      []float64 // [row][span][limb]: the worth of half a unit
	// before is [block][chunk][lane]: the sum of the weights of all earlier chunks.
	before [][edge]float64
}

func newWeights(a *sched.Arena, kernels *kernel.Set, n, rows int, q Accuracy) weights {
	w := weights{n: n, rows: rows, weigher: focus.Weigher{Kernels: kernels}, limbs: focus.Limbs(q.double), span: q.span}
	w.spans = ceilDiv(n, w.span)
	w.sizes = sched.Make[uint32](a, edge*focus.Stride(n))
	w.values, w.spanInts = sched.Make[float64](a, w.span), sched.Make[int32](a, w.limbs*w.span)
	w.ints = sched.Make[int32](a, rows*w.limbs*slabs(n)*slab*chunk)
	w.halves = sched.Make[float64](a, rows*w.spans*w.limbs)
	w.before = sched.Make[[edge]float64](a, rows/edge*(ceilDiv(n, chunk)+1))
	return w
}

func (w *weights) slabOf(row, limb, s int) []int32 {
	return w.ints[((limb*slabs(w.n)+s)*w.rows+row)*slab*chunk:][:slab*chunk]
}

func (w *weights) halvesOf(row, span int) []float64 {
	return w.halves[(row*w.spans+span)*w.limbs:][:w.limbs]
}

func (w *weights) beforeOf(block int) [][edge]float64 {
	length := ceilDiv(w.n, chunk) + 1
	return w.before[block*length:][:length]
}

// at returns W[row,y].
func (w *weights) at(row, y int) (weight float64) {
	for limb, half := range w.halvesOf(row, y/w.span) {
		weight += 2 * half * float64(w.slabOf(row, limb, y/(slab*chunk))[y%(slab*chunk)])
	}
	return weight
}

// load takes the rows from lo to hi-1.
func (w *weights) load(worker *sched.Worker, sizes focus.Rows, lo, hi int) {
	stride := focus.Stride(w.n)
	for row := range hi - lo {
		if row%edge == 0 {
			sizes.Read(lo+row, min(lo+row+edge, hi), w.sizes, stride)
		}
		for y0 := 0; y0 < w.n; y0 += w.span {
			w.loadSpan(row, y0, w.sizes[row%edge*stride+y0:])
		}
		worker.Advance(0)
	}
}

func (w *weights) loadSpan(row, y0 int, sizes []uint32) {
	count, halves, before := min(w.span, w.n-y0), w.halvesOf(row, y0/w.span), w.beforeOf(row / edge)[y0/chunk:]
	values, limbs := w.values[:focus.Padded(count)], [2][]int32{w.spanInts, w.spanInts[len(w.spanInts)-w.span:]}
	w.weigher.Invert(values, sizes)
	w.weigher.Quantize(values, limbs[:w.limbs], halves)
	for limb, ints := range limbs[:w.limbs] {
		clear(ints[count : slabs(count)*slab*chunk])
		for s := range slabs(count) {
			copy(w.slabOf(row, limb, y0/(slab*chunk)+s), ints[s*slab*chunk:])
		}
	}
	for c := range ceilDiv(count, chunk) {
		total := 0.0
		for limb, half := range halves {
			total += 2 * half * float64(sumChunk((*[chunk]int32)(limbs[limb][c*chunk:])))
		}
		before[c+1][row%edge] = before[c][row%edge] + total
	}
}

func sumChunk(w *[chunk]int32) (sum int32) {
	for i := 0; i <= chunk-10; i += 10 {
		sum += w[i] + w[i+1] + w[i+2] + w[i+3] + w[i+4] + w[i+5] + w[i+6] + w[i+7] + w[i+8] + w[i+9]
	}
	return sum
}
