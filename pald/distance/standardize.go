package distance

import (
	"slices"

	"github.com/fastpald/fastpald/internal/matrix/standard"
)

// Standardize returns a copy of p in which every coordinate has mean 0 and sample standard
// deviation 1, as R's scale does. A constant coordinate, which R turns into NaN, becomes 0 and so
// adds nothing to a Euclidean distance.
//
// NaN and infinite values take no part and stay where they are, and points of the wrong shape
// come back unchanged: [Compute] reports both.
func Standardize(p Points) Points {
	p.Data = slices.Clone(p.Data)
	if p.N != 0 && p.checkShape() == nil {
		standard.Scale(p.Data, p.Dim)
	}
	return p
}
