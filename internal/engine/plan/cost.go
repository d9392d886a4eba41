package plan

import "github.com/fastpald/fastpald/internal/matrix"

// The stages of a run.
const (
	StageCheck     = "check"
	StageRank      = "rank"
	StageFocus     = "focus"
	StageThreshold = "threshold"
	StageCohesion  = "cohesion"
	StageTies      = "ties"
)

// speed is the picoseconds for each n^3 that a pass takes on one 2 GHz server core,
// in single precision, on input where no bound helps.
type speed struct{ pairFocus, pairCohesion, tripletFocus, tripletCohesion, popcount, tiled, lookup float64 }

var speeds = map[string]speed{
	"avx512": {50, 120, 45, 90, 14, 65, 45},
	"avx2":   {90, 260, 100, 250, 18, 150, 80},
	"c":      {200, 600, 2000, 4000, 35, 230, 0},
	"go":     {2500, 5000, 2000, 4000, 45, 1800, 0},
}

const secondsPerTerm = 0.9e-9

func (p Plan) cores() float64 { return float64(p.Threads * p.Processes) }

func (p Plan) cubed(picoseconds float64) float64 {
	n := float64(p.N)
	return picoseconds * 1e-12 * n * n * n / p.cores()
}

func (p Plan) squared(nanoseconds float64) float64 {
	return nanoseconds * 1e-9 * float64(p.N) * float64(p.N) / p.cores()
}

func twiceIf(wide bool, v float64) float64 {
	if wide {
		return 2 * v
	}
	return v
}

func (p Plan) focusSeconds() float64 {
	s := speeds[p.Kernels.Name]
	switch p.Algorithm {
	case Reference:
		return p.cubed(3000)
	case Pairwise:
		return p.cubed(twiceIf(p.WideLanes(), s.pairFocus))
	case Triplet, Hybrid:
		return p.cubed(twiceIf(p.WideLanes(), s.tripletFocus))
	}
	if p.Elem == matrix.Byte { // the ranks have one digit
		return p.cubed(s.popcount/3) + p.squared(12)
	}
	return p.cubed(s.popcount) + p.squared(12)
}

func (p Plan) cohesionSeconds() float64 {
	s := speeds[p.Kernels.Name]
	switch p.Algorithm {
	case Reference:
		return p.cubed(10000)
	case Pairwise, Hybrid:
		return p.cubed(twiceIf(p.WideLanes(), s.pairCohesion))
	case Triplet:
		return p.cubed(twiceIf(p.WideLanes(), s.tripletCohesion))
	case Lookup:
		return p.cubed(twiceIf(p.Double, s.lookup)) + p.squared(20)
	}
	return p.cubed(twiceIf(p.Double, s.tiled)) + p.squared(30)
}

// Seconds estimates the time of each stage.
func (p Plan) Seconds() map[string]float64 {
	seconds := map[string]float64{StageCheck: p.squared(2)}
	if p.Job == Rows {
		s := speeds[p.Kernels.Name]
		seconds[StageCohesion] = p.squared(4) + p.cubed(4*(s.pairFocus+s.pairCohesion))*float64(p.Chosen)/float64(p.N)
		return seconds
	}
	seconds[StageFocus] = p.focusSeconds()
	if p.Algorithm.Ranked() {
		seconds[StageRank] = p.squared(15)
	}
	if p.Job == Sizes {
		return seconds
	}
	seconds[StageThreshold] = p.squared(2)
	if p.Job == Ties {
		seconds[StageTies] = p.squared(18)
	}
	if p.Job != Ties || !p.Algorithm.Ranked() {
		seconds[StageCohesion] = p.cohesionSeconds()
	} else if p.Elem == matrix.Byte { // so many pairs are candidates that their lists come to about half a pass
		seconds[StageTies] += min(p.cubed(20), p.cohesionSeconds()/2)
	}
	return seconds
}

// Total adds up Seconds.
func (p Plan) Total() (total float64) {
	for _, s := range p.Seconds() {
		total += s
	}
	return total
}
