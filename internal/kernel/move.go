package kernel

import "math"

// Code is how a rank or a focus size is stored.
type Code interface{ uint8 | uint16 | uint32 }

// Movers is the kernels that fetch one type of code. They and the others in this file take
// their argument by value, since callers all over the passes have nowhere to keep one.
type Movers[C Code] struct {
	Widen func(Widen[C])
	Turn  func(Turn[C])
	Radii func(*Radii[C])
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

// Union returns the bounds of both.
func (b Bounds) Union(other Bounds) Bounds {
	return Bounds{min(b.Least, other.Least), max(b.Greatest, other.Greatest)}
}

// RangeOf is Range for a row of any length but 0.
func (s *Set) RangeOf(values []uint32) Bounds {
	whole := len(values) / MoveGroup * MoveGroup
	rest := RangeGo(Range{Values: values[whole:], Rows: 1, Cols: len(values) - whole})
	if whole == 0 {
		return rest
	}
	return rest.Union(s.Range(Range{Values: values, Rows: 1, Cols: whole}))
}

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

// RangeResult is a Range with room for its bounds, for assembly.
type RangeResult struct {
	Range
	Bounds
}
