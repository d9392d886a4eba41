// Package number reads the numbers in the cells of a table, correctly rounded.
package number

import (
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

var tens = [maxTens + 1]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// five is 5^k, shifted up to fill 64 bits.
type five struct {
	value, inverse uint64 // inverse is 2^127 / value, rounded down
	shift          int
}

var fives = func() (t [maxFives + 1]five) {
	for k, power := 1, uint64(5); k <= maxFives; k, power = k+1, 5*power {
		f := &t[k]
		f.shift = bits.LeadingZeros64(power)
		f.value = power << f.shift
		f.inverse, _ = bits.Div64(1<<63, 0, f.value)
	}
	return t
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
	count, exp := i-start, 0
	if count == 0 && (i+1 >= len(s) || s[i] != mark || s[i+1]-'0' > 9) {
		return 0, 0
	}
	if i < len(s) && s[i] == mark {
		point := i + 1
		w, i = fraction(s, point, w)
		exp = point - i
		count -= exp
	}
	if count > maxDigits {
		count -= leadingZeros(s[start:i], mark)
	}
	if i < len(s) && s[i]|0x20 == 'e' {
		e, n := exponent(s[i:])
		exp, i = exp+e, i+n
	}
	v, ok := scale(w, exp)
	if !ok || count > maxDigits {
		return scanSlowly(s[:i], mark)
	}
	if s[0] == '-' {
		v = -v
	}
	return v, i
}

// fraction appends the digits from s[i] on to w, eight at a time while it can.
func fraction(s []byte, i int, w uint64) (uint64, int) {
	for i+8 <= len(s) {
		part, n := digits(s[i:])
		w, i = w*wholeTens[n]+part, i+n
		if n < 8 {
			return w, i
		}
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
		e = min(10*e+int(s[i]-'0'), math.MaxInt/16)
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
	case w == 0 || exp >= 0 || -exp > maxFives:
		return 0, false
	}
	// w / 10^k = (w / 5^k) / 2^k. The quotient q has 62 or 63 bits, so its rounding to 53 can
	// change only at multiples of 256. Multiplying by the inverse gives less than 2 too little,
	// which decides it unless q is next to such a multiple.
	d, up := &fives[-exp], bits.LeadingZeros64(w)
	w <<= up & 63
	q, _ := bits.Mul64(w, d.inverse)
	q >>= 1
	if (q+2)%256 <= 2 {
		var remainder uint64
		q, remainder = bits.Div64(w>>2, w<<62, d.value)
		q |= min(remainder, 1) // so that just past half way does not pass for a tie
	}
	return float64(int64(q)) * math.Float64frombits(uint64(1023+exp+d.shift-up-62)<<52), true
}

func scanSlowly(s []byte, mark byte) (float64, int) {
	v, err := strconv.ParseFloat(strings.Replace(string(s), string(rune(mark)), ".", 1), 64)
	if err != nil {
		return 0, 0
	}
	return v, len(s)
}
