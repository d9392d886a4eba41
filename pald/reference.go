package pald

// Reference returns the cohesion matrix straight from the definition, in float64.
// It is for tests: it takes O(n^3) calls of At, and expects valid distances.
func Reference(d Matrix) [][]float64 {
	n, _ := d.Dims()
	c := make([][]float64, n)
	for x := range c {
		c[x] = make([]float64, n)
		for y := range n {
			if y != x {
				addSupport(d.At, x, y, focusSize(d.At, n, x, y), c[x])
			}
		}
		for z := range c[x] {
			c[x][z] /= float64(n - 1)
		}
	}
	return c
}

func inFocus(d func(z, x int) float64, x, y, z int) bool {
	return d(z, x) <= d(y, x) || d(z, y) <= d(x, y)
}

func focusSize(d func(z, x int) float64, n, x, y int) (size int) {
	for z := range n {
		if inFocus(d, x, y, z) {
			size++
		}
	}
	return size
}

// addSupport adds to row[z] the support that z gives x against y.
func addSupport(d func(z, x int) float64, x, y, size int, row []float64) {
	for z := range row {
		switch {
		case !inFocus(d, x, y, z):
		case d(z, x) < d(z, y):
			row[z] += 1 / float64(size)
		case d(z, x) == d(z, y):
			row[z] += 0.5 / float64(size)
		}
	}
}
