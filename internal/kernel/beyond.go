package kernel

import (
	"math"
	"slices"
	"unsafe"
)

// The Go loops that look sets up. Each has few enough values to keep them all in registers, and takes four words of a set.

var everyPoint = slices.Repeat([]uint64{math.MaxUint64}, 8)

// beyond finds the points beyond each of a row of radii, among those of sets that are stride words apart or, for one digit,
// where the places say. A rank is beyond a radius if its top digit is greater, or is at least equal and the rest is beyond the rest.
func beyond[W Words](sets *[Edge]W, a *Balls, places *[Edge]uint32, margin uint32, among []uint64, stride int) {
	for i := 0; i < len(sets[0]); i += 4 {
		out, table, theirs := quarterAt(unsafe.Pointer(sets), i), quarterAt(unsafe.Pointer(a.Table), i), quarterAt(unsafe.Pointer(&among[0]), i)
		lowest := table.at(uintptr(margin))
		switch a.Digits.Count {
		case 1:
			oneDigit[W](out, places, lowest, theirs)
		case 2:
			twoDigits[W](out, places, lowest, table, theirs, uintptr(stride))
		case 3:
			threeDigits[W](out, places, lowest, table, theirs, uintptr(stride))
		default:
			fourDigits[W](out, places, lowest, table, theirs, uintptr(stride))
		}
	}
}

//go:noinline
func oneDigit[W Words](out *quarter, places *[Edge]uint32, lowest, tile *quarter) {
	words := uintptr(len(*new(W)))
	for k, place := range places {
		*out.at(uintptr(k) * words) = lowest.at(uintptr(uint16(place))).and(tile.at(uintptr(place >> 16)))
	}
}

//go:noinline
func twoDigits[W Words](out *quarter, places *[Edge]uint32, lowest, table, among *quarter, stride uintptr) {
	words := uintptr(len(*new(W)))
	for k, place := range places {
		s := lowest.at(uintptr(uint16(place))).raise(table.at(uintptr(place>>16)), LongSlot*words, words)
		*out.at(uintptr(k) * words) = s.and(among.at(uintptr(k) * stride))
	}
}

//go:noinline
func threeDigits[W Words](out *quarter, places *[Edge]uint32, lowest, table, among *quarter, stride uintptr) {
	words := uintptr(len(*new(W)))
	for k, place := range places {
		s := lowest.at(uintptr(uint8(place))).raise(table.at(uintptr(uint8(place>>8))), ShortSlot*words, words)
		*out.at(uintptr(k) * words) = s.raise(table.at(uintptr(place>>16)), 2*ShortSlot*words, words).and(among.at(uintptr(k) * stride))
	}
}

//go:noinline
func fourDigits[W Words](out *quarter, places *[Edge]uint32, lowest, table, among *quarter, stride uintptr) {
	words := uintptr(len(*new(W)))
	for k, place := range places {
		s := lowest.at(uintptr(uint8(place))).raise(table.at(uintptr(uint8(place>>8))), ShortSlot*words, words)
		s = s.raise(table.at(uintptr(uint8(place>>16))), 2*ShortSlot*words, words)
		*out.at(uintptr(k) * words) = s.raise(table.at(uintptr(place>>24)), 3*ShortSlot*words, words).and(among.at(uintptr(k) * stride))
	}
}

// quarter is four words of a set. As a struct they stay in registers.
type quarter struct{ a, b, c, d uint64 }

func quarterAt(set unsafe.Pointer, word int) *quarter { return (*quarter)(unsafe.Add(set, 8*word)) }

// at needs no bounds check: Radii masks a place to what its slot holds.
func (s *quarter) at(word uintptr) *quarter { return (*quarter)(unsafe.Add(unsafe.Pointer(s), 8*word)) }

func (s quarter) and(p *quarter) quarter { return quarter{s.a & p.a, s.b & p.b, s.c & p.c, s.d & p.d} }

// raise takes a set one digit further, whose slot is so many words into the table.
func (s quarter) raise(place *quarter, slot, words uintptr) quarter {
	p, q := place.at(slot), place.at(slot+words)
	return quarter{s.a&p.a | q.a, s.b&p.b | q.b, s.c&p.c | q.c, s.d&p.d | q.d}
}
