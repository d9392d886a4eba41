// Package balls finds, for tiles of pairs, the third points that are outside the balls around both
// points of a pair. Those are a bit set, which a few look-ups in a table of each centre give, exactly.
// The focus pass counts them, and the cohesion pass adds up their weights.
package balls

import (
	"cmp"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/pass"
)

const edge = kernel.Edge

// Supports reports whether the distances can be ranked, and the ranks fit the kernels' digits.
func Supports(p pass.Problem) bool {
	return !p.Asymmetric && p.Job != pass.Rows && p.N <= 1<<kernel.MaxRankBits
}

// PlaneBytes is the memory of the planes that a process holds at one time.
func PlaneBytes(p pass.Problem, panel int) int {
	return p.Mapping(pass.CeilDiv(p.N, panel) * (p.OwnRows() + p.ForeignRows()) * (max(p.RankBits(), kernel.MinDigitBits)*panel/8 + 1))
}

// Digits returns about how many digits the ranks will have, which a kernel's time grows with.
func Digits(p pass.Problem) float64 {
	return float64(kernel.DigitsOf(cmp.Or(p.Structure.RankBits, p.RankBits()), 5).Count)
}
