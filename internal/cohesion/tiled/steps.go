package tiled

import (
	"encoding/binary"
	"math/bits"

	"github.com/fastpald/fastpald/internal/kernel"
)

// stepper sorts the y of a span by what the bounds say of them, and calls the kernels.
type stepper struct {
	kernels *kernel.Set
	exceeds kernel.Exceeds
	sum     kernel.TileSum
	args    kernel.Tile
	list    [span + 8]uint8
}

// The rows of kernel.Exceeds.
const (
	leastX = iota
	greatestX
	leastZ
	greatestZ
)

// add adds one span to a tile. A y counts for no pair if on either side it is short of every
// radius, and for all pairs if on both it is beyond every radius. Only the rest need the kernel.
func (s *stepper) add(t *tile, xs, zs []piece) {
	x, z := &xs[0], &zs[0]
	slack, run := int32(0), s.kernels.TileStrict
	if t.tied {
		slack, run = 1, s.kernels.TileTied // a y at the radius counts too
	}
	switch {
	case x.greatest+slack <= t.sideX.least || z.greatest+slack <= t.sideZ.least:
		return
	case x.least > t.sideX.greatest && z.least > t.sideZ.greatest:
		for l := range xs {
			for i := range edge {
				t.allX[i] += xs[l].total[i]
				t.allZ[i] += zs[l].total[i]
			}
		}
		return
	}

	e := &s.exceeds
	e.X, e.Z = x.bounds[:], z.bounds[:]
	e.Limits = [4]int32{t.sideX.greatest, t.sideX.least - slack, t.sideZ.greatest, t.sideZ.least - slack}
	s.kernels.Exceeds(e)
	some, beyondX, beyondZ := e.Above[greatestX].And(e.Above[greatestZ]), e.Above[leastX], e.Above[leastZ]
	all := beyondX.And(beyondZ)
	if steps := s.listOf(all); len(steps) > 0 {
		s.addWeights(xs, steps, 2, &t.allX)
		s.addWeights(zs, steps, 2, &t.allZ)
	}
	mixed := some.AndNot(all)
	if t.tied && (t.sideX.least == t.sideX.greatest || t.sideZ.least == t.sideZ.greatest) {
		mixed = s.addLevels(t, xs, zs, mixed, beyondX, beyondZ)
	}

	a := &s.args
	if a.Steps = s.listOf(mixed); len(a.Steps) > 0 {
		a.XZ, a.ZX, a.CXZ, a.CZX = t.xz[:], t.zx[:], t.cxz[:], t.czx[:]
		for l := range xs {
			a.X, a.Z, a.UnitX, a.UnitZ = xs[l].columns[:], zs[l].columns[:], xs[l].unit[:], zs[l].unit[:]
			run(a)
		}
	}
}

// addLevels settles the y that on one side or both are exactly at every radius, as between the
// components of a graph. It returns the y that are still mixed.
func (s *stepper) addLevels(t *tile, xs, zs []piece, mixed, beyondX, beyondZ kernel.Steps) kernel.Steps {
	e := &s.exceeds
	e.Limits = [4]int32{t.sideX.greatest - 1, t.sideX.least, t.sideZ.greatest - 1, t.sideZ.least}
	s.kernels.Exceeds(e)
	levelX, levelZ := e.Above[leastX].AndNot(e.Above[greatestX]), e.Above[leastZ].AndNot(e.Above[greatestZ])
	for _, c := range [...]struct {
		steps            kernel.Steps
		halvesX, halvesZ float64
	}{{levelX.And(levelZ), 1, 1}, {levelX.And(beyondZ), 2, 1}, {beyondX.And(levelZ), 1, 2}} {
		if steps := s.listOf(c.steps.And(mixed)); len(steps) > 0 {
			s.addWeights(xs, steps, c.halvesX, &t.allX)
			s.addWeights(zs, steps, c.halvesZ, &t.allZ)
			mixed = mixed.AndNot(c.steps)
		}
	}
	return mixed
}

func (s *stepper) addWeights(limbs []piece, steps []uint8, halves float64, sum *[edge]float64) {
	a := &s.sum
	a.Steps, a.Halves, a.Sum = steps, halves, sum[:]
	for l := range limbs {
		a.Columns, a.Unit = limbs[l].columns[:], limbs[l].unit[:]
		s.kernels.TileSum(a)
	}
}

// setBits[b] has a byte for each bit set in b, giving its index.
var setBits = func() (table [256]uint64) {
	for b := range table {
		for bit := 7; bit >= 0; bit-- {
			if b>>bit&1 == 1 {
				table[b] = table[b]<<8 | uint64(bit)
			}
		}
	}
	return table
}()

// listOf returns the members of a set. The list lasts until the next call.
func (s *stepper) listOf(set kernel.Steps) []uint8 {
	const eachByte = 0x0101010101010101
	count := 0
	for i, word := range set {
		for base := uint64(64*i) * eachByte; word != 0; word, base = word>>8, base+8*eachByte {
			binary.LittleEndian.PutUint64(s.list[count&(span-1):], setBits[uint8(word)]+base)
			count += bits.OnesCount8(uint8(word))
		}
	}
	return s.list[:count]
}
