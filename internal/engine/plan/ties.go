package plan

import (
	"math"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/strong"
)

// The memory of the strong ties depends on the distances. The plan guesses, and the run
// holds what it finds against the room that is left.

// smallWorld reports whether the plan allows for the many ties among the hop counts of a network.
func (p Plan) smallWorld() bool { return p.Elem == matrix.Byte && !p.FewTies }

// likelyTies gives each point a number of ties that grows with the root of n.
func (p Plan) likelyTies() int {
	perRoot := 0.75
	if p.smallWorld() {
		perRoot = 3.6
	}
	return int(perRoot * float64(p.N) * math.Sqrt(float64(p.N)))
}

// arcBytes is the entries at or above the threshold, while they are being found: one for each
// tie, and those that wait for their mirror image.
func (p Plan) arcBytes() int {
	arcs, waiting := float64(p.likelyTies()), 1.0
	if p.Processes == 1 {
		// Of all entries, at most a quarter and a step's worth have come without their mirror image.
		waiting = min(0.25+float64(min(p.Step, p.TiesStep()))/float64(p.N), 1)
	}
	// Up to a quarter of the entries reach the threshold if the two directions are unrelated.
	if arcs *= 1 + waiting; p.Asymmetric && !p.FewTies {
		arcs += waiting * float64(p.N) * float64(p.N) / 10
	}
	return int(arcs)*strong.ArcBytes + p.N*strong.LinkBytes + p.Threads*strong.DeskBytes(p.N)
}

// listBytes is the candidates' lists, which are short unless many points are equally far.
func (p Plan) listBytes() int {
	if p.smallWorld() {
		return (p.ownRows() + p.foreignRows()) * p.N / 2
	}
	return 0
}

// networkBytes is what is held once the passes are over.
func (p Plan) networkBytes() int {
	if p.Job != Ties {
		return 0
	}
	return p.arcBytes() + p.likelyTies()*strong.TieBytes + p.strayBytes()
}

// TiesRoom returns the bytes that are left for candidates and entries beside a pass of the given size.
func (p Plan) TiesRoom(pass int) int64 {
	if p.Algorithm.Ranked() {
		return p.room(p.heldBytes()+pass, 0)
	}
	return p.room(p.mapping(p.sizeBytes())+pass, p.inputOfPaper())
}

// NetworkRoom returns the bytes that are left for entries and ties once the passes are over.
func (p Plan) NetworkRoom() int64 { return p.room(0, p.strayBytes()) }

// room returns what both limits leave beside so many bytes of the run's own, and of a mapped input.
func (p Plan) room(own, mapped int) int64 {
	room := int64(1 << 62)
	if p.Available != 0 {
		room = p.Available
	}
	if p.Memory != 0 {
		room = min(room, p.Memory-int64(mapped))
	}
	return room - int64(p.common()+own)
}
