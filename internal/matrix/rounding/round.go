// Package rounding keeps true ties among computed distances: it finds the unit that makes the
// inputs whole numbers, and rounds the results to significant digits.
package rounding

import (
	"fmt"
	"math"
	"strconv"
)

const (
	// Default is the number of digits that 0 stands for.
	Default = 12
	// None leaves values as they are.
	None = -1
	// Max is the most digits that every float64 holds.
	Max = 15
)

// Check rejects a number of digits that is neither 0, None nor 1 to Max.
func Check(digits int) error {
	if digits < None || digits > Max {
		return fmt.Errorf("cannot round to %d significant digits; choose 1 to %d, or no rounding", digits, Max)
	}
	return nil
}

// exactPowers is the last k for which 10^k is a float64.
const exactPowers = 22

var powers = func() (p [exactPowers + 1]float64) {
	for k := range p {
		p[k] = math.Pow10(k)
	}
	return p
}()

// binade places the numbers of one binary exponent among the powers of ten.
type binade struct {
	decade int    // floor(log10) of the lowest of them
	next   uint64 // the bits of 10^(decade+1)
}

var binades = func() (b [2048]binade) {
	for e := range b {
		decade := int(math.Floor(float64(e-1023) * (math.Ln2 / math.Ln10)))
		next, _ := strconv.ParseFloat("1e"+strconv.Itoa(decade+1), 64) // +Inf past the range, as wanted
		b[e] = binade{decade, math.Float64bits(next)}
	}
	return b
}()

// Slice rounds values in place. It leaves them alone if digits is negative or above Max.
//
// It is monotone: each step is so within a decade, and every result is the float64 nearest
// to a decimal, so neighbouring decades agree on the power of ten between them.
func Slice(values []float64, digits int) {
	if digits == 0 {
		digits = Default
	}
	if digits < 0 || digits > Max {
		return
	}
	for i, v := range values {
		bits := math.Float64bits(v) &^ (1 << 63)
		b := &binades[bits>>52]
		// The borrow says whether v is below the next decade, with no branch to mispredict.
		shift := digits - 2 - b.decade + int((bits-b.next)>>63)
		if uint(shift) <= exactPowers {
			values[i] = nearest(float64(v*powers[shift])) / powers[shift]
		} else {
			values[i] = roundFar(v, digits, shift)
		}
	}
}

// nearest rounds to a whole number, for |v| < 2^51, by pushing the fraction off the mantissa.
func nearest(v float64) float64 {
	const push = 3 << 51
	return (v + push) - push
}

// roundFar rounds a value whose last kept digit is not among the first 22 decimal places.
func roundFar(v float64, digits, shift int) float64 {
	switch {
	case v == 0 || math.IsInf(v, 0) || math.IsNaN(v):
		return v
	case -exactPowers <= shift && shift < 0:
		return nearest(v/powers[-shift]) * powers[-shift]
	}
	var text [32]byte
	rounded, err := strconv.ParseFloat(string(strconv.AppendFloat(text[:0], v, 'e', digits-1, 64)), 64)
	if err != nil {
		return math.Copysign(math.MaxFloat64, v)
	}
	return rounded
}
