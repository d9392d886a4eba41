package kernel

import "math"

// The kernels that make ranks ready for those of balls.go.

// Slice turns a panel's ranks into planes: one set for each of their bits.
type Slice struct {
	Ranks  []uint32 // a whole panel
	Planes []uint64 `kernel:"out"` // [plane][word]
	Bits   int
}

// SliceGo sets bit y of plane p to bit p of Ranks[y].
func SliceGo(a Slice) {
	words := len(a.Ranks) / 64
	for word := range words {
		for shift := 0; shift < a.Bits; shift += 8 {
			// Byte j of m[i] is a byte of rank 8j+i, so that each byte's place in m holds an 8 x 8 matrix of bits.
			var m [8]uint64
			ranks := (*[64]uint32)(a.Ranks[64*word:])
			for i := range m {
				byteOf := func(j int) uint64 { return uint64(uint8(ranks[8*j+i]>>(shift&31))) << (8 * j) }
				m[i] = byteOf(0) | byteOf(1) | byteOf(2) | byteOf(3) | byteOf(4) | byteOf(5) | byteOf(6) | byteOf(7)
			}
			for i := range 4 {
				m[i], m[i+4] = swapBits(m[i], m[i+4], 4, 0x0f0f0f0f0f0f0f0f)
			}
			for i := 0; i < 8; i += 4 {
				m[i], m[i+2] = swapBits(m[i], m[i+2], 2, 0x3333333333333333)
				m[i+1], m[i+3] = swapBits(m[i+1], m[i+3], 2, 0x3333333333333333)
				m[i], m[i+1] = swapBits(m[i], m[i+1], 1, 0x5555555555555555)
				m[i+2], m[i+3] = swapBits(m[i+2], m[i+3], 1, 0x5555555555555555)
			}
			for p, plane := range m[:min(8, a.Bits-shift)] {
				a.Planes[(shift+p)*words+word] = plane
			}
		}
	}
}

// swapBits exchanges the upper groups of bits in a with the lower ones in b.
func swapBits(a, b uint64, width uint, lower uint64) (_, _ uint64) {
	t := (a>>width ^ b) & lower
	return a ^ t<<width, b ^ t
}

// Fields says where each digit of a radius goes in a place, which is the sum of radius<<Shifts[d] & Masks[d].
type Fields struct{ Shifts, Masks [MaxDigits]uint32 }

// Fields returns those for sets of so many words.
func (d Digits) Fields(words int) (f Fields) {
	_, field := d.layout()
	from := 0
	for digit, width := range d.Bits[:d.Count] {
		to := digit*field + 2 + words/8
		f.Shifts[digit], f.Masks[digit] = uint32(to-from), (1<<width-1)<<to
		from += width
	}
	return f
}

// Radii finds the places, and the range, of a tile of radii.
type Radii[C Code] struct {
	Ranks  []C // Edge rows of Edge, Stride apart
	Stride int
	Ahead  int    // how far on the ranks are that are to be fetched into the cache meanwhile
	Top    uint32 // stands for every greater rank
	Fields Fields
	Places *Places `kernel:"out"`
	Bounds Bounds
}

// RadiiGo is Places[i][j] = the place of min(Ranks[i][j], Top).
func RadiiGo[C Code](a *Radii[C]) {
	b, top, f := Bounds{Least: math.MaxUint32}, a.Top, a.Fields
	for i := range a.Places {
		places := &a.Places[i]
		for j, code := range (*[Edge]C)(a.Ranks[i*a.Stride:]) {
			r := min(uint32(code), top)
			b = Bounds{min(b.Least, r), max(b.Greatest, r)}
			places[j] = r<<(f.Shifts[0]&31)&f.Masks[0] | r<<(f.Shifts[1]&31)&f.Masks[1] | r<<(f.Shifts[2]&31)&f.Masks[2] | r<<(f.Shifts[3]&31)&f.Masks[3]
		}
	}
	a.Bounds = b
}
