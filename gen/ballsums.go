package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/reg"
)

var ballPanel = constant("BallPanel")

// One permute looks three bits of a word up. Spare has a table for each span, three bits and lane,
// and then the sets of a group: for each z the points beyond, and for each z those that are at least as far.
const (
	subsetBits   = 3
	subsetsAWord = (32 + subsetBits - 1) / subsetBits
	subsetBytes  = 4 << subsetBits
	spanTables   = subsetsAWord * 8 * subsetBytes
	setsAt       = 2 * spanTables
)

func init() {
	families = append(families, family{"ballsums", []isa{avx2}, func(g *generator) {
		for digits := 1; digits <= ballDigits; digits++ {
			ballSums(g, digits)
		}
	}})
}

// ballSums is Sums[x,z] += sum of W[x,y] over reaches(x, R[x,z]) & beyond(z, R[z,x]). The sets of
// eight z are transposed, so that a lane has 32 points of one z, and all lanes share their tables.
func ballSums(g *generator, digits int) {
	a := g.begin(fmt.Sprint("BallSums", digits), "BallSums", fmt.Sprintf("is kernel.BallSumsGo for %d digits.", digits))
	pairs, x := a.Field("BallPairs"), g.number(0)
	planes := g.pointer(pairs.Field("X"), "Planes")
	g.whileBelow(x, g.address(pairs.Field("NX")), func() {
		nextBallTable(g, pairs, planes, digits)
		subsetTables(g, g.element(a, "Weights", x, 4*ballPanel), g.pointer(a, "Spare"))
		for tied, field := range []string{"Strict", "Tied"} {
			g.unlessZero(g.length(a, field), func() {
				g.eachByte(a, field, func(group reg.Register) {
					spare, row := g.pointer(a, "Spare"), g.load(pairs, "Groups")
					g.IMULQ(x, row)
					g.ADDQ(group, row)
					place, tableX := g.element(pairs, "Places", row, 4*ballGroup*digits), g.pointer(pairs.Field("X"), "Table")
					tableZ := g.length(pairs.Field("X"), "Table")
					g.IMULQ(group, tableZ)
					tableZ = g.element(pairs, "Z", tableZ, lineBytes*ballGroup)
					for z := range ballGroup {
						reaches := beyond(g, tableX, at(place, 4*z), digits, true)
						for set := range 1 + tied {
							for span, part := range beyond(g, tableZ, at(place, 4*z+2), digits, set == 1) {
								g.VMOVUPS(g.and(part, reaches[span]), at(spare, setsAt+(set*ballGroup+z)*lineBytes+span*g.bytes))
							}
						}
					}
					column := g.load(a, "Stride")
					g.IMULQ(x, column)
					g.LEAQ(at(column, 0).Idx(group, uint8(ballGroup)), column)
					addSets(g, spare, 1+tied, g.element(a, "Halves", x, 16), g.element(a, "Sums", column, 8))
				})
			})
		}
		g.INCQ(x)
	})
	g.end()
}

// subsetTables adds up every subset of three weights, for eight lanes at once, and transposes the sums.
func subsetTables(g *generator, weights, tables reg.Register) {
	build := func(bits int) {
		sums := []op{g.zero()}
		for bit := range subsetBits {
			for i := range sums {
				sum := sums[i]
				if bit < bits {
					sum = g.vec()
					g.VPADDD(at(weights, bit*g.bytes), sums[i], sum)
				}
				sums = append(sums, sum)
			}
		}
		for lane, table := range g.transposed(sums) {
			g.VMOVUPS(table, at(tables, lane*subsetBytes))
		}
		g.PREFETCHT1(at(weights, 4*ballPanel)) // the next x's
		g.PREFETCHT1(at(weights, 4*ballPanel+lineBytes))
		g.advance(weights, bits*g.bytes)
		g.advance(tables, 8*subsetBytes)
	}
	g.times(2, func() {
		g.times(32/subsetBits, func() { build(subsetBits) })
		build(32 % subsetBits)
	})
}

// addSets adds the weights of one set for each z twice, or of two sets once, in halves. It moves spare.
func addSets(g *generator, spare reg.Register, count int, halves, sums reg.Register) {
	sets := g.GP64()
	g.LEAQ(at(spare, setsAt), sets)
	g.times(2, func() {
		total := g.zero()
		g.times(count, func() {
			for lane, words := range g.transposed(list(ballGroup, func(z int) op { return g.loadVec(at(sets, z*lineBytes)) })) {
				for i := range subsetsAWord {
					sum := g.vec()
					g.VPERMD(at(spare, (8*i+lane)*subsetBytes), g.shiftedOrSame(words, subsetBits*i), sum)
					g.VPADDD(sum, total, total)
				}
			}
			g.advance(sets, ballGroup*lineBytes)
		})
		if count == 1 {
			g.VPADDD(total, total, total)
		}
		half := floats{g, 8}.broadcast(at(halves, 0))
		g.addScaled(total, func(int) op { return half }, at(sums, 0))
		g.advance(halves, 8)
		g.advance(sets, g.bytes-count*ballGroup*lineBytes)
		g.advance(spare, spanTables)
	})
}
