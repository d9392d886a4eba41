package matrix

import (
	"bytes"
	"fmt"
	"math"
	"sync"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/sched"
)

// Cell is a position in a matrix.
type Cell struct{ Row, Col int }

// Before reports whether c comes first in row-major order, as it does if there is no other.
func (c Cell) Before(other *Cell) bool {
	return other == nil || c.Row < other.Row || (c.Row == other.Row && c.Col < other.Col)
}

// InvalidError names an entry that is not a distance, or not a cohesion.
type InvalidError struct {
	Cell
	Cohesion bool // the matrix should have been one of cohesion
}

func (e *InvalidError) Error() string { return fmt.Sprint("invalid entry at ", e.Cell) }

// Facts is what one reading of a distance matrix establishes.
type Facts struct {
	// Invalid is the first NaN, negative entry or non-zero diagonal entry in row-major order, or nil.
	Invalid *Cell
	// Asymmetric is the first entry above the diagonal that differs from its mirror image, or nil.
	Asymmetric *Cell
	// Twin[i] reports a zero in row i beside the one on the diagonal.
	Twin []bool
}

// Scan reads the entries once, in place: all of them, or one of several equal parts.
func Scan(p *sched.Pool, kernels *kernel.Set, src Source, part, parts int) Facts {
	if src.Elem() == Float64 {
		return scan[float64](p, kernels, src, part, parts)
	}
	return scan[float32](p, kernels, src, part, parts)
}

// A tile is this many entries square. It and its mirror image fit the second-level cache.
const scanEdge = 128

type scanner[T Float] struct {
	kernels *kernel.Set
	src     Source
	mu      sync.Mutex
	facts   Facts
}

type scanScratch[T Float] struct {
	row []T
	// mirror's rows are padded, so that a column does not fall into a few cache sets.
	mirror []T
	twins  []int
}

const mirrorStride = scanEdge + 16

func scan[T Float](p *sched.Pool, kernels *kernel.Set, src Source, part, parts int) Facts {
	n := src.Len()
	s := &scanner[T]{kernels: kernels, src: src, facts: Facts{Twin: make([]bool, n)}}
	scratch := sched.NewScratch(p, func(*sched.Arena) *scanScratch[T] {
		return &scanScratch[T]{row: make([]T, kernel.MoveGroup*min(n, scanEdge)), mirror: make([]T, min(n, scanEdge)*mirrorStride)}
	})
	for band := range Bands(src, scanEdge) {
		cols := (band.ColHi - band.ColLo + scanEdge - 1) / scanEdge
		p.Each((band.RowHi-band.RowLo+scanEdge-1)/scanEdge*cols, func(w *sched.Worker, task int) {
			i, j := band.RowLo+task/cols*scanEdge, band.ColLo+task%cols*scanEdge
			if i <= j && (i+j)/scanEdge%parts == part {
				s.tile(w, scratch.Of(w), i, j)
			}
		})
	}
	return s.facts
}

// tile checks the tile at (i0, j0), its mirror image, and that they agree.
func (s *scanner[T]) tile(w *sched.Worker, b *scanScratch[T], i0, j0 int) {
	n, mirrored := s.src.Len(), s.src.Mirrored()
	rows, cols := min(scanEdge, n-i0), min(scanEdge, n-j0)
	if single, ok := any(b).(*scanScratch[float32]); ok && i0 != j0 && cols == scanEdge && plain(s.kernels, s.src, single, i0, j0) {
		w.Advance(2 * rows * cols)
		return
	}
	b.twins = b.twins[:0]
	if !mirrored {
		for j := range cols {
			row := b.mirror[j*mirrorStride:][:rows]
			copy(row, Row(s.src, j0+j, i0, row))
			s.checkValues(b, j0+j, i0, row)
		}
	}
	differs := mirrored // one difference a tile is enough, and later ones are not the first
	for i := range rows {
		row := Row(s.src, i0+i, j0, b.row[:cols])
		s.checkValues(b, i0+i, j0, row)
		if !differs {
			if j := firstDifference(row, b.mirror[i:]); j >= 0 {
				differs = true
				s.note(&s.facts.Asymmetric, Cell{i0 + i, j0 + j})
			}
		}
		w.Advance(2 * cols)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, i := range b.twins {
		s.facts.Twin[i] = true
	}
}

// plain reports whether a whole tile has the very bits of its mirror image, and is all positive.
// Nearly every tile is, and kernels can tell.
func plain(kernels *kernel.Set, src Source, b *scanScratch[float32], i0, j0 int) bool {
	bitsOf, bytesOf := Reinterpret[uint32, float32], Reinterpret[byte, float32]
	mirror := bitsOf(b.mirror)
	kernels.Move32.Transpose(mirror, mirrorStride, scanEdge, scanEdge, math.MaxUint32, func(j int) []uint32 {
		return bitsOf(src.Row32(j0+j, i0, b.row[j%kernel.MoveGroup*scanEdge:][:scanEdge]))
	})
	for i := range scanEdge {
		if !bytes.Equal(bytesOf(src.Row32(i0+i, j0, b.row[:scanEdge])), bytesOf(b.mirror[i*mirrorStride:][:scanEdge])) {
			return false
		}
	}
	all := kernels.Range(kernel.Range{Values: mirror, Rows: scanEdge, Cols: scanEdge, Stride: mirrorStride})
	return all.Least > 0 && all.Greatest <= math.Float32bits(float32(math.Inf(1)))
}

func firstDifference[T Float](row, column []T) int {
	for j, v := range row {
		if v != column[j*mirrorStride] {
			return j
		}
	}
	return -1
}

func (s *scanner[T]) checkValues(b *scanScratch[T], i, j0 int, row []T) {
	if d := i - j0; d >= 0 && d < len(row) && row[d] != 0 {
		s.note(&s.facts.Invalid, Cell{i, i})
	}
	if allPositive(row) {
		return
	}
	twin := false
	for k, v := range row {
		switch j := j0 + k; {
		case v == 0 && j != i:
			twin = true
			if s.src.Mirrored() {
				b.twins = append(b.twins, j)
			}
		case v < 0 || math.IsNaN(float64(v)):
			s.note(&s.facts.Invalid, Cell{i, j})
			return
		}
	}
	if twin {
		b.twins = append(b.twins, i)
	}
}

func allPositive[T Float](row []T) bool {
	for _, v := range row {
		if positive := v > 0; !positive { // as NaN is not
			return false
		}
	}
	return true
}

// note keeps the earlier of c and *first, so that the answer does not depend on the schedule.
func (s *scanner[T]) note(first **Cell, c Cell) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if c.Before(*first) {
		*first = &c
	}
}
