package workload

import (
	"math"
	"math/rand/v2"
)

// Hostile returns kinds that are built to break an algorithm: by ties, by odd values, or by shape.
func Hostile() []Kind {
	inf := math.Inf(1)
	return []Kind{
		Levels("all-equal", 1),
		Levels("2-values", 2),
		Levels("20-values", 20),
		Levels("300-values", 300),
		Levels("3000-values", 3000),
		Levels("100000-values", 100000),
		among("zeros", 0, math.Copysign(0, -1), 1, 2, 3),
		among("subnormals", 0, 0x1p-149, 0x1p-148, 0x3p-149, 0x1p-126, math.MaxFloat32, inf),
		in64(among("subnormals64", 0, 0x1p-1074, 0x1p-1073, 0x1p-1022, 1, math.MaxFloat64, inf)),
		in64(independent("collide-in-float32", func(r *rand.Rand) float64 { return 1 + 0x1p-52*float64(r.IntN(1<<20)) })),
		independent("some-infinite", func(r *rand.Rand) float64 {
			if r.IntN(50) == 0 {
				return inf
			}
			return r.Float64()
		}),
		lopsided(Random, "asymmetric"),
		lopsided(among("", 0, 1, 2, 3, inf), "asymmetric-ties"),
		points("all-identical", func(int, int, *rand.Rand) []float64 { return []float64{0} }),
		points("half-identical", func(i, _ int, r *rand.Rand) []float64 { return normal(r, 2, nil, float64(i%2)) }),
		points("a-few-twins", func(i, _ int, _ *rand.Rand) []float64 {
			return normal(rand.New(rand.NewPCG(2, uint64(i-i/40))), 3, nil, 1)
		}),
		points("far-outlier", func(i, _ int, r *rand.Rand) []float64 { return normal(r, 2, []float64{1e6 * float64(1/(i+1))}, 1) }),
		in64(points("many-scales", func(i, _ int, r *rand.Rand) []float64 {
			scale := math.Pow(30, float64(i%9))
			return normal(r, 2, []float64{10 * scale}, scale)
		})),
		points("lattice", func(i, n int, _ *rand.Rand) []float64 {
			side := int(math.Sqrt(float64(n)))
			return []float64{float64(i / side), float64(i % side)}
		}),
		points("path", func(i, _ int, _ *rand.Rand) []float64 { return []float64{float64(i)} }),
		shaped("star", func(i, j, _ int) float64 { return float64(min(i, j, 1) + 1) }),
		shaped("many-components", func(i, j, n int) float64 {
			// One path of half of the points, and short ones.
			if (i < n/2) != (j < n/2) || (i >= n/2 && i/5 != j/5) {
				return inf
			}
			return math.Abs(float64(i - j))
		}),
		// A hub's diagonal is as large as one can be, and the mean diagonal nearly as small.
		shaped("hub", func(i, j, n int) float64 {
			if min(i, j) == 0 {
				return float64(min(max(i, j), n/8+1))
			}
			return float64(n/8 + 1)
		}),
	}
}

func among(name string, values ...float64) Kind {
	return independent(name, func(r *rand.Rand) float64 { return values[r.IntN(len(values))] })
}

func in64(k Kind) Kind {
	k.Needs64 = true
	return k
}

func lopsided(k Kind, name string) Kind {
	k.Name, k.asymmetric = name, true
	return k
}

// shaped is a fixed matrix with its points shuffled.
func shaped(name string, distance func(i, j, n int) float64) Kind {
	return Kind{Name: name, distance: func(n int, r *rand.Rand) func(int, int) float64 {
		label := r.Perm(n)
		return func(i, j int) float64 { return distance(label[i], label[j], n) }
	}}
}
