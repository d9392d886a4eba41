// Package number reads the numbers in the cells of a table, correctly rounded.
package number

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
	"strings"
)

const (
	maxDigits = 19 // so many always fit in a uint64
	maxFives  = 27 // 5^27 < 2^63
	maxTens   = 22 // 10^22 is the last power of ten that a float64 holds exactly
)

var fives, tens = func() (fives [maxFives + 1]uint64, tens [maxTens + 1]float64) {
	fives[0] = 1
	for k := 1; k <= maxFives; k++ {
		fives[k] = 5 * fives[k-1]
	}
	for k := range tens {
		tens[k] = math.Pow10(k)
	}
	return fives, tens
}()

// Scan reads the decimal number at the start of s, whose decimal mark is mark, and returns it
// with its length. The length is 0 if there is none, or if it is too large for a float64.
//
// It differs from strconv.ParseFloat in finding the end itself, so that a line is read in one pass.
func Scan(s []byte, mark byte) (float64, int) {
	i := 0
	if len(s) > 0 && (s[0] == '-' || s[0] == '+') {
		i++
	}
	start := i
	var w uint64
	for ; i < len(s) && s[i]-'0' <= 9; i++ {
		w = 10*w + uint64(s[i]-'0')
	}
	digits, exp := i-start, 0
	if digits == 0 && (i+1 >= len(s) || s[i] != mark || s[i+1]-'0' > 9) {
		return 0, 0
	}
	if i < len(s) && s[i] == mark {
		point := i + 1
		w, i = fraction(s, point, w)
		exp = point - i
		digits -= exp
	}
	if digits > maxDigits {
		digits -= leadingZeros(s[start:i], mark)
	}
	if i < len(s) && s[i]|0x20 == 'e' {
		e, n := exponent(s[i:])
		exp, i = exp+e, i+n
	}
	v, ok := scale(w, exp)
	if !ok || digits > maxDigits {
		return scanSlowly(s[:i], mark)
	}
	if s[0] == '-' {
		v = -v
	}
	return v, i
}

// fraction appends the digits from s[i] on to w, eight at a time while it can.
func fraction(s []byte, i int, w uint64) (uint64, int) {
	const each = 0x0101010101010101
	for ; i+8 <= len(s); i += 8 {
		x := binary.LittleEndian.Uint64(s[i:]) ^ '0'*each
		if (x|(x+6*each))&(0xf0*each) != 0 {
			break
		}
		// Join neighbouring lanes three times: 8 digits, 4 pairs, 2 fours, 1 eight.
		x = (x*10 + x>>8) & 0x00ff00ff00ff00ff
		x = (x*100 + x>>16) & 0x0000ffff0000ffff
		w = w*1e8 + (x*10000+x>>32)&0xffffffff
	}
	for ; i < len(s) && s[i]-'0' <= 9; i++ {
		w = 10*w + uint64(s[i]-'0')
	}
	return w, i
}

func leadingZeros(s []byte, mark byte) (n int) {
	for _, c := range s {
		if c == '0' {
			n++
		} else if c != mark {
			break
		}
	}
	return n
}

// exponent reads "e-12". The length is 0 if no digit follows.
func exponent(s []byte) (e, length int) {
	i := 1
	if i < len(s) && (s[i] == '-' || s[i] == '+') {
		i++
	}
	start := i
	for ; i < len(s) && s[i]-'0' <= 9; i++ {
		e = min(10*e+int(s[i]-'0'), 1<<40)
	}
	if i == start {
		return 0, 0
	}
	if s[1] == '-' {
		e = -e
	}
	return e, i
}

// scale returns w × 10^exp where that can be had with a single rounding.
func scale(w uint64, exp int) (float64, bool) {
	switch exact := w < 1<<53; {
	case exact && 0 <= exp && exp <= maxTens:
		return float64(int64(w)) * tens[exp], true
	case exact && exp < 0 && -exp <= maxTens:
		return float64(int64(w)) / tens[-exp], true
	case w == 0 || exp > 0 || -exp > maxFives:
		return 0, false
	}
	// w / 10^k = (w / 5^k) / 2^k. The quotient has 62 or 63 bits, and its last bit is made to
	// stand for the remainder, so the conversion rounds as it would the exact quotient.
	d := fives[-exp]
	up, down := bits.LeadingZeros64(w), bits.LeadingZeros64(d)
	w, d = w<<up, d<<down
	q, r := bits.Div64(w>>2, w<<62, d)
	if r != 0 {
		q |= 1
	}
	return float64(int64(q)) * math.Float64frombits(uint64(1023+exp+down-up-62)<<52), true
}

func scanSlowly(s []byte, mark byte) (float64, int) {
	v, err := strconv.ParseFloat(strings.Replace(string(s), string(rune(mark)), ".", 1), 64)
	if err != nil {
		return 0, 0
	}
	return v, len(s)
}
