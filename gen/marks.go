package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var markPanel = constant("MarkPanel")

func init() {
	families = append(families, family{"marks", both, func(g *generator) {
		atMost(g)
		listedSum(g)
		if g.isa == avx512 { // without mask registers, a list of points is the quicker
			markedSum(g)
		}
	}})
}

// atMost shifts in the sign of Limit - rank, from the last points of a panel to the first.
func atMost(g *generator) {
	a := g.begin("AtMost", "AtMost", "is kernel.AtMostGo.")
	ranks, marks, limit, ones := g.pointer(a, "Ranks"), g.pointer(a, "Marks"), g.broadcast32(g.address(a.Field("Limit"))), g.ones()
	g.repeat(g.length(a, "Marks"), func() {
		for part := 0; part < lineBytes; part += g.bytes {
			above := g.zero()
			for j := 31; j >= 0; j-- {
				difference := g.vec()
				g.VPSUBD(at(ranks, j*lineBytes+part), limit, difference)
				g.VPADDD(above, above, above)
				g.VPADDD(g.shifted(difference, 31), above, above)
			}
			g.VXORPS(ones, above, above)
			g.VMOVUPS(above, at(marks, part))
		}
		g.advance(ranks, 4*markPanel)
		g.advance(marks, lineBytes)
	})
	g.end()
}

// listedSum uses no vectors: a gather instruction is no quicker on any CPU, and far slower on some.
func listedSum(g *generator) {
	a := g.begin("ListedSum", "ListedSum", "is kernel.ListedSumGo.")
	weights, points, next, left := g.pointer(a, "Weights"), g.pointer(a, "Points"), g.pointer(a, "Next"), g.length(a, "Points")
	sums := list(4, func(int) reg.GPVirtual {
		sum := g.GP32()
		g.MOVL(operand.U32(0), sum)
		return sum
	})
	g.PREFETCHT0(at(next, 0))
	for _, count := range []int{32, 4, 1} {
		g.whileBelow(g.number(count-1), left, func() {
			if count == 32 {
				g.advance(next, 2*count)
				g.PREFETCHT0(at(next, 0))
			}
			for i := range count {
				y := g.GP64()
				g.MOVWQZX(at(points, 2*i), y)
				g.ADDL(at(weights, 0).Idx(y, 4), sums[i%len(sums)])
			}
			g.advance(points, 2*count)
			g.advance(left, -count)
		})
	}
	for _, sum := range sums[1:] {
		g.ADDL(sum, sums[0])
	}
	g.MOVL(sums[0], g.address(a.Field("Sum")))
	g.RET()
}

func markedSum(g *generator) {
	a := g.begin("MarkedSum", "MarkedSum", "is kernel.MarkedSumGo.")
	weights, marks, next := g.pointer(a, "Weights"), g.pointer(a, "Marks"), g.pointer(a, "Next")
	bits := list(8, func(j int) op { return g.splat(fmt.Sprint("bit", j), operand.U32(1<<j)) })
	sums := list(4, func(int) reg.VecVirtual { return g.zero() })
	g.repeat(g.length(a, "Marks"), func() {
		g.PREFETCHT0(at(next, 0))
		panel, marked, empty := g.loadVec(at(marks, 0)), g.K(), g.label("empty")
		g.VPTESTMD(panel, panel, marked)
		g.KORTESTW(marked, marked)
		g.JZ(operand.LabelRef(empty))
		for j := range 32 {
			if j > 0 && j%len(bits) == 0 {
				panel = g.shifted(panel, len(bits))
			}
			marked := g.K()
			g.VPTESTMD(bits[j%len(bits)], panel, marked)
			g.addIntIf(marked, at(weights, j*lineBytes), sums[j%len(sums)])
		}
		g.Label(empty)
		g.advance(weights, 4*markPanel)
		g.advance(marks, lineBytes)
		g.advance(next, lineBytes)
	})
	total, t := sums[0], g.XMM()
	for _, sum := range sums[1:] {
		g.VPADDD(sum, total, total)
	}
	g.fold(total, g.VPADDD)
	for _, order := range []operand.U8{0x4e, 0xb1} {
		g.VPSHUFD(order, total.AsX(), t)
		g.VPADDD(t, total.AsX(), total.AsX())
	}
	g.VMOVD(total.AsX(), g.address(a.Field("Sum")))
	g.end()
}
