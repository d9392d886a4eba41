package balls

import "github.com/fastpald/fastpald/internal/kernel"

// verdict is which of a panel's points are outside the balls of a tile.
type verdict int

const (
	none verdict = iota
	some
	all
)

// outside holds the range of a panel's ranks against that of a tile's radii, on one side. A point
// is outside if its rank is at least the radius plus margin, 0 or 1. The lesser verdict of the two sides is the tile's.
func outside(ranks, radii kernel.Bounds, margin uint32) verdict {
	switch {
	case ranks.Greatest < radii.Least+margin:
		return none
	case ranks.Least >= radii.Greatest+margin:
		return all
	}
	return some
}
