package exact

import "math"

// Grades rounds cohesion to quarters of the threshold. An entry near the end of a grade is recomputed, as one
// near the threshold is, so that what is made from grades does not depend on how the entries were summed.
type Grades struct{ scale float64 }

// offset keeps the ends of the grades off the simple fractions that the entries of small or regular inputs are.
const offset = 0.38196601125

// NewGrades returns the grades for a threshold.
func NewGrades(threshold float64) Grades { return Grades{4 / threshold} }

// position is never fused into one operation, which only some CPUs would do.
func (g Grades) position(cohesion float64) float64 { return float64(cohesion*g.scale) + offset }

// Of returns the grade of an entry.
func (g Grades) Of(cohesion float64) int { return int(g.position(cohesion)) }

// Doubtful reports whether an entry that is off by as much as doubt could have another grade.
func (g Grades) Doubtful(cohesion, doubt float64) bool {
	at := g.position(cohesion)
	return math.Abs(at-math.Floor(at+0.5)) <= doubt*g.scale
}
