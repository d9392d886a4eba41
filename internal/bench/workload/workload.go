// Package workload makes seeded distance matrices, for benchmarks and tests.
package workload

import (
	"math"
	"math/rand/v2"
)

// Kind is a family of matrices.
type Kind struct {
	Name string
	// Needs64 is set if float32 cannot tell the distances apart.
	Needs64 bool
	// distance returns d[i,j] for n points, as a function that is called for i < j in row-major order.
	distance   func(n int, r *rand.Rand) func(i, j int) float64
	asymmetric bool
}

// Make returns the n x n matrix for a seed, row by row.
func Make[T float32 | float64](k Kind, n int, seed uint64) []T {
	d, distance := make([]T, n*n), k.distance(n, rand.New(rand.NewPCG(seed, uint64(n))))
	for i := range n {
		for j := i + 1; j < n; j++ {
			d[i*n+j] = T(distance(i, j))
			d[j*n+i] = d[i*n+j]
			if k.asymmetric {
				d[j*n+i] = T(distance(j, i))
			}
		}
	}
	return d
}

// The kinds that speed is measured on.
var (
	Random    = independent("random", func(r *rand.Rand) float64 { return float64(r.Float32() + 1e-7) })
	Plane     = points("plane", func(_, _ int, r *rand.Rand) []float64 { return []float64{r.Float64(), r.Float64()} })
	Embedding = points("embedding", func(_, _ int, r *rand.Rand) []float64 { return normal(r, 100, nil, 1) })
	Mixture   = points("mixture", func(_, _ int, r *rand.Rand) []float64 {
		cluster := r.IntN(12)
		centre := normal(rand.New(rand.NewPCG(1, uint64(cluster))), 10, nil, 4)
		return normal(r, 10, centre, 0.5+0.5*float64(cluster%3))
	})
)

// Typical returns the kinds that speed is measured on.
func Typical() []Kind { return []Kind{Random, Embedding, Mixture, Plane} }

// Levels is random distances that take the given number of values.
func Levels(name string, values int) Kind {
	return independent(name, func(r *rand.Rand) float64 { return float64(1 + r.IntN(values)) })
}

// independent draws each distance by itself.
func independent(name string, draw func(*rand.Rand) float64) Kind {
	return Kind{Name: name, distance: func(_ int, r *rand.Rand) func(int, int) float64 {
		return func(int, int) float64 { return draw(r) }
	}}
}

// points is Euclidean distances between n points, of which place gives the i-th.
func points(name string, place func(i, n int, r *rand.Rand) []float64) Kind {
	return Kind{Name: name, distance: func(n int, r *rand.Rand) func(int, int) float64 {
		at := make([][]float64, n)
		for i, shuffled := range r.Perm(n) {
			at[shuffled] = place(i, n, r)
		}
		return func(i, j int) float64 {
			sum := 0.0
			for k, v := range at[i] {
				sum += (v - at[j][k]) * (v - at[j][k])
			}
			return math.Sqrt(sum)
		}
	}}
}

func normal(r *rand.Rand, dim int, centre []float64, spread float64) []float64 {
	at := make([]float64, dim)
	copy(at, centre)
	for k := range at {
		at[k] += spread * r.NormFloat64()
	}
	return at
}
