package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() {
	families = append(families, family{"lists", both, func(g *generator) {
		ballSum(g)
		beside(g)
	}})
}

// ballSum uses no vectors, as listedSum does not. Only the last group has a comparison for each entry, and none of those branches.
func ballSum(g *generator) {
	a, group := g.begin("BallSum", "BallSum", "is kernel.BallSumGo."), constant("BallGroup")
	weights, members, keys, ahead := g.pointer(a, "Weights"), g.pointer(a, "Members"), g.pointer(a, "Keys"), g.load(a, "Ahead")
	limit, i, sums := g.Load(a.Field("Limit"), g.GP32()), g.number(0), list(2, func(int) reg.GPVirtual { return g.number(0).(reg.GPVirtual) })
	entry := func(list reg.Register, k int) operand.Mem { return at(list, 4*k).Idx(i, 4) }
	whole, test := g.label("whole"), g.label("test")
	g.JMP(operand.LabelRef(test))
	g.Label(whole)
	for k := range group {
		g.ADDL(at(weights, 0).Idx(g.load32(entry(members, k)), 4), sums[k%2].As32())
	}
	g.advance(i, group)
	g.advance(ahead, group)
	g.Label(test)
	g.PREFETCHT0(at(members, 0).Idx(ahead, 4))
	g.PREFETCHT0(at(keys, 0).Idx(ahead, 4))
	g.CMPL(entry(keys, group-1), limit)
	g.JCS(operand.LabelRef(whole))
	count := g.copyOf(i)
	for k := range group - 1 {
		weight, inside := g.GP32(), g.GP64()
		g.MOVL(at(weights, 0).Idx(g.load32(entry(members, k)), 4), weight)
		g.MOVL(entry(keys, k), inside.As32())
		g.SUBL(limit, inside.As32())
		g.SHRL(operand.U8(31), inside.As32())
		g.IMULL(inside.As32(), weight)
		g.ADDL(weight, sums[k%2].As32())
		g.ADDQ(inside, count)
	}
	g.ADDL(sums[1].As32(), sums[0].As32())
	g.MOVL(sums[0].As32(), g.address(a.Field("Sum")))
	g.MOVQ(count, g.address(a.Field("Count")))
	g.RET()
}

// greater returns the lanes where a > b, as signed integers, among those of a mask, which may be nil.
func (g *generator) greater(a, b op, among mask) mask {
	m := g.newMask()
	if among != nil && g.isa == avx512 {
		g.VPCMPGTD(b, a, among, m)
		return m
	}
	g.VPCMPGTD(b, a, m)
	if among != nil {
		g.VPAND(among, m, m)
	}
	return m
}

// beside has an x in each lane. A lane's limit is 1 more than its radius, or 0 if this list is not the one for it.
func beside(g *generator) {
	const group = 4
	a, parts := g.begin("Beside", "Beside", "is kernel.BesideGo."), lineBytes/g.bytes
	table, slots, weights, ball := g.pointer(a, "Table"), g.pointer(a, "Slots"), g.pointer(a, "Weights"), g.pointer(a, "Balls")
	field := func(name string) operand.Mem { return at(ball, offsetOf("Ball", name)) }
	rowOf := func(slot operand.Mem) reg.Register {
		row := g.load32(slot)
		g.SHLQ(operand.U8(6), row)
		return row
	}
	uniform, left := g.Load(a.Field("Mask"), g.GP32()), g.length(a, "Balls")
	g.advance(left, -constant("BallsAhead"))
	g.repeat(left, func() {
		own, least, end := rowOf(field("Slot")), g.broadcast32(field("Least")), g.broadcast32(field("Limit"))
		g.VPADDD(g.ones(), least, least)
		radii := list(parts, func(i int) op { return g.loadVec(at(table, i*g.bytes).Idx(own, 1)) })
		limits := list(parts, func(i int) op {
			limit, next := g.zero(), g.vec()
			g.VPSUBD(g.ones(), radii[i], next)
			g.addIntIf(g.greater(end, radii[i], g.greater(radii[i], least, nil)), next, limit)
			return limit
		})
		sums, start := list(parts, func(int) op { return g.zero() }), g.copyOf(field("Start"))
		members, keys, ahead := g.element(a, "Members", start, 4), g.element(a, "Keys", start, 4), g.copyOf(field("Start").Offset(constant("BallsAhead")*sizeOf("Ball")))
		g.SUBQ(start, ahead)
		top := g.label("group")
		g.Label(top)
		g.PREFETCHT0(at(members, 0).Idx(ahead, 4))
		g.PREFETCHT0(at(keys, 0).Idx(ahead, 4))
		var within []mask
		for k := range group {
			member := g.load32(at(members, 4*k)).(reg.GPVirtual)
			row := rowOf(at(slots, 0).Idx(member, 4))
			g.ANDL(uniform, member.As32())
			key, weight := g.broadcast32(at(keys, 4*k)), g.broadcast32(at(weights, 0).Idx(member, 4))
			within = list(parts, func(i int) op { return g.greater(limits[i], key, nil) })
			for i, sum := range sums {
				g.addIntIf(g.greater(g.loadVec(at(table, i*g.bytes).Idx(row, 1)), radii[i], within[i]), weight, sum)
			}
		}
		g.advance(members, 4*group)
		g.advance(keys, 4*group)
		if g.isa == avx512 {
			g.KORTESTW(within[0], within[0])
		} else {
			either := g.or(within[0], within[1])
			g.VTESTPS(either, either)
		}
		g.JNZ(operand.LabelRef(top))
		out := rowOf(field("Slot"))
		g.ADDQ(g.address(a.Field("Sums").Base()), out)
		for i, sum := range sums {
			g.VPADDD(at(out, i*g.bytes), sum, sum)
			g.VMOVUPS(sum, at(out, i*g.bytes))
		}
		g.advance(ball, sizeOf("Ball"))
	})
	g.end()
}
