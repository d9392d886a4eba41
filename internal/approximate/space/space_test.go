package space

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// The two halves of the line are so far apart that float32 would make one point of a half.
func TestKeysRiseWithTheDistanceAndTwinsShareASite(t *testing.T) {
	line := []float64{0, 1, 3, math.Copysign(0, -1), 7, 1e9, 1e9 + 1, 1e9 + 3, 3, 1e9 + 7}
	stored := matrix.Func{N: len(line), Entry: func(i, j int) float64 { return math.Abs(line[i] - line[j]) }}
	called, folded, row := stored, stored, func(i int, dst []float64) { dst[0] = line[i] }
	called.Points, folded.Points = &matrix.Points{Dim: 1, Row: row}, &matrix.Points{Dim: 1, Row: row, Folds: true}
	for name, src := range map[string]matrix.Func{"stored": stored, "called": called, "folded": folded} {
		require.NoError(t, sched.Run(t.Context(), sched.Config{Threads: 1, Heap: true}, func(p *sched.Pool) {
			s := New(p, p.Shared(), dispatch.Available()[0], src)
			require.Equal(t, kernel.ScanGroup, s.Len(), name)
			sites, keys, scanner := []uint32{0, 1, 2, 3, 4, 5, 6, 7}, make([]Keys, s.Len()), s.NewScanner(p.Shared())
			scanner.Load(sites)
			p.Each(1, func(w *sched.Worker, _ int) { scanner.Scan(w, slices.Concat(sites, sites), keys) })
			for q := range sites {
				require.Zero(t, keys[q][q], name)
				for a := range sites {
					for b := range sites {
						if near := src.At(s.First(q), s.First(a)); near < 10 && near < src.At(s.First(q), s.First(b)) {
							require.Less(t, keys[a][q], keys[b][q], name)
						}
					}
				}
			}
		}))
	}
}
