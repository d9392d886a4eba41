package pairwise

import (
	"slices"

	"github.com/fastpald/fastpald/internal/sched"
)

const (
	rowsBlock = 4 * edge
	rowsWidth = 2 * strip
)

// RowsBytes is the memory that Rows takes besides its result.
func RowsBytes(n, threads int) int {
	return edge*n*8 + threads*(FocusBytes(rowsBlock, 8)+CohesionBytes(n, rowsWidth, 8))
}

// RowsWork is the units by which Rows advances.
func RowsWork(n, chosen int) int { return 2 * kernelRows(chosen) * n * n }

// Rows computes the cohesion of the chosen points into rows, in O(n^2) time a point.
// A row needs only its own point's foci.
func (p Pass[T]) Rows(chosen []int, rows [][]float64) {
	n := p.Src.Len()
	arena := p.Pool.Shared()
	defer arena.Free()
	weights := sched.Make[T](arena, min(edge, len(chosen))*n)
	counters := sched.NewScratch(p.Pool, func(a *sched.Arena) *counter[T] { return p.newCounter(a, rowsBlock) })
	panels := sched.NewScratch(p.Pool, func(a *sched.Arena) *panel[T] { return p.newPanel(a, rowsWidth, edge) })
	for list := range slices.Chunk(chosen, edge) {
		xs := points{count: len(list), list: list}
		p.Pool.Ranges(n, rowsBlock, func(w *sched.Worker, y0, _ int) {
			counters.Of(w).count(w, xs, y0, func(i, y int, outside []T) {
				for k, count := range outside {
					weights[i*n+y+k] = 1 / (T(n) - count)
				}
			})
		})
		for i, x := range list {
			weights[i*n+x] = 0
		}
		p.Pool.Ranges(n, rowsWidth, func(w *sched.Worker, z0, z1 int) {
			c := panels.Of(w)
			c.load(w, z0, z1-z0)
			const stride = edge * strip
			distances, sums := make([]T, rowsWidth/strip*stride), make([]float64, rowsWidth/strip*stride)
			for s := range rowsWidth / strip {
				for i, x := range list {
					copy(distances[s*stride+i*strip:][:strip], c.distances[s*c.stride+x*strip:])
				}
			}
			c.share(w, xs, distances, sums, stride, func(i, y0 int, dst []T) { copy(dst, weights[i*n+y0:]) })
			for i := range list {
				for k, sum := range c.gather(sums[i*strip:], stride) {
					rows[i][z0+k] = sum / float64(n-1)
				}
			}
		})
		rows = rows[len(list):]
	}
}
