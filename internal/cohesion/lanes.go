package cohesion

import (
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
)

// What the methods that add in floating point share: those of the paper, and the definition.

// LaneBytes returns the size of the numbers that they compare and add.
func LaneBytes(p pass.Problem) int {
	if p.Double || p.Elem == matrix.Float64 {
		return 8
	}
	return 4
}

// Terms returns how many terms, up to most, may be added up in a lane. In float32 each addition is off by at most
// 2^-24 of the sum, and so are the weights and the stored result; and no entry exceeds the diagonal of its row.
func (in *Inputs) Terms(most int) int {
	spread := in.Heaviest() / (4 * in.Threshold)
	for LaneBytes(in.Problem) == 4 && most > kernel.PairRows && float64(most+3)*0x1p-24*spread > in.Tolerance() {
		most /= 2
	}
	return most
}

// LaneError returns the most by which an entry is then off.
func (in *Inputs) LaneError() float64 {
	if LaneBytes(in.Problem) == 8 {
		return in.Heaviest() * float64(in.N) * 0x1p-54
	}
	return in.Tolerance() * 2 * in.Threshold
}
