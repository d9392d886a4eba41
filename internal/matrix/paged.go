package matrix

import "iter"

// Paged is a Source in a mapped file, of which only some rows should be resident at a time.
type Paged struct {
	Source
	// Rows is the number of rows that may be resident.
	Rows int
	// Evict drops the file's pages from memory.
	Evict func()
}

// Band is a rectangle of a matrix.
type Band struct{ RowLo, RowHi, ColLo, ColHi int }

// Windows cuts the rows of src into ranges, on multiples of unit, that may be resident
// together, and evicts after each. Unless src is Paged there is just one.
func Windows(src Source, unit int) iter.Seq2[int, int] {
	return windows(src, unit, 1)
}

// Bands is Windows for a reader of both triangles: it covers the upper one with rectangles
// that may be resident together with their mirror images.
func Bands(src Source, unit int) iter.Seq[Band] {
	return func(yield func(Band) bool) {
		for rowLo, rowHi := range windows(src, unit, 2) {
			for colLo, colHi := range windows(src, unit, 2) {
				if colLo >= rowLo && !yield(Band{rowLo, rowHi, colLo, colHi}) {
					return
				}
			}
		}
	}
}

func windows(src Source, unit, atOnce int) iter.Seq2[int, int] {
	return func(yield func(lo, hi int) bool) {
		n, step := src.Len(), src.Len()
		if paged, ok := src.(Paged); ok {
			step = max(paged.Rows/atOnce/unit, 1) * unit
		}
		for lo := 0; lo < n && yield(lo, min(n, lo+step)); lo += step {
			Evict(src)
		}
	}
}

// Evict drops the pages of a Paged source, and does nothing to any other.
func Evict(src Source) {
	if paged, ok := src.(Paged); ok {
		paged.Evict()
	}
}

// WalkRows is the most rows that a worker reads, outside Windows and Bands, before it evicts them.
const WalkRows = 64

// Walked follows the i-th row of a walk down a matrix, and evicts when that is due.
func Walked(src Source, i int) {
	if i%WalkRows == WalkRows-1 {
		Evict(src)
	}
}

// Mirror returns the band across the diagonal.
func (b Band) Mirror() Band { return Band{b.ColLo, b.ColHi, b.RowLo, b.RowHi} }

// Area returns the number of entries.
func (b Band) Area() int { return (b.RowHi - b.RowLo) * (b.ColHi - b.ColLo) }
