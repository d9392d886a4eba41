package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { families = append(families, family{name: "distance", isas: both, emit: distanceKernels}) }

// These are kernel.DistanceLanes and kernel.DistanceRows.
const (
	distanceLanes = 16
	distanceRows  = 8
)

// distanceOp is one way to fold coordinates a and b into a sum s.
type distanceOp struct {
	name, formula string
	constant      uint64 // if not 0, step finds it in every lane of c
	step          func(g *generator, s, a, b, c reg.VecVirtual)
}

var distanceOps = []distanceOp{
	{"Squares", "s += (a-b)^2", 0, func(g *generator, s, a, b, _ reg.VecVirtual) {
		t := g.vec()
		g.VSUBPD(a, b, t)
		g.VMULPD(t, t, t)
		g.VADDPD(t, s, s)
	}},
	{"AbsDiffs", "s += |a-b|", math.MaxInt64, func(g *generator, s, a, b, c reg.VecVirtual) {
		g.VADDPD(g.distanceAbs(g.VSUBPD, a, b, c), s, s)
	}},
	{"AbsSums", "s += |a+b|", math.MaxInt64, func(g *generator, s, a, b, c reg.VecVirtual) {
		g.VADDPD(g.distanceAbs(g.VADDPD, a, b, c), s, s)
	}},
	{"Largest", "s = max(s, |a-b|)", math.MaxInt64, func(g *generator, s, a, b, c reg.VecVirtual) {
		g.VMAXPD(g.distanceAbs(g.VSUBPD, a, b, c), s, s)
	}},
	{"Unequal", "s += [a != b]", math.Float64bits(1), (*generator).distanceCount},
}

// distanceAbs returns |combine(a, b)|, given every bit but the sign.
func (g *generator) distanceAbs(combine func(...operand.Op), a, b, magnitude reg.VecVirtual) reg.VecVirtual {
	t := g.vec()
	combine(a, b, t)
	g.VANDPD(magnitude, t, t)
	return t
}

func (g *generator) distanceCount(s, a, b, one reg.VecVirtual) {
	const notEqual = operand.U8(4)
	if g.isa == avx512 {
		differ := g.K()
		g.VCMPPD(notEqual, a, b, differ)
		g.VADDPD(one, s, differ, s)
		return
	}
	t := g.vec()
	g.VCMPPD(notEqual, a, b, t)
	g.VANDPD(one, t, t)
	g.VADDPD(t, s, s)
}

func distanceKernels(g *generator) {
	for _, op := range distanceOps {
		g.distanceKernel(op, "Tile", distanceRows)
		g.distanceKernel(op, "Row", 1)
	}
}

// distanceKernel takes rows against each panel in turn, as many rows at once as leave half of
// the registers to the sums.
func (g *generator) distanceKernel(op distanceOp, shape string, rows int) {
	a := g.begin("Distance"+op.name+shape, "DistanceArgs",
		fmt.Sprintf("is kernel.DistanceTile(kernel.Distance%s, %d, a): %s.", op.name, rows, op.formula))
	group := min(rows, g.registers/2/g.distanceVectors())
	constant := g.distanceConstant(op.constant)
	panel, sums := g.pointer(a, "Panels"), g.pointer(a, "Sums")
	panelStride, sumStride := g.load(a, "PanelStride"), g.load(a, "SumStride")
	g.SHLQ(operand.U8(3), panelStride)
	g.SHLQ(operand.U8(3), sumStride)
	g.repeat(g.load(a, "Count"), func() {
		row, out, groups := g.pointer(a, "Rows"), g.copyOf(sums), g.GP64()
		g.MOVQ(operand.U32(rows/group), groups)
		g.repeat(groups, func() {
			s := g.distanceVecs(group * g.distanceVectors())
			g.distanceEachSum(s, g.copyOf(out), sumStride, func(v reg.VecVirtual, m operand.Mem) { g.VMOVUPD(m, v) })
			g.distanceFold(op, s, constant, g.copyOf(row), g.copyOf(panel), g.load(a, "Dim"))
			g.distanceEachSum(s, out, sumStride, func(v reg.VecVirtual, m operand.Mem) { g.VMOVUPD(v, m) })
			g.advance(row, 8*group)
		})
		g.ADDQ(panelStride, panel)
		g.advance(sums, 8*distanceLanes)
	})
	g.end()
}

// distanceFold is the loop over the coordinates.
func (g *generator) distanceFold(op distanceOp, s []reg.VecVirtual, constant reg.VecVirtual, row, panel, dim reg.Register) {
	g.repeat(dim, func() {
		b := g.distanceVecs(g.distanceVectors())
		for v := range b {
			g.VMOVUPD(at(panel, v*g.bytes), b[v])
		}
		for r := range len(s) / len(b) {
			a := g.vec()
			g.VBROADCASTSD(at(row, 8*r), a)
			for v := range b {
				op.step(g, s[r*len(b)+v], a, b[v], constant)
			}
		}
		g.advance(row, 8*distanceLanes)
		g.advance(panel, 8*distanceLanes)
	})
}

// distanceEachSum visits the sums with their places in memory, and leaves out past their rows.
func (g *generator) distanceEachSum(s []reg.VecVirtual, out, stride reg.Register, visit func(reg.VecVirtual, operand.Mem)) {
	width := g.distanceVectors()
	for i, sum := range s {
		visit(sum, at(out, i%width*g.bytes))
		if i%width == width-1 {
			g.ADDQ(stride, out)
		}
	}
}

// distanceVectors is the number of vectors across a panel.
func (g *generator) distanceVectors() int { return 8 * distanceLanes / g.bytes }

func (g *generator) distanceVecs(n int) []reg.VecVirtual {
	v := make([]reg.VecVirtual, n)
	for i := range v {
		v[i] = g.vec()
	}
	return v
}

func (g *generator) distanceConstant(bits uint64) reg.VecVirtual {
	if bits == 0 {
		return nil
	}
	scalar, c := g.GP64(), g.vec()
	g.MOVQ(operand.U64(bits), scalar)
	g.VMOVQ(scalar, c.AsX())
	g.VBROADCASTSD(c.AsX(), c)
	return c
}
