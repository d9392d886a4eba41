// Package advice has the rules of thumb by which a result is shown, in a picture and in the command's summary alike.
package advice

import (
	"math"
	"slices"
)

// WeakTiesUpTo is the most points for which weak ties help a picture more than they cloud it.
const WeakTiesUpTo = 300

// Unclear is the note on clusters that are not clear.
const Unclear = "no clear structure: chance could leave gaps as wide as those between the clusters"

// largeFrom is the number of points from which one community is more likely to hide groups than to be one.
const largeFrom = 200

// Giant returns the size of the largest community if it holds most of a large input, and else 0.
func Giant(sizes []int) int {
	n := 0
	for _, size := range sizes {
		n += size
	}
	if largest := slices.Max(sizes); n >= largeFrom && 2*largest > n {
		return largest
	}
	return 0
}

// Map returns the layout of places that are given by latitude and then longitude, and the names of its axes.
// North is up, and places on both sides of the 180th meridian stay together.
func Map(places []float64, names [2]string) (xy []float64, axes [2]string) {
	var usual, eastward []float64
	for place := range slices.Chunk(places, 2) {
		usual, eastward = append(usual, math.Remainder(place[1], 360)), append(eastward, math.Mod(place[1]+360, 360))
	}
	if width := func(x []float64) float64 { return slices.Max(x) - slices.Min(x) }; width(eastward) < 0.75*width(usual) {
		usual = eastward
	}
	for i, x := range usual {
		xy = append(xy, x, places[2*i])
	}
	return xy, [2]string{names[1], names[0]}
}
