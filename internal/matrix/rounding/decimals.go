package rounding

import (
	"math"
	"slices"
)

// shortDigits is the length of the longest decimals that all survive being stored as float32.
const shortDigits = 6

// Decimals undoes the storing of short decimals as float32, which turns 5.1 into 5.099999904632568 and so breaks true ties.
//
// It reports whether every value is a whole number, a decimal of at most 6 digits, or such a decimal as a float32. If so it
// returns the decimals, in a copy if any value changes. Otherwise the values are taken to be measured, and come back as they are.
// NaN and infinities take no part.
func Decimals(values []float64) (restored []float64, short bool) {
	short, narrowed := examine(values)
	if narrowed {
		values = slices.Clone(values)
		Restore(values)
	}
	return values, short
}

// Restore is Decimals in place.
func Restore(values []float64) (short bool) {
	short, narrowed := examine(values)
	if narrowed {
		for i, v := range values {
			values[i], _ = decimalOf(v)
		}
	}
	return short
}

func examine(values []float64) (short, narrowed bool) {
	for _, v := range values {
		d, ok := decimalOf(v)
		if !ok {
			return false, false
		}
		narrowed = narrowed || d != v && v == v
	}
	return true, narrowed
}

func decimalOf(v float64) (float64, bool) {
	if v == math.Trunc(v) || v != v {
		return v, true
	}
	d := [1]float64{v}
	Slice(d[:], shortDigits)
	return d[0], d[0] == v || float64(float32(d[0])) == v
}
