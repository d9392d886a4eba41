package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Masked arithmetic on 32-bit integers and logic on whole vectors, for either instruction set.

// lanes32 is the number of 32-bit lanes.
func (g *generator) lanes32() int { return g.bytes / 4 }

func (g *generator) broadcast32(m op) reg.VecVirtual {
	v := g.vec()
	g.VPBROADCASTD(m, v)
	return v
}

// addIntIf is acc += v in the lanes of m.
func (g *generator) addIntIf(m mask, v, acc op) {
	if g.isa == avx512 {
		g.VPADDD(v, acc, m, acc)
		return
	}
	t := g.vec()
	g.VPAND(v, m, t)
	g.VPADDD(t, acc, acc)
}

// addScaled widens the lanes of v to float64, and adds them to memory, times factor.
func (g *generator) addScaled(v reg.VecVirtual, factor op, m operand.Mem) {
	for half := range 2 {
		part, wide := g.vec(), g.vec()
		narrow := map[isa][2]op{avx512: {v.AsY(), part.AsY()}, avx2: {v.AsX(), part.AsX()}}[g.isa][half]
		if half == 1 && g.isa == avx512 {
			g.VEXTRACTI64X4(operand.U8(1), v, narrow)
		} else if half == 1 {
			g.VEXTRACTI128(operand.U8(1), v, narrow)
		}
		g.VCVTDQ2PD(narrow, wide)
		sum := g.loadVec(m.Offset(half * g.bytes))
		g.VFMADD231PD(factor, wide, sum)
		g.VMOVUPS(sum, m.Offset(half*g.bytes))
	}
}

// and returns a & b, of which b may be in memory.
func (g *generator) and(a, b op) reg.VecVirtual {
	v := g.vec()
	if g.isa == avx512 {
		g.VPANDD(b, a, v)
	} else {
		g.VPAND(b, a, v)
	}
	return v
}

// or is and for a | b.
func (g *generator) or(a, b op) reg.VecVirtual {
	v := g.vec()
	if g.isa == avx512 {
		g.VPORD(b, a, v)
	} else {
		g.VPOR(b, a, v)
	}
	return v
}

// The inputs of VPTERNLOGD as truth tables, in the order of Intel's manual; the first is also the result.
const (
	ternA = 0xf0
	ternB = 0xcc
	ternC = 0xaa
)

// andOr returns a&b | c, and may overwrite a. b and c may be in memory.
func (g *generator) andOr(a reg.VecVirtual, b, c op) reg.VecVirtual {
	if g.isa == avx2 {
		return g.or(g.and(a, b), c)
	}
	if m, inMemory := b.(operand.Mem); inMemory {
		b = g.loadVec(m)
	}
	g.VPTERNLOGD(operand.U8(ternA&ternB|ternC), c, b, a)
	return a
}

// shifted returns v >> by in a new register.
func (g *generator) shifted(v op, by int) reg.VecVirtual {
	if by == 0 {
		return g.copyVec(v)
	}
	s := g.vec()
	g.VPSRLD(operand.U8(by), v, s)
	return s
}

// shiftedOrSame is shifted for a caller that will not change the result.
func (g *generator) shiftedOrSame(v op, by int) op {
	if by == 0 {
		return v
	}
	return g.shifted(v, by)
}

func (g *generator) copyVec(v op) reg.VecVirtual {
	c := g.vec()
	g.VMOVAPS(v, c)
	return c
}

func (g *generator) ones() reg.VecVirtual {
	v := g.zero()
	if g.isa == avx512 {
		g.VPTERNLOGD(operand.U8(0xff), v, v, v)
	} else {
		g.VPCMPEQD(v, v, v)
	}
	return v
}
