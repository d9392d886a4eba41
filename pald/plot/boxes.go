package plot

import (
	"image"
	"iter"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fastpald/fastpald/internal/draw/figure"
)

// boxes is the room that is taken on a page, in a grid for quick search.
type boxes struct{ cells map[image.Point][]r2.Box }

func around(centre r2.Vec, halfWidth, halfHeight float64) r2.Box {
	return figure.Box(centre.X-halfWidth, centre.Y-halfHeight, 2*halfWidth, 2*halfHeight)
}

func cellAt(x, y float64) image.Point {
	const side = 24
	return image.Pt(int(x/side), int(y/side))
}

func cellsOf(b r2.Box) iter.Seq[image.Point] {
	from, to := cellAt(b.Min.X, b.Min.Y), cellAt(b.Max.X, b.Max.Y)
	return func(yield func(image.Point) bool) {
		for y := from.Y; y <= to.Y; y++ {
			for x := from.X; x <= to.X; x++ {
				if !yield(image.Pt(x, y)) {
					return
				}
			}
		}
	}
}

func (s *boxes) add(b r2.Box) {
	if s.cells == nil {
		s.cells = map[image.Point][]r2.Box{}
	}
	for c := range cellsOf(b) {
		s.cells[c] = append(s.cells[c], b)
	}
}

// count returns how many boxes overlap b.
func (s *boxes) count(b r2.Box) (n int) {
	for c := range cellsOf(b) {
		for _, o := range s.cells[c] {
			overlaps := o.Min.X < b.Max.X && b.Min.X < o.Max.X && o.Min.Y < b.Max.Y && b.Min.Y < o.Max.Y
			// An overlap may span cells; it counts in that of its first corner.
			if overlaps && cellAt(max(o.Min.X, b.Min.X), max(o.Min.Y, b.Min.Y)) == c {
				n++
			}
		}
	}
	return n
}
