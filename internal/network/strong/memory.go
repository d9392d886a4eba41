package strong

import (
	"math"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
)

// smallWorld reports whether to allow for the many ties among the hop counts of a network.
func smallWorld(p pass.Problem) bool { return p.Elem == matrix.Byte && !p.FewTies }

// LikelyTies gives each point a number of ties that grows with the root of n.
func LikelyTies(p pass.Problem) int {
	perRoot := 0.75
	if smallWorld(p) {
		perRoot = 3.6
	}
	return int(perRoot * float64(p.N) * math.Sqrt(float64(p.N)))
}

// CollectorBytes guesses the memory of the entries at or above the threshold, while they are being
// found: one for each tie, and those that wait for their mirror image.
func CollectorBytes(p pass.Problem) int {
	waiting := 1.0
	if p.Processes == 1 {
		// Of all entries, at most a quarter and a step's worth have come without their mirror image.
		waiting = min(0.25+float64(min(p.Step, p.TiesStep()))/float64(p.N), 1)
	}
	entries := float64(LikelyTies(p)) * (1 + waiting)
	if p.Asymmetric && !p.FewTies { // up to a quarter of all entries reach the threshold if the two directions are unrelated
		entries += waiting * float64(p.N) * float64(p.N) / 10
	}
	return int(entries)*entryBytes + p.N*blockBytes + p.Threads*workerBytes(p.N)
}

// NetworkBytes guesses what is held once the passes are over.
func NetworkBytes(p pass.Problem) int { return CollectorBytes(p) + LikelyTies(p)*tieBytes }

// ResultBytes is the memory of a finished network: its ties, and a few numbers a point.
func ResultBytes(points, ties int) int64 { return 32*int64(points) + int64(ties)*int64(tieBytes) }
