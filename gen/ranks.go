package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These work on 256 bits under either instruction set.
func init() {
	families = append(families, family{"ranks", both, func(g *generator) {
		slice(g)
		for _, size := range []int{1, 2, 4} {
			radii(g, size)
		}
	}})
}

// slice packs a byte of each of 32 ranks into a vector, and takes its top bits eight times.
func slice(g *generator) {
	a := g.begin("Slice", "Slice", "is kernel.SliceGo.")
	planes, left, setBytes := g.pointer(a, "Planes"), g.load(a, "Bits"), g.quotient(g.length(a, "Ranks"), 8)
	table := func(name string, dwords ...uint32) op {
		v := g.YMM()
		g.VMOVUPS(g.data(name, list(8, func(i int) operand.Constant { return operand.U32(dwords[i%len(dwords)]) })...), v)
		return v
	}
	lowByte, inOrder := table("lowByte", 0xff), table("packedOrder", 0, 4, 1, 5, 2, 6, 3, 7)
	done, by := g.number(0), g.XMM()
	g.whileBelow(done, left, func() {
		// count is the planes of this byte. The last of them is stored first.
		count, spare, last := g.copyOf(left), g.number(8), g.GP64()
		g.SUBQ(done, count)
		g.CMPQ(count, spare)
		g.CMOVQGT(spare, count)
		g.SUBQ(count, spare)
		up := g.XMM()
		g.VMOVQ(spare, up)
		g.VMOVQ(done, by)
		g.LEAQ(at(done, -1).Idx(count, 1), last)
		g.IMULQ(setBytes, last)
		g.ADDQ(planes, last)
		ranks := g.pointer(a, "Ranks")
		g.repeat(g.quotient(g.copyOf(setBytes), 4), func() {
			v := list(4, func(i int) reg.VecVirtual {
				r := g.YMM()
				g.VMOVUPS(at(ranks, 32*i), r)
				g.VPSRLD(by, r, r)
				g.VPSLLD(up, r, r)
				g.VANDPS(lowByte, r, r)
				return r
			})
			g.VPACKUSDW(v[1], v[0], v[0])
			g.VPACKUSDW(v[3], v[2], v[2])
			g.VPACKUSWB(v[2], v[0], v[0])
			g.VPERMD(v[0], inOrder, v[0])
			plane := g.copyOf(last)
			g.repeat(g.copyOf(count), func() {
				bits := g.GP32()
				g.VPMOVMSKB(v[0], bits)
				g.MOVL(bits, at(plane, 0))
				g.VPADDB(v[0], v[0], v[0])
				g.SUBQ(setBytes, plane)
			})
			g.advance(ranks, 128)
			g.advance(last, 4)
		})
		g.advance(done, 8)
	})
	g.end()
}

// radii is Places = the sum over the digits of radius << Shift & Mask.
func radii(g *generator, size int) {
	a := g.begin(fmt.Sprint("Radii", 8*size), fmt.Sprintf("Radii[uint%d]", 8*size), "is kernel.RadiiGo.")
	row, stride, places, load := g.pointer(a, "Ranks"), g.load(a, "Stride"), g.load(a, "Places"), g.codeLoader(size, g.address(a.Field("Top")))
	fields := func(name string) []op {
		return list(maxDigits, func(d int) op {
			v := g.YMM()
			g.VPBROADCASTD(g.address(a.Field("Fields").Field(name).Index(d)), v)
			return v
		})
	}
	shifts, masks, least, greatest := fields("Shifts"), fields("Masks"), load(at(row, 0)), g.YMM()
	g.VMOVUPS(least, greatest)
	ahead := g.load(a, "Ahead")
	g.times(edge, func() {
		g.PREFETCHT1(at(row, 0).Idx(ahead, uint8(size)))
		for first := 0; first < edge; first += 8 {
			r := load(at(row, first*size))
			g.VPMINUD(r, least, least)
			g.VPMAXUD(r, greatest, greatest)
			var place op
			for d, shift := range shifts {
				field := g.YMM()
				g.VPSLLVD(shift, r, field)
				g.VANDPS(masks[d], field, field)
				if d > 0 {
					g.VORPS(place, field, field)
				}
				place = field
			}
			g.VMOVUPS(place, at(places, 4*first))
		}
		g.LEAQ(at(row, 0).Idx(stride, uint8(size)), row)
		g.advance(places, 4*edge)
	})
	g.storeBounds(least, greatest, a.Field("Bounds"))
	g.end()
}
