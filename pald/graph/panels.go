package graph

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// bytePanel keeps levels as bit planes: word p of a vertex has the sources whose level has bit p.
// Recording then costs the same however many sources arrive together.
type bytePanel struct {
	planes [][8]uint64
	rows   [][batch]uint8
}

func newBytePanel(n int) panel[uint8] {
	return bytePanel{planes: make([][8]uint64, n), rows: make([][batch]uint8, n)}
}

func (p bytePanel) record(s *search, level int) {
	fresh := s.fresh[:len(s.frontier)]
	for rest := uint(level); rest != 0; rest &= rest - 1 {
		plane := bits.TrailingZeros(rest) % 8
		for k, v := range s.frontier {
			p.planes[v][plane] |= fresh[k]
		}
	}
}

func (p bytePanel) take(s *search) [][batch]uint8 {
	for v := range p.planes {
		planesToBytes(&p.planes[v], ^s.state[v].seen, &p.rows[v])
	}
	clear(p.planes)
	return p.rows
}

// planesToBytes transposes the 8 by 8 bits at each byte position of the planes, in three rounds of
// exchanges. Byte g of word j is then the level of bit 8g+j, which is source 8j+g.
func planesToBytes(w *[8]uint64, never uint64, row *[batch]uint8) {
	// A source that never came gets every bit, which is pald.Unreachable.
	a, b, c, d, e, f, g, h := w[0]|never, w[1]|never, w[2]|never, w[3]|never, w[4]|never, w[5]|never, w[6]|never, w[7]|never
	a, b, c, d = transpose4(a, b, c, d)
	e, f, g, h = transpose4(e, f, g, h)
	for j, pair := range [4][2]uint64{{a, e}, {b, f}, {c, g}, {d, h}} {
		low, high := exchange(pair[0], pair[1], 4, 0x0f0f0f0f0f0f0f0f)
		binary.LittleEndian.PutUint64(row[8*j:], low)
		binary.LittleEndian.PutUint64(row[8*j+32:], high)
	}
}

func transpose4(a, b, c, d uint64) (_, _, _, _ uint64) {
	a, b = exchange(a, b, 1, 0x5555555555555555)
	c, d = exchange(c, d, 1, 0x5555555555555555)
	a, c = exchange(a, c, 2, 0x3333333333333333)
	b, d = exchange(b, d, 2, 0x3333333333333333)
	return a, b, c, d
}

// exchange swaps the bits of a under mask<<shift with those of b under mask.
func exchange(a, b uint64, shift int, mask uint64) (_, _ uint64) {
	differ := (a>>shift ^ b) & mask
	return a ^ differ<<shift, b ^ differ
}

// widePanel keeps each level as it is stored. Where paths are long, sources seldom arrive together.
type widePanel [][batch]float32

func newWidePanel(n int) panel[float32] { return make(widePanel, n) }

func (p widePanel) record(s *search, level int) {
	fresh, hops := s.fresh[:len(s.frontier)], float32(level)
	for k, v := range s.frontier {
		for rest := fresh[k]; rest != 0; rest &= rest - 1 {
			p[v][mirror(bits.TrailingZeros64(rest))] = hops
		}
	}
}

func (p widePanel) take(s *search) [][batch]float32 {
	for v := range p {
		for never := ^s.state[v].seen; never != 0; never &= never - 1 {
			p[v][mirror(bits.TrailingZeros64(never))] = float32(math.Inf(1))
		}
	}
	return p
}
