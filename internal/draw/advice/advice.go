// Package advice has the rules of thumb by which a result is shown, in a picture and in the command's summary alike.
package advice

import "slices"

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
