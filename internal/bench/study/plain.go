package study

import "context"

// plainLoop is one of the paper's unoptimised algorithms, as its pseudocode has them: they ignore
// ties, and return C*(n-1), of which the triplet one leaves out the diagonal.
type plainLoop struct {
	name     string
	cohesion func(ctx context.Context, d []float32, n int) ([]float32, error)
}

var plainLoops = []plainLoop{{"naive pairwise", naivePairwise}, {"naive triplet", naiveTriplet}}

func naivePairwise(ctx context.Context, d []float32, n int) ([]float32, error) {
	c := make([]float32, n*n)
	for x := 0; x < n && ctx.Err() == nil; x++ {
		dx, cx := d[x*n:][:n], c[x*n:][:n]
		for y := x + 1; y < n; y++ {
			dy, cy, radius, size := d[y*n:][:n], c[y*n:][:n], dx[y], 0
			for z := range n {
				if dx[z] < radius || dy[z] < radius {
					size++
				}
			}
			for z := range n {
				if dx[z] < radius || dy[z] < radius {
					if dx[z] < dy[z] {
						cx[z] += 1 / float32(size)
					} else {
						cy[z] += 1 / float32(size)
					}
				}
			}
		}
	}
	return c, ctx.Err()
}

func naiveTriplet(ctx context.Context, d []float32, n int) ([]float32, error) {
	c, inside := make([]float32, n*n), make([]float32, n*n) // a focus also has its own two points
	for pass := range 2 {
		for x := 0; x < n && ctx.Err() == nil; x++ {
			for y := x + 1; y < n; y++ {
				for z := y + 1; z < n; z++ {
					// a and b are the closest pair, and their foci with the third are at ac and bc.
					a, b, ac, bc := y, z, x*n+y, x*n+z
					if d[x*n+y] < d[x*n+z] && d[x*n+y] < d[y*n+z] {
						a, b, ac, bc = x, y, x*n+z, y*n+z
					} else if d[x*n+z] < d[y*n+z] {
						a, b, ac, bc = x, z, x*n+y, y*n+z
					}
					if pass == 0 {
						inside[ac]++
						inside[bc]++
					} else {
						c[a*n+b] += 1 / (inside[ac] + 2)
						c[b*n+a] += 1 / (inside[bc] + 2)
					}
				}
			}
		}
	}
	return c, ctx.Err()
}
