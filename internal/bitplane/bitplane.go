// Package bitplane turns numbers into planes: one word for each bit of theirs.
package bitplane

// Slice sets bit i of planes[p] to bit p of values[i].
func Slice(planes []uint64, values *[64]uint32) {
	for shift := 0; shift < len(planes); shift += 16 {
		// Four 16 x 16 bit matrices, side by side in the words, are transposed at once.
		var m [16]uint64
		for i := range m {
			m[i] = uint64(uint16(values[i]>>shift)) | uint64(uint16(values[i+16]>>shift))<<16 |
				uint64(uint16(values[i+32]>>shift))<<32 | uint64(uint16(values[i+48]>>shift))<<48
		}
		for i := range 4 {
			m[i], m[i+4], m[i+8], m[i+12] = swapTwice(m[i], m[i+4], m[i+8], m[i+12], 4, 0x00ff00ff00ff00ff, 0x0f0f0f0f0f0f0f0f)
		}
		for i := 0; i < 16; i += 4 {
			m[i], m[i+1], m[i+2], m[i+3] = swapTwice(m[i], m[i+1], m[i+2], m[i+3], 1, 0x3333333333333333, 0x5555555555555555)
		}
		copy(planes[shift:], m[:])
	}
}

// swapTwice is two steps of the transposition: for squares of side 2*side, and of side.
func swapTwice(a, b, c, d uint64, side uint, outer, inner uint64) (_, _, _, _ uint64) {
	a, c = swap(a, c, 2*side, outer)
	b, d = swap(b, d, 2*side, outer)
	a, b = swap(a, b, side, inner)
	c, d = swap(c, d, side, inner)
	return a, b, c, d
}

// swap exchanges the upper groups of bits in a with the lower ones in b.
func swap(a, b uint64, side uint, lower uint64) (_, _ uint64) {
	t := (a>>(side&63) ^ b) & lower
	return a ^ t<<(side&63), b ^ t
}
