package number

import (
	"encoding/binary"
	"math/bits"
)

// window is how far past the start of a cell Run may look.
const window = 32

var wholeTens = [16]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

// Run appends the numbers from s[at] on, each followed by the delimiter, and returns where it stopped.
// It takes only the usual form, an unsigned 12.345 or 1.2e-3, and leaves anything else and
// the end of s to Scan. In return it reads eight digits at a time, with no call and no branch a digit.
func Run(values []float64, s []byte, at int, mark, delimiter byte) ([]float64, int) {
	values, at = counts(values, s, at, delimiter)
	for at+window < len(s) {
		cell := (*[window + 1]byte)(s[at:])
		w, whole := digits(cell[:])
		if whole == 0 {
			break
		}
		if cell[whole] == delimiter {
			values, at = append(values, float64(int64(w))), at+whole+1
			continue
		}
		if cell[whole] != mark {
			break
		}
		room, end := maxDigits-whole, whole+1
		if w == 0 {
			room = maxDigits
		}
		for n := 8; n == 8 && end <= window-8; end += n {
			var part uint64
			part, n = digits(cell[end:])
			w = w*wholeTens[n&15] + part
		}
		exp := whole + 1 - end
		if -exp > room {
			break
		}
		if cell[end]|0x20 == 'e' {
			e, n := exponent(cell[end:window])
			exp, end = exp+e, end+n
		}
		v, ok := 0.0, true
		if w < 1<<53 && uint(-exp) <= maxTens {
			v = float64(int64(w)) / tens[-exp]
		} else {
			v, ok = scale(w, exp)
		}
		if !ok || cell[end] != delimiter {
			break
		}
		values, at = append(values, v), at+end+1
	}
	return values, at
}

// counts is Run for whole numbers of up to eight digits. It finds the ends of 64 bytes' cells at
// once, so that no cell waits for the length of the one before.
func counts(values []float64, s []byte, at int, delimiter byte) ([]float64, int) {
	for at+64+8 <= len(s) {
		block := (*[64 + 8]byte)(s[at:])
		if _, n := digits(block[:]); block[n] != delimiter {
			break
		}
		var ends uint64
		for i := 56; i >= 0; i -= 8 {
			// Adding 0x70 to a high nibble that is not 0 sets its top bit, and the product gathers those.
			other := nonDigits(binary.LittleEndian.Uint64(block[i:]) ^ '0'*each)
			ends = ends<<8 | ((other&(0x70*each)+0x70*each)|other)&(0x80*each)*0x0002040810204081>>56
		}
		start := 0
		for ; ends != 0; ends &= ends - 1 {
			end := bits.TrailingZeros64(ends) & 63
			if uint(end-start-1) >= 8 || block[end] != delimiter {
				return values, at + start
			}
			x := binary.LittleEndian.Uint64(block[start&63:]) ^ '0'*each
			values, start = append(values, float64(int64(join(x<<((64-8*(end-start))&63))))), end+1
		}
		at += start
	}
	return values, at
}

const each = 0x0101010101010101

// nonDigits takes eight bytes less '0', and leaves a high nibble that is not 0 in those that are
// no digit. After the first of them, it may mark digits too.
func nonDigits(x uint64) uint64 { return (x | (x + 6*each)) & (0xf0 * each) }

// digits returns the value and the count of the digits that start the first eight bytes of s.
func digits(s []byte) (uint64, int) {
	x := binary.LittleEndian.Uint64(s) ^ '0'*each
	n := bits.TrailingZeros64(nonDigits(x)) >> 3
	return join(x << uint(64-8*n)), n
}

// join adds up neighbouring lanes three times: 8 digits, 4 pairs, 2 fours, 1 eight.
func join(x uint64) uint64 {
	x = (x * (10<<8 + 1)) >> 8 & 0x00ff00ff00ff00ff
	x = (x * (100<<16 + 1)) >> 16 & 0x0000ffff0000ffff
	return (x * (10000<<32 + 1)) >> 32
}
