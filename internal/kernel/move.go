package kernel

import "math"

// Code is how a rank or a focus size is stored.
type Code interface{ uint8 | uint16 | uint32 }

// Movers is the kernels that fetch one type of code. They and the others in this file take
// their argument by value, since callers all over the passes have nowhere to keep one.
type Movers[C Code] struct {
	Widen func(Widen[C])
	Turn  func(Turn[C])
}

// MoveGroup is the least length of a Widen, and divides the columns of a Turn or a Range.
const MoveGroup = 8

// Widen copies codes to 32 bits.
type Widen[C Code] struct {
	From []C
	To   []uint32 `kernel:"out"` // as long as From
	Top  uint32
}

// WidenGo is To[i] = min(From[i], Top).
func WidenGo[C Code](a Widen[C]) {
	to := a.To[:len(a.From)]
	for i, v := range a.From {
		to[i] = min(uint32(v), a.Top)
	}
}

// Turn is Widen for a transposed block of MoveGroup rows.
type Turn[C Code] struct {
	Rows   [MoveGroup][]C // all of one length
	To     []uint32       `kernel:"out"`
	Stride int
	Top    uint32
}

// TurnGo is To[c*Stride+r] = min(Rows[r][c], Top).
func TurnGo[C Code](a Turn[C]) {
	for r, row := range a.Rows {
		for c, v := range row {
			a.To[c*a.Stride+r] = min(uint32(v), a.Top)
		}
	}
}

// Copy is Widen for any length.
func (m Movers[C]) Copy(to []uint32, from []C, top uint32) {
	if a := (Widen[C]{from[:len(to)], to, top}); len(to) >= MoveGroup {
		m.Widen(a)
	} else {
		WidenGo(a)
	}
}

// Transpose is Turn for any shape: to[c*stride+r] = min(row(r)[c], top).
func (m Movers[C]) Transpose(to []uint32, stride, rows, cols int, top uint32, row func(r int) []C) {
	for r0 := 0; r0 < rows && cols > 0; r0 += MoveGroup {
		whole, rest := Turn[C]{Stride: stride, Top: top}, Turn[C]{Stride: stride, Top: top}
		cut := cols / MoveGroup * MoveGroup
		if r0+MoveGroup > rows {
			cut = 0
		}
		for r := range min(MoveGroup, rows-r0) {
			all := row(r0 + r)[:cols]
			whole.Rows[r], rest.Rows[r] = all[:cut], all[cut:]
		}
		if cut > 0 {
			whole.To = to[r0:][:(cut-1)*stride+MoveGroup]
			m.Turn(whole)
		}
		if cut < cols {
			rest.To = to[cut*stride+r0:]
			TurnGo(rest)
		}
	}
}

// Bounds is the least and the greatest of some numbers.
type Bounds struct{ Least, Greatest uint32 }

// Range is a block of numbers.
type Range struct {
	Values             []uint32
	Rows, Cols, Stride int
}

// RangeGo returns their bounds.
func RangeGo(a Range) Bounds {
	b := Bounds{Least: math.MaxUint32}
	for r := range a.Rows {
		for _, v := range a.Values[r*a.Stride:][:a.Cols] {
			b = Bounds{min(b.Least, v), max(b.Greatest, v)}
		}
	}
	return b
}

// Vector is one 32-bit number for each of 16 points, or 16 entries of a table.
type Vector [16]uint32

// Slice turns numbers into planes: one vector for each of their bits.
type Slice struct {
	Values *[32]Vector
	Planes *[16]Vector `kernel:"out"`
	Shift  int
}

// SliceGo sets bit j of Planes[p][lane] to bit Shift+p of Values[j][lane].
func SliceGo(a Slice) {
	shift := uint(a.Shift) & 31
	for lane := 0; lane < len(Vector{}); lane += 2 {
		// Four 16 x 16 bit matrices, side by side in the words, are transposed at once.
		var m [16]uint64
		for j := range m {
			low, high := (*[2]uint32)(a.Values[j][lane:]), (*[2]uint32)(a.Values[j+16][lane:])
			m[j] = uint64(uint16(low[0]>>shift)) | uint64(uint16(high[0]>>shift))<<16 |
				uint64(uint16(low[1]>>shift))<<32 | uint64(uint16(high[1]>>shift))<<48
		}
		for i := range 4 {
			m[i], m[i+8] = swapBits(m[i], m[i+8], 8, 0x00ff00ff00ff00ff)
			m[i+4], m[i+12] = swapBits(m[i+4], m[i+12], 8, 0x00ff00ff00ff00ff)
			m[i], m[i+4] = swapBits(m[i], m[i+4], 4, 0x0f0f0f0f0f0f0f0f)
			m[i+8], m[i+12] = swapBits(m[i+8], m[i+12], 4, 0x0f0f0f0f0f0f0f0f)
		}
		for i := 0; i < 16; i += 4 {
			m[i], m[i+2] = swapBits(m[i], m[i+2], 2, 0x3333333333333333)
			m[i+1], m[i+3] = swapBits(m[i+1], m[i+3], 2, 0x3333333333333333)
			m[i], m[i+1] = swapBits(m[i], m[i+1], 1, 0x5555555555555555)
			m[i+2], m[i+3] = swapBits(m[i+2], m[i+3], 1, 0x5555555555555555)
		}
		for p, word := range m {
			a.Planes[p][lane], a.Planes[p][lane+1] = uint32(word), uint32(word>>32)
		}
	}
}

// swapBits exchanges the upper groups of bits in a with the lower ones in b.
func swapBits(a, b uint64, width uint, lower uint64) (_, _ uint64) {
	t := (a>>width ^ b) & lower
	return a ^ t<<width, b ^ t
}

// SliceAll is Slice for any number of planes. spare is overwritten.
func (s *Set) SliceAll(planes []Vector, values *[32]Vector, spare *[16]Vector) {
	for shift := 0; shift < len(planes); shift += len(spare) {
		s.Slice(Slice{values, spare, shift})
		copy(planes[shift:], spare[:])
	}
}

// RangeResult is a Range with room for its bounds, for assembly.
type RangeResult struct {
	Range
	Bounds
}
