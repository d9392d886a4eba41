package rounding

import (
	"context"
	"math"
)

// Grid is a unit of which some values are all whole multiples, but for their last two bits or so.
//
// Rounding alone cannot keep every tie: 0.1 is no float64, so equal distances come out a few
// bits apart, and now and then a rounding boundary falls between them. Counted in units, the
// values are exact, and so are their differences and sums.
type Grid struct {
	Unit float64
	// A value times scale is near a whole multiple of step.
	scale, step float64
}

const (
	// slack is the relative error of a decimal that was parsed, changed in unit, and scaled here.
	slack = 5.0 / (1 << 53)
	// decimalDigits is the length of the longest decimals that are told from arbitrary numbers.
	decimalDigits = 13
	// maxSteps keeps fractions p/q, which can be 1/q^2 apart, much further apart than slack.
	maxSteps = 1 << 23
	// checkEvery is the number of values between looks at the context.
	checkEvery = 1 << 16
)

// Count returns v in units.
func (g Grid) Count(v float64) float64 { return nearest(float64(v*g.scale)) / g.step }

// FindGrid looks for a grid that holds all the values, which are finite and at most largest in
// magnitude. It gives up at the first value that rules one out, and when ctx is done.
func FindGrid(ctx context.Context, values []float64, largest float64) (Grid, bool) {
	if largest < 1e-290 {
		return Grid{}, false
	}
	if g, ok := decimalGrid(ctx, values, largest); ok {
		return g, true
	}
	return fractionGrid(ctx, values, largest)
}

// decimalGrid finds the unit of values with a fixed number of decimal places.
func decimalGrid(ctx context.Context, values []float64, largest float64) (Grid, bool) {
	decade := binades[math.Float64bits(largest)>>52].decade
	scale := math.Pow10(decimalDigits - 1 - decade)
	step := 0.0
	for i, v := range values {
		whole, ok := wholeNumber(math.Abs(v), scale)
		if !ok || (i%checkEvery == 0 && ctx.Err() != nil) {
			return Grid{}, false
		}
		if step == 0 || nearest(whole/step)*step != whole {
			step = float64(gcd(uint64(whole), uint64(step)))
		}
	}
	return Grid{Unit: step / scale, scale: scale, step: step}, true
}

// fractionGrid finds any other unit, such as a third or a degree in radians: each value is then
// a fraction of the largest, and the denominators have a small common multiple.
func fractionGrid(ctx context.Context, values []float64, largest float64) (Grid, bool) {
	steps := uint64(1)
	scale := 1 / largest
	for i, v := range values {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return Grid{}, false
		}
		if _, ok := wholeNumber(math.Abs(v), scale); ok {
			continue
		}
		q := denominator(math.Abs(v) / largest)
		steps *= q / gcd(q, steps)
		scale = float64(steps) / largest
		if _, ok := wholeNumber(math.Abs(v), scale); !ok || steps > maxSteps {
			return Grid{}, false
		}
	}
	return Grid{Unit: largest / float64(steps), scale: scale, step: 1}, true
}

// wholeNumber returns the whole number nearest to v*scale, and whether that is within slack.
func wholeNumber(v, scale float64) (float64, bool) {
	scaled := float64(v * scale)
	whole := nearest(scaled)
	return whole, math.Abs(scaled-whole) <= slack*whole && (whole != 0 || v == 0)
}

// denominator returns that of the last convergent, up to maxSteps, of the continued fraction of
// a ratio in [0, 1].
func denominator(ratio float64) uint64 {
	a, b := uint64(1<<62), uint64(ratio*(1<<62))
	before, q := uint64(0), uint64(1)
	for b != 0 && a/b <= maxSteps && a/b*q+before <= maxSteps {
		before, q = q, a/b*q+before
		a, b = b, a%b
	}
	return q
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
