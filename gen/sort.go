package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// blockVectors is the number of vectors that are sorted or merged in registers.
const blockVectors = 8

func init() {
	families = append(families, family{"sort", both, func(g *generator) {
		prefixes(g)
		bitonicSort(g)
	}})
}

func prefixes(g *generator) {
	a := g.begin("Prefixes", "Prefixes", "is kernel.PrefixesGo.")
	field := func(name string) reg.VecVirtual { return g.broadcast32(g.address(a.Field(name))) }
	keys, items, shift := g.pointer(a, "Keys"), g.pointer(a, "Items"), g.XMM()
	least, width, scale, index := field("Least"), field("Width"), field("Scale"), field("First")
	unsigned, step := g.splat("unsigned", operand.U32(1<<31-1)), g.splat("lanes", operand.U32(g.lanes32()))
	g.VPADDD(g.lanesXor(0), index, index)
	g.VMOVQ(g.address(a.Field("Shift")), shift)
	g.repeat(g.quotient(g.length(a, "Keys"), g.lanes32()), func() {
		v := g.and(g.loadVec(at(keys, 0)), unsigned)
		g.VPMAXSD(least, v, v)
		g.VPSUBD(least, v, v)
		g.VPMINSD(width, v, v)
		g.VCVTDQ2PS(v, v)
		g.VMULPS(scale, v, v)
		g.VCVTTPS2DQ(v, v)
		g.VPSLLD(shift, v, v)
		g.VPADDD(index, v, v)
		g.VMOVUPS(v, at(items, 0))
		g.VPADDD(step, index, index)
		g.advance(keys, g.bytes)
		g.advance(items, g.bytes)
	})
	g.end()
}

// lanesXor returns a table that has i ^ x in lane i.
func (g *generator) lanesXor(x int) operand.Mem {
	return g.data(fmt.Sprint("lanesXor", x), list(g.lanes32(), func(i int) operand.Constant { return operand.U32(i ^ x) })...)
}

// bitonicSort merges sorted runs of twice the length in each round: item i meets its mirror image,
// i ^ (length-1), and then i ^ length/4, and so on to i ^ 1. The lesser item always goes to the
// lesser place, so any that would meet one past the end can stay where they are.
func bitonicSort(g *generator) {
	a := g.begin("Sort", "Sort", "is kernel.SortGo.")
	items, end, blockBytes := g.pointer(a, "Items"), g.length(a, "Items"), blockVectors*g.bytes
	g.SHLQ(operand.U8(2), end)
	n := newNetwork(g)
	eachBlock := func(body func(block []reg.VecVirtual)) {
		place := g.copyOf(items)
		g.repeat(g.quotient(g.copyOf(end), blockBytes), func() {
			block := list(blockVectors, func(i int) reg.VecVirtual { return g.loadVec(at(place, i*g.bytes)) })
			body(block)
			for i, v := range block {
				g.VMOVUPS(v, at(place, i*g.bytes))
			}
			g.advance(place, blockBytes)
		})
	}
	// across lets each block whose offset has the bit meet the one at offset ^ flip.
	across := func(bit, flip reg.Register, mirrored bool) {
		high := g.copyOf(bit)
		g.whileBelow(high, end, func() {
			low, upper := g.copyOf(high), g.copyOf(items)
			g.XORQ(flip, low)
			g.ADDQ(items, low)
			g.ADDQ(high, upper)
			for i := range blockVectors {
				places := [2]operand.Mem{at(low, i*g.bytes), at(upper, i*g.bytes)}
				if mirrored {
					places[1] = at(upper, (blockVectors-1-i)*g.bytes)
				}
				lesser, greater := n.meet(g.loadVec(places[0]), g.loadVec(places[1]), mirrored)
				g.VMOVUPS(lesser, places[0])
				g.VMOVUPS(greater, places[1])
			}
			g.advance(high, blockBytes)
			g.ORQ(bit, high)
		})
	}

	blockItems := blockVectors * g.lanes32()
	eachBlock(func(block []reg.VecVirtual) {
		for length := 2; length <= blockItems; length *= 2 {
			n.step(block, length-1)
			n.descend(block, length/4)
		}
	})
	half := g.number(blockBytes)
	g.whileBelow(half, end, func() {
		mirror, bit := g.GP64(), g.quotient(g.copyOf(half), 2)
		g.LEAQ(at(half, -blockBytes).Idx(half, 1), mirror)
		across(half, mirror, true)
		g.whileBelow(g.number(blockBytes-1), bit, func() {
			across(bit, bit, false)
			g.quotient(bit, 2)
		})
		eachBlock(func(block []reg.VecVirtual) { n.descend(block, blockItems/2) })
		g.ADDQ(half, half)
	})
	g.end()
}

// network emits the steps of a bitonic sort on vectors in registers.
type network struct {
	*generator
	orders map[int]op   // by x: lanesXor(x), where an immediate cannot say it
	upper  map[int]mask // under AVX-512, by a bit: the lanes that have it
}

func newNetwork(g *generator) network {
	n := network{g, map[int]op{}, map[int]mask{}}
	for bit := 1; bit < g.lanes32(); bit *= 2 {
		if bit >= 4 {
			n.orders[bit], n.orders[2*bit-1] = g.loadVec(g.lanesXor(bit)), g.loadVec(g.lanesXor(2*bit-1))
		}
		if g.isa == avx512 {
			n.upper[bit] = g.K()
			g.KMOVQ(g.number(n.lanesWith(bit)), n.upper[bit])
		}
	}
	return n
}

func (n network) lanesWith(bit int) (lanes int) {
	for i := range n.lanes32() {
		lanes |= i & bit / bit << i
	}
	return lanes
}

// swapped returns a vector with v's lane i ^ x in lane i.
func (n network) swapped(v op, x int) reg.VecVirtual {
	s := n.vec()
	if x < 4 {
		n.VPSHUFD(operand.U8(0xe4^0x55*x), v, s)
	} else {
		n.VPERMD(v, n.orders[x], s)
	}
	return s
}

// meet returns the lesser and the greater lanes of two vectors. If they are mirrored, the greater
// are left in reverse: the later steps sort a half whose every vector is reversed just as well.
func (n network) meet(a, b reg.VecVirtual, mirrored bool) (lesser, greater reg.VecVirtual) {
	if mirrored {
		b = n.swapped(b, n.lanes32()-1)
	}
	lesser = n.vec()
	n.VMINPS(a, b, lesser)
	n.VMAXPS(a, b, b)
	return lesser, b
}

// step lets each item i of a block meet i ^ x, where x is a power of two or one less.
func (n network) step(block []reg.VecVirtual, x int) {
	top := (x + 1) / 2
	if x&(x-1) == 0 {
		top = x
	}
	for i, v := range block {
		if j := i ^ x/n.lanes32(); i < j {
			block[i], block[j] = n.meet(v, block[j], x != top)
		} else if i == j {
			other := n.swapped(v, x)
			block[i] = n.vec()
			n.VMINPS(v, other, block[i])
			if n.isa == avx512 {
				n.VMAXPS(v, other, n.upper[top], block[i])
			} else {
				n.VMAXPS(v, other, other)
				n.VPBLENDD(operand.U8(n.lanesWith(top)), other, block[i], block[i])
			}
		}
	}
}

// descend takes the steps from x, a power of two, down to 1.
func (n network) descend(block []reg.VecVirtual, x int) {
	for ; x > 0; x /= 2 {
		n.step(block, x)
	}
}
