package pca

import (
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/fastpald/fastpald/internal/kernel"
)

// blockSize is the number of vectors that are iterated. The spare ones speed up the last that are wanted.
func blockSize(components int) int {
	return (components + max(10, components/4) + kernel.Queries - 1) / kernel.Queries * kernel.Queries
}

// effort ends an iteration: when no variance grew by more than gain of itself or noise of the largest, or after so many steps.
type effort struct {
	gain, noise float64
	steps       int
}

var (
	// fully is for a formed matrix, whose products are cheap.
	fully = effort{gain: 1e-13, noise: 1e-15, steps: 100}
	// roughly is for products with the table itself. Variances that converge slowly are nearly equal, so their mixture is as good.
	roughly = effort{gain: 2e-3, noise: 1e-12, steps: 8}
)

// leading returns the first eigenvectors of a symmetric matrix, as columns.
func (r *run) leading(g block) block {
	const mostDirect = 256
	if g.rows > max(mostDirect, 2*blockSize(r.Components)) {
		return r.iterate(g.rows, fully, func(v block) block { return r.times(g.table(), v) })
	}
	_, vectors := r.eigen(g)
	return vectors.first(r.Components)
}

// iterate is leading for a positive semidefinite matrix that is known by its product, by subspace iteration from a random start.
func (r *run) iterate(side int, e effort, apply func(block) block) block {
	v, random := newBlock(side, blockSize(r.Components)), rand.New(rand.NewPCG(1, 1))
	for k := range v.data {
		v.data[k] = random.Float64() - 0.5
	}
	before := make([]float64, r.Components)
	for step := 1; ; step++ {
		v = r.orthonormal(v)
		w := apply(v)
		values, rotation := r.eigen(r.times(v.table().transpose(), w))
		settled := step > 1
		for k, old := range before {
			settled, before[k] = settled && values[k]-old <= e.gain*values[k]+e.noise*values[0], values[k]
		}
		// The eigenvalues to be rid of lie between 0 and about the last, so this shift halves the largest of them.
		shift := max(values[len(values)-1], 0) / 2
		for k, x := range v.data {
			w.data[k] -= float64(shift * x)
		}
		if settled || step == e.steps || r.failed() {
			return r.orthonormal(r.times(w.table(), rotation.first(r.Components)))
		}
		// The rotation leaves the columns nearly orthogonal, however unlike their lengths are.
		v = r.times(w.table(), rotation)
	}
}

// orthonormal is Gram and Schmidt's process on the columns, through their dot products, and twice to make up for that.
// A column that the earlier ones span becomes zero.
func (r *run) orthonormal(v block) block {
	for range 2 {
		v = r.dots(v.table(), r.inverseFactor(r.gram(v.table().transpose())).table(), false)
	}
	return v
}

// inverseFactor returns the lower triangular matrix L for which L g L' is the identity, but for rows of zeros where g is singular.
func (r *run) inverseFactor(g block) block {
	const spanned = 1e-13
	l, weights := newBlock(g.rows, g.rows), make([]float64, g.rows)
	for i := 0; i < g.rows && !r.failed(); i++ {
		row, left := l.row(i), g.row(i)[i]
		for j := range i {
			weights[j] = 0
			for k, x := range l.row(j)[:j+1] {
				weights[j] += float64(x * g.row(i)[k])
			}
			left -= float64(weights[j] * weights[j])
		}
		if !(left > spanned*g.row(i)[i]) {
			continue
		}
		row[i] = 1 / math.Sqrt(left)
		for j, weight := range weights[:i] {
			for k, x := range l.row(j)[:j+1] {
				row[k] -= float64(row[i] * weight * x)
			}
		}
	}
	return l
}

// eigen returns the eigenvalues of a symmetric matrix in falling order, with the vectors as columns.
func (r *run) eigen(g block) (values []float64, vectors block) {
	n := g.rows
	values, vectors = make([]float64, n), newBlock(n, n)
	if r.failed() {
		return values, vectors
	}
	// The factorisation cannot be stopped, so if the context ends it is left to finish alone.
	var e mat.EigenSym
	done := make(chan bool, 1)
	go func() { done <- e.Factorize(mat.NewSymDense(n, g.data), true) }()
	select {
	case <-r.ctx.Done():
		return values, vectors
	case ok := <-done:
		if !ok {
			r.err = errors.New("the principal components did not converge; scale the columns, or ask for fewer")
			return values, vectors
		}
	}
	rising := e.RawQ()
	for k, value := range e.RawValues() {
		values[n-1-k] = value
		for i := range n {
			vectors.row(i)[n-1-k] = rising.At(i, k)
		}
	}
	return values, vectors
}
