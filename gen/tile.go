package main

import (
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var tileEdge, tileSpan = constant("TileEdge"), constant("TileSpan")

// A kernel.Column is a vector of ranks and then one of weights.
const (
	columnShift = 7
	weightsAt   = 64
)

func init() {
	families = append(families, family{"tile", both, func(g *generator) {
		tile(g, false)
		tile(g, true)
		tileSum(g)
		exceeds(g)
	}})
}

// eachStep gives body the offset of each listed column.
func (g *generator) eachStep(a gotypes.Component, body func(column reg.Register)) {
	g.eachByte(a, "Steps", func(column reg.Register) {
		g.SHLQ(operand.U8(columnShift), column)
		body(column)
	})
}

// tile holds C[x,z] and C[z,x] in registers for some rows x and one vector of z, and streams y.
// Both entries share their masks.
//
//	strict:  C[x,z] += W[x,y] [R[x,y] > R[x,z]] [R[z,y] > R[z,x]]
//	tied:    C[x,z] += W[x,y] [R[x,y] >= R[x,z]] ([R[z,y] >= R[z,x]] + [R[z,y] > R[z,x]]) / 2
func tile(g *generator, tied bool) {
	name := map[bool]string{false: "TileStrict", true: "TileTied"}[tied]
	a := g.begin(name, "Tile", "is kernel."+name+"Go.")
	// Radii that find no register are compared from memory.
	rows, heldXZ, heldZX := 8, 8, 6
	if g.isa == avx2 {
		rows, heldXZ, heldZX = 4, 2, 0
	}
	if tied {
		rows /= 2
		heldXZ, heldZX = rows, rows
	}
	rowBytes := 4 * tileEdge
	for z := 0; z < rowBytes; z += g.bytes {
		x, pair := g.number(0), g.number(z) // byte offsets in a column, and in a tile of int32
		g.times(tileEdge/rows, func() {
			pxz, pzx := g.pointerAt(a, "XZ", pair), g.pointerAt(a, "ZX", pair)
			radius := func(base reg.Register, held int) []op {
				return list(rows, func(i int) op {
					if i < held {
						return g.loadVec(at(base, i*rowBytes))
					}
					return at(base, i*rowBytes)
				})
			}
			xz, zx := radius(pxz, heldXZ), radius(pzx, heldZX)
			sums := grid(rows, 2, func(int, int) reg.VecVirtual { return g.zero() })
			px, pz := g.pointerAt(a, "X", x), g.pointer(a, "Z")
			g.eachStep(a, func(column reg.Register) {
				rankZ, weightZ := g.loadVec(at(pz, z).Idx(column, 1)), g.loadVec(at(pz, z+weightsAt).Idx(column, 1))
				g.ADDQ(px, column)
				for i := range rows {
					step := tileStep{g, at(column, 4*i), rankZ, weightZ, xz[i], zx[i], sums[i][0], sums[i][1]}
					if tied {
						step.tied()
					} else {
						step.strict()
					}
				}
			})
			flushTile(g, a, sums, x, pair, z, tied)
			g.advance(x, 4*rows)
			g.advance(pair, rows*rowBytes)
		})
	}
	g.end()
}

// tileStep is one x, one vector of z and one y.
type tileStep struct {
	*generator
	x                      operand.Mem
	rankZ, weightZ, xz, zx op
	cxz, czx               op
}

func (s tileStep) strict() {
	beyond := s.aboveIn(s.scalarAbove(s.scalar(s.x), s.xz), s.rankZ, s.zx)
	s.addScalarIf(beyond, s.scalar(s.x.Offset(weightsAt)), s.cxz)
	s.addIntIf(beyond, s.weightZ, s.czx)
}

func (s tileStep) tied() {
	rankX, weightX := s.broadcast32(s.x), s.broadcast32(s.x.Offset(weightsAt))
	if s.isa == avx512 {
		reaches := s.K()
		s.VPCMPD(intLessOrEqual, rankX, s.xz, reaches)
		s.VPCMPD(intLessOrEqual, s.rankZ, s.zx, reaches, reaches)
		s.addIntIf(reaches, weightX, s.cxz)
		s.addIntIf(reaches, s.weightZ, s.czx)
		s.addIntIf(s.aboveIn(reaches, s.rankZ, s.zx), weightX, s.cxz)
		s.addIntIf(s.aboveIn(reaches, rankX, s.xz), s.weightZ, s.czx)
		return
	}
	// AVX2 compares only for "greater", so it finds the y that fall short.
	short := s.or(s.above(s.xz, rankX), s.above(s.zx, s.rankZ))
	for _, side := range [][4]op{{weightX, s.rankZ, s.zx, s.cxz}, {s.weightZ, rankX, s.xz, s.czx}} {
		half := s.vec()
		s.VPANDN(side[0], short, half)
		s.VPADDD(half, side[3], side[3])
		s.addIntIf(s.above(side[1], side[2]), half, side[3])
	}
}

func flushTile(g *generator, a gotypes.Component, sums [][]reg.VecVirtual, x, pair reg.Register, z int, tied bool) {
	unitX, unitZ, cxz, czx := g.pointer(a, "UnitX"), g.pointer(a, "UnitZ"), g.pointer(a, "CXZ"), g.pointer(a, "CZX")
	g.LEAQ(at(cxz, 0).Idx(pair, 2), cxz)
	g.LEAQ(at(czx, 0).Idx(pair, 2), czx)
	for i, row := range sums {
		if !tied {
			g.VPADDD(row[0], row[0], row[0])
			g.VPADDD(row[1], row[1], row[1])
		}
		unit := floats{g, 8}.broadcast(at(unitX, 8*i).Idx(x, 2))
		g.addScaled(row[0], func(int) op { return unit }, at(cxz, 8*tileEdge*i))
		g.addScaled(row[1], func(half int) op { return at(unitZ, 2*z+half*g.bytes) }, at(czx, 8*tileEdge*i))
	}
}

// tileSum is Sum += Halves * Unit * (sum of the listed columns' weights).
func tileSum(g *generator) {
	a := g.begin("TileSum", "TileSum", "is kernel.TileSumGo.")
	sums := list(tileEdge/g.lanes32(), func(int) reg.VecVirtual { return g.zero() })
	columns := g.pointer(a, "Columns")
	g.eachStep(a, func(column reg.Register) {
		for i, sum := range sums {
			g.VPADDD(at(columns, weightsAt+i*g.bytes).Idx(column, 1), sum, sum)
		}
	})
	halves := floats{g, 8}.broadcast(g.address(a.Field("Halves")))
	unit, out := g.pointer(a, "Unit"), g.pointer(a, "Sum")
	for i, sum := range sums {
		g.addScaled(sum, func(half int) op {
			factor := g.vec()
			g.VMULPD(at(unit, (2*i+half)*g.bytes), halves, factor)
			return factor
		}, at(out, 2*i*g.bytes))
	}
	g.end()
}

// exceeds is Above[i] = {y : row i's entry y > Limits[i]}.
func exceeds(g *generator) {
	a := g.begin("Exceeds", "Exceeds", "is kernel.ExceedsGo.")
	for i := range 4 {
		row := g.pointer(a, []string{"X", "Z"}[i/2])
		limit := g.broadcast32(g.address(a.Field("Limits").Index(i)))
		out := g.address(a.Field("Above").Index(i).Index(0))
		for y := 0; y < tileSpan; y += g.lanes32() {
			bounds := at(row, 4*(i%2*tileSpan+y))
			if g.isa == avx512 {
				m := g.K()
				g.VPCMPD(intLess, bounds, limit, m)
				g.KMOVW(m, out.Offset(y/8))
				continue
			}
			set := g.GP32()
			g.VMOVMSKPS(g.above(g.loadVec(bounds), limit), set)
			g.MOVB(set.As8(), out.Offset(y/8))
		}
	}
	g.end()
}
