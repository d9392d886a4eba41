package distance

import (
	"context"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix/triangle"
	"github.com/fastpald/fastpald/internal/sched/fanout"
)

func (s *sparseSpace) store(ctx context.Context, t triangle.Matrix, threads int) error {
	if s.suitsKernels() {
		return s.storeByTiles(ctx, t, threads)
	}
	return s.storeByPairs(ctx, t, threads)
}

// suitsKernels reports that the points are so full that the dense kernels are quicker, zeros and all.
// Correlation would have other bits from them.
func (s *sparseSpace) suitsKernels() bool {
	// An entry costs as much as so many coordinates in a kernel.
	cost := 80
	if s.exact {
		cost = 12
	}
	return s.kind != correlation && cost*(len(s.Values)/s.Len()) > s.Dim
}

func (s *sparseSpace) storeByPairs(ctx context.Context, t triangle.Matrix, threads int) error {
	n := s.Len()
	// A task's rows all meet a stretch of points while that is in the cache.
	stretch := max(1<<14/(len(s.Values)/n+1), lanes)
	return fanout.Run(ctx, threads, (n+lanes-1)/lanes, func() func(int) error {
		return func(task int) error {
			top := task * lanes
			for left := top + 1; left < n && ctx.Err() == nil; left += stretch {
				right := min(left+stretch, n)
				for i := top; i < min(top+lanes, right-1); i++ {
					j := max(left, i+1)
					s.fillRow(i, j, t.Row(i)[j-i-1:right-i-1])
				}
			}
			return nil
		}
	})
}

const (
	// tileSide is the rows of a tile, and its columns.
	tileSide = taskRows
	// tileDepth is the coordinates of its points that are dense at a time.
	tileDepth = 128
)

// window is some coordinates of tileSide points, in panels.
type window struct {
	panels [tileSide * tileDepth]float64
	next   [tileSide]int // each point's first entry past them
}

// advance moves the window over the points from first on to the coordinates from k on. It starts at 0, and skips none.
func (w *window) advance(s *sparseSpace, first, k int) {
	clear(w.panels[:])
	for p := range min(tileSide, s.Len()-first) {
		at, end, point := w.next[p], s.Starts[first+p+1], w.panels[p/lanes*lanes*tileDepth+p%lanes:]
		if k == 0 {
			at = s.Starts[first+p]
		}
		for ; at < end && int(s.Columns[at]) < k+tileDepth; at++ {
			point[(int(s.Columns[at])-k)*lanes] = s.Values[at]
		}
		w.next[p] = at
	}
}

// tile holds the sums of tileSide points with as many others.
type tile struct {
	rows, columns window
	sums, totals  [tileSide * tileSide]float64
	args          kernel.DistanceArgs
}

func (s *sparseSpace) storeByTiles(ctx context.Context, t triangle.Matrix, threads int) error {
	n := s.Len()
	return fanout.Run(ctx, threads, (n+tileSide-1)/tileSide, func() func(int) error {
		b := new(tile)
		return func(task int) error {
			top := task * tileSide
			for left := top; left < n && ctx.Err() == nil; left += tileSide {
				s.sumTile(ctx, b, top, left)
				right := min(left+tileSide, n)
				for i := top; i < min(top+tileSide, right-1); i++ {
					j := max(left, i+1)
					at := (i-top)*tileSide + j - left
					s.finish(t.Row(i)[j-i-1:right-i-1], b.sums[at:], b.totals[at:], func(k int) float64 {
						return mergeScaled(s.entries(i), s.entries(j+k))
					})
				}
			}
			return nil
		}
	})
}

func (s *sparseSpace) sumTile(ctx context.Context, b *tile, top, left int) {
	sum := func(op kernel.DistanceOp, sums []float64, depth int) {
		for r := 0; r < min(tileSide, s.Len()-top); r += tileRows {
			b.args = kernel.DistanceArgs{
				Rows: b.rows.panels[r/lanes*lanes*tileDepth+r%lanes:], Panels: b.columns.panels[:], Sums: sums[r*tileSide:],
				Dim: depth, Count: tileSide / lanes, PanelStride: lanes * tileDepth, SumStride: tileSide,
			}
			s.kernels.Distance[op].Run(tileRows, &b.args)
		}
	}
	clear(b.sums[:])
	clear(b.totals[:])
	for k := 0; k < s.Dim && ctx.Err() == nil; k += tileDepth {
		b.rows.advance(s, top, k)
		b.columns.advance(s, left, k)
		sum(operations[s.kind], b.sums[:], min(tileDepth, s.Dim-k))
		if s.kind.isRatio() {
			sum(kernel.DistanceAbsSums, b.totals[:], min(tileDepth, s.Dim-k))
		}
	}
}
