package matrix

import "context"

// IsAsymmetric reports whether any entry differs from its mirror image, and stops at the first that does.
// It calls evict after every few rows that it has read. A NaN counts as no difference.
func IsAsymmetric(ctx context.Context, n int, at func(i, j int) float64, evict func()) (bool, error) {
	const edge = WalkRows / 2
	for i0 := 0; i0 < n; i0 += edge {
		for j0 := i0; j0 < n; j0 += edge {
			for i := i0; i < min(n, i0+edge); i++ {
				for j := j0; j < min(n, j0+edge); j++ {
					if a, b := at(i, j), at(j, i); a < b || a > b {
						evict()
						return true, nil
					}
				}
			}
			evict()
		}
		if err := ctx.Err(); err != nil {
			return false, err
		}
	}
	return false, nil
}
