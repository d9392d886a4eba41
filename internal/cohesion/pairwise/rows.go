package pairwise

import (
	"slices"

	pairs "github.com/fastpald/fastpald/internal/focus/pairwise"
	"github.com/fastpald/fastpald/internal/pass"

	"github.com/fastpald/fastpald/internal/sched"
)

const (
	rowsBlock = 4 * edge
	rowsWidth = 2 * strip
)

func rowsBytes(p pass.Problem) int {
	return edge*p.N*8 + p.Threads*(pairs.CounterBytes(rowsBlock, 8)+panelBytes(p.N, rowsWidth, 8))
}

// Rows implements cohesion.Chooser, in O(n^2) time a point. A row needs only its own point's foci.
func (Method) Rows(in *pass.Inputs, chosen []int, rows [][]float64) {
	p, n := pairs.NewPass[float64](in), in.N
	in.Begin(2 * pairs.KernelRows(len(chosen)) * n * n)
	arena := p.Pool.Shared()
	defer arena.Free()
	weights := sched.Make[float64](arena, min(edge, len(chosen))*n)
	counters := sched.NewScratch(p.Pool, func(a *sched.Arena) *pairs.Counter[float64] { return p.NewCounter(a, rowsBlock) })
	panels := sched.NewScratch(p.Pool, func(a *sched.Arena) *panel[float64] { return newPanel(p, a, rowsWidth, edge) })
	for list := range slices.Chunk(chosen, edge) {
		xs := pairs.Points{Count: len(list), List: list}
		p.Pool.Ranges(n, rowsBlock, func(w *sched.Worker, y0, _ int) {
			counters.Of(w).Count(w, xs, y0, func(i, y int, outside []float64) {
				for k, count := range outside {
					weights[i*n+y+k] = 1 / (float64(n) - count)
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
			distances, sums := make([]float64, rowsWidth/strip*stride), make([]float64, rowsWidth/strip*stride)
			for s := range rowsWidth / strip {
				for i, x := range list {
					copy(distances[s*stride+i*strip:][:strip], c.distances[s*c.stride+x*strip:])
				}
			}
			c.share(w, xs, distances, sums, stride, func(i, y0 int, dst []float64) { copy(dst, weights[i*n+y0:]) })
			for i := range list {
				for k, sum := range c.gather(sums[i*strip:], stride) {
					rows[i][z0+k] = sum / float64(n-1)
				}
			}
		})
		rows = rows[len(list):]
	}
}
