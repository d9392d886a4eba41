// Package footprint gives the most memory that each picture takes beside the result that it shows, so that a run can be refused before its work.
// The figures are bounds on measured peaks, with little garbage.
package footprint

import "github.com/fastpald/fastpald/internal/draw/layout"

// What keeps a picture of a large input small.
const (
	// MostDots is how many pairs a distance plot draws one by one.
	MostDots = 30000
	// MostCells is the cells along a side of a heatmap.
	MostCells = 1000
	// MostPageTies is the ties in a page, and MostPageBytes the room for the points in the page of a sample.
	MostPageTies, MostPageBytes = 1_500_000, 14_000_000
)

// Figure is the font, the code and the buffers of any plot.
const Figure = 5 << 20

// shapeBytes is a line as it is recorded, and then as the text of an SVG or a PDF. A dot takes as much as three.
const shapeBytes = 480

// ordering is the colours of the points, and the order of the ties.
func ordering(points, ties int) int64 { return 250*int64(points) + 32*int64(ties) }

// Network is for a plot of at most so many lines, or 0 for the default.
func Network(points, ties, lines int) int64 {
	drawn := layout.MostDrawn(points)
	if lines == 0 {
		lines = max(layout.Legible(drawn, ties), layout.Legible(drawn, min(ties, layout.AllLegible)))
	}
	return Figure + ordering(points, ties) + shapeBytes*int64(min(lines, ties)+layout.MostWeak+2*drawn)
}

// Distance is for a plot of cohesion against distance.
func Distance(points int) int64 {
	if pairs := int64(points) * int64(points-1); pairs <= 2*MostDots { // half of them, if they are mutual
		return Figure + 3*shapeBytes*min(pairs, MostDots)
	}
	return 2 * Figure
}

// Heatmap counts the sums of the cells, and the image into which they are stretched.
func Heatmap(points, ties int) int64 {
	cells := int64(min(points, MostCells))
	return 2*Figure + ordering(points, ties) + 24*cells*cells
}

// Raster is what a PNG adds. A plot is seldom much taller than it is wide.
func Raster(inches float64, dpi int) int64 {
	side := inches * float64(dpi)
	return int64(8.5 * side * side)
}

// Page is for the report, whose content is held as values, as JSON and as text.
func Page(points, ties int) int64 {
	content := min(100*int64(points), MostPageBytes) + 10*int64(min(ties, MostPageTies))
	return Figure + ordering(points, ties) + 3*content
}
