package distance

import (
	"context"
	"fmt"
	"sync"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/matrix/triangle"
	"github.com/fastpald/fastpald/internal/sched/fanout"
)

const (
	tileRows = kernel.DistanceRows
	// callDepth bounds panels times coordinates in one kernel call. That is 256 KB of panels,
	// which stay in L2 for the next rows, and well under 100 microseconds.
	callDepth = 2048
	// blockColumns bounds the width of a block, so that its sums stay in L1.
	blockColumns = 16 * lanes
	// taskRows is the number of rows that share one pass over the panels.
	taskRows = 8 * tileRows
)

// packed is points in panels, under a named metric.
type packed struct {
	form
	panels  []float64
	n       int
	kernels *kernel.Set
}

// from returns the panels from the first coordinate of point i on.
func (s *packed) from(i int) []float64 { return s.panels[i/lanes*lanes*s.dim+i%lanes:] }

// width is the number of columns in a block.
func (s *packed) width() int { return min(max(callDepth/s.dim, 1)*lanes, blockColumns) }

// block holds the sums of up to tileRows rows, blockColumns apart.
type block struct {
	sums, totals [tileRows * blockColumns]float64
	args         kernel.DistanceArgs
}

var blocks = sync.Pool{New: func() any { return new(block) }}

func (s *packed) at(i, j int) float64 {
	var sum, total [1]float64
	row, panel := s.from(i), s.from(j - j%lanes)[:s.dim*lanes]
	sum[0] = kernel.DistancePair(operations[s.kind], row, panel, j%lanes)
	if s.kind.isRatio() {
		total[0] = kernel.DistancePair(kernel.DistanceAbsSums, row, panel, j%lanes)
	}
	s.finishRow(sum[:], sum[:], total[:], i, j)
	return sum[0]
}

func (s *packed) fillRow(i, j int, dst []float64) {
	b := blocks.Get().(*block)
	defer blocks.Put(b)
	for len(dst) > 0 {
		skip := j % lanes
		count := min(len(dst), s.width()-skip)
		s.sumBlock(context.Background(), b, i, 1, j-skip, j+count)
		s.finishRow(dst[:count], b.sums[skip:], b.totals[skip:], i, j)
		j, dst = j+count, dst[count:]
	}
}

func (s *packed) store(ctx context.Context, t triangle.Matrix, threads int) error {
	return fanout.Run(ctx, threads, (s.n+taskRows-1)/taskRows, func() func(int) error {
		b := new(block)
		return func(task int) error {
			top := task * taskRows
			for left := top; left < s.n && ctx.Err() == nil; left += s.width() {
				right := min(left+s.width(), s.n)
				for i := top; i < min(top+taskRows, right-1); i += tileRows {
					s.storeBlock(ctx, b, t, i, max(left, i-i%lanes), right)
				}
			}
			return nil
		}
	})
}

// fillRows fills the first columns of the rows from top to the last, a tile at a time.
func (s *packed) fillRows(ctx context.Context, top int, rows [][]float64, threads int) error {
	first, columns := top-top%tileRows, len(rows[0])
	return fanout.Run(ctx, threads, (columns+s.width()-1)/s.width(), func() func(int) error {
		b := new(block)
		return func(task int) error {
			left := task * s.width()
			right := min(left+s.width(), columns)
			for tile := first; tile < s.n && ctx.Err() == nil; tile += tileRows {
				s.sumBlock(ctx, b, tile, tileRows, left, right)
				for i := max(tile, top); i < min(tile+tileRows, s.n); i++ {
					s.finishRow(rows[i-top][left:right], b.sums[(i-tile)*blockColumns:], b.totals[(i-tile)*blockColumns:], i, left)
				}
			}
			return nil
		}
	})
}

// storeBlock stores what lies above the diagonal of tileRows rows from top, in columns left to right-1.
func (s *packed) storeBlock(ctx context.Context, b *block, t triangle.Matrix, top, left, right int) {
	s.sumBlock(ctx, b, top, tileRows, left, right)
	for i := top; i < min(top+tileRows, right-1); i++ {
		j := max(left, i+1)
		at := (i-top)*blockColumns + j - left
		s.finishRow(t.Row(i)[j-i-1:right-i-1], b.sums[at:], b.totals[at:], i, j)
	}
}

// sumBlock fills b for 1 or tileRows rows from top, and columns left to right-1. A panel starts at left.
func (s *packed) sumBlock(ctx context.Context, b *block, top, rows, left, right int) {
	count := (right - left + lanes - 1) / lanes
	sum := func(op kernel.DistanceOp, sums []float64) {
		for r := range rows {
			clear(sums[r*blockColumns:][:count*lanes])
		}
		for k := 0; k < s.dim && ctx.Err() == nil; k += callDepth {
			b.args = kernel.DistanceArgs{
				Rows: s.from(top)[k*lanes:], Panels: s.from(left)[k*lanes:], Sums: sums,
				Dim: min(callDepth, s.dim-k), Count: count, PanelStride: s.dim * lanes, SumStride: blockColumns,
			}
			s.kernels.Distance[op].Run(rows, &b.args)
		}
	}
	sum(operations[s.kind], b.sums[:])
	if s.kind.isRatio() {
		sum(kernel.DistanceAbsSums, b.totals[:])
	}
}

func (s *packed) points() *matrix.Points {
	identity := func() [][]byte { return [][]byte{fmt.Append(nil, s.form, s.n), matrix.Reinterpret[byte](s.panels)} }
	return &matrix.Points{Dim: s.dim, Folds: true, Ratio: s.kind.isRatio(), Op: operations[s.kind], Identity: identity, Row: func(i int, dst []float64) {
		column := s.from(i)
		for k := range dst {
			dst[k] = column[k*lanes]
		}
	}}
}
