// Package order renumbers the points so that neighbours share a block. A tile of two such
// blocks then treats most third points alike, which lets the cohesion pass skip them.
package order

import "github.com/fastpald/fastpald/internal/matrix"

// Order is a permutation. A point is the caller's index, and a position the run's.
type Order struct {
	points, positions []int32
	identity          bool
}

// Identity leaves n points where they are.
func Identity(n int) Order {
	same := make([]int32, n)
	for i := range same {
		same[i] = int32(i)
	}
	return Order{same, same, true}
}

// Of returns the order in which points[i] is at position i.
func Of(points []int32) Order {
	positions := make([]int32, len(points))
	for position, point := range points {
		positions[point] = int32(position)
	}
	return Order{points: points, positions: positions}
}

// Len returns the number of points.
func (o Order) Len() int { return len(o.points) }

// IsIdentity reports that o came from Identity.
func (o Order) IsIdentity() bool { return o.identity }

// Point returns the point at a position.
func (o Order) Point(position int) int { return int(o.points[position]) }

// Position returns where a point is.
func (o Order) Position(point int) int { return int(o.positions[point]) }

// Positions returns where each point is. The slice must not be changed.
func (o Order) Positions() []int32 { return o.positions }

// Restore fills dst, indexed by point, from src, indexed by position.
func Restore[D, S matrix.Float](o Order, dst []D, src []S) {
	dst = dst[:len(o.positions)]
	for point, position := range o.positions {
		dst[point] = D(src[position])
	}
}

// Arrange fills dst, indexed by position, from src, indexed by point.
func Arrange[T any](o Order, dst, src []T) {
	dst = dst[:len(o.points)]
	for position, point := range o.points {
		dst[position] = src[point]
	}
}
