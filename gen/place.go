package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() {
	families = append(families, family{"place", both, func(g *generator) {
		placeFoci(floats{g, 8})
		placeSupport(floats{g, 8})
	}})
}

// laneSums loads a field that has a sum for each of kernel.PlaceLanes, and returns what stores it again.
func (f floats) laneSums(base reg.Register) (sums []reg.VecVirtual, store func()) {
	sums = list(constant("PlaceLanes")/f.lanes(), func(i int) reg.VecVirtual { return f.loadVec(at(base, i*f.bytes)) })
	return sums, func() {
		for i, sum := range sums {
			f.VMOVUPS(sum, at(base, i*f.bytes))
		}
	}
}

// tallies returns a function that takes the masks of D > m and D >= m. Its result adds a pair to a count:
// OneOutside [D > m] in the lanes of far, and [D > m] + [D >= m] in the others.
func (f floats) tallies() func(beyond, inside mask) func(far mask, count op) {
	if f.isa == avx2 {
		// As 32-bit integers, both halves of a mask are -1.
		low := f.splat("lowHalf", operand.U64(constant("OneOutside")-1))
		return func(beyond, inside mask) func(mask, op) {
			both := f.and(inside, low)
			f.VPADDD(beyond, both, both)
			return func(far mask, count op) {
				f.VPXOR(low, far, far)
				f.VPSUBD(f.and(far, both), count, count)
			}
		}
	}
	one, high := f.splat("oneInside", operand.U64(1)), f.splat("oneOutside", operand.U64(constant("OneOutside")))
	return func(beyond, inside mask) func(mask, op) {
		support, outside := f.vec(), f.vec()
		f.VMOVDQA64_Z(one, inside, support)
		f.VPADDQ(one, support, beyond, support)
		f.VMOVDQA64_Z(high, beyond, outside)
		return func(far mask, count op) {
			either := f.vec()
			f.VPBLENDMQ(outside, support, far, either)
			f.VPADDQ(either, count, count)
		}
	}
}

// placeFoci holds two rows in registers, and streams the columns.
func placeFoci(f floats) {
	const rows = 2
	a, tally := f.begin("PlaceFoci", "PlaceFoci", "is kernel.PlaceFociGo."), f.tallies()
	lost, storeLost := f.laneSums(f.pointer(a, "Lost"))
	p, q, rowCounts, colCounts, width := f.pointer(a, "P"), f.pointer(a, "Q"), f.pointer(a, "RowCounts"), f.pointer(a, "ColCounts"), f.length(a, "Q")
	f.SHLQ(operand.U8(3), width)
	d, loss := []reg.Register{f.pointer(a, "D"), f.pointerAt(a, "D", width)}, []reg.Register{f.pointer(a, "Loss"), f.pointerAt(a, "Loss", width)}
	f.repeat(f.quotient(f.length(a, "P"), rows), func() {
		toRow := list(rows, func(y int) op { return f.broadcast(at(p, y*f.size)) })
		counts, column := list(rows, func(int) reg.VecVirtual { return f.zero() }), f.number(0)
		f.whileBelow(column, width, func() {
			for part, sum := range lost {
				here := func(base reg.Register) operand.Mem { return at(base, part*f.bytes).Idx(column, 1) }
				toCol, colCount := f.loadVec(here(q)), f.loadVec(here(colCounts))
				for y := range rows {
					between, nearer := f.loadVec(here(d[y])), f.min(toRow[y], toCol)
					inside := f.compare(nearer, lessOrEqual, between)
					f.addIf(inside, here(loss[y]), sum)
					add := tally(f.compare(between, greater, nearer), inside)
					add(f.compare(toCol, greater, toRow[y]), counts[y])
					add(f.compare(toRow[y], greater, toCol), colCount)
				}
				f.VMOVUPS(colCount, here(colCounts))
			}
			f.advance(column, len(lost)*f.bytes)
		})
		for y, count := range counts {
			upper, total := f.vec(), f.GP64()
			f.fold(count, f.VPADDQ)
			f.VPUNPCKHQDQ(count.AsX(), count.AsX(), upper.AsX())
			f.VPADDQ(upper.AsX(), count.AsX(), count.AsX())
			f.VMOVQ(count.AsX(), total)
			f.ADDQ(total, at(rowCounts, y*f.size))
			f.LEAQ(at(d[y], 0).Idx(width, rows), d[y])
			f.LEAQ(at(loss[y], 0).Idx(width, rows), loss[y])
		}
		f.advance(p, rows*f.size)
		f.advance(rowCounts, rows*f.size)
	})
	storeLost()
	f.end()
}

func placeSupport(f floats) {
	a := f.begin("PlaceSupport", "PlaceSupport", "is kernel.PlaceSupportGo.")
	beyond, storeBeyond := f.laneSums(f.pointer(a, "Beyond"))
	atLeast, storeAtLeast := f.laneSums(f.pointer(a, "AtLeast"))
	fromX, fromZ, weights, y := f.pointer(a, "FromX"), f.pointer(a, "FromZ"), f.pointer(a, "Weights"), f.number(0)
	radius := f.broadcast(f.address(a.Field("Radius")))
	f.whileBelow(y, f.length(a, "FromX"), func() {
		for part := range beyond {
			here := func(base reg.Register) operand.Mem { return at(base, part*f.bytes).Idx(y, 8) }
			inside, z, weight := f.compare(radius, lessOrEqual, here(fromX)), f.loadVec(here(fromZ)), f.loadVec(here(weights))
			f.addIf(f.compareIn(inside, z, greater, radius), weight, beyond[part])
			f.addIf(f.compareIn(inside, radius, lessOrEqual, z), weight, atLeast[part])
		}
		f.advance(y, len(beyond)*f.lanes())
	})
	storeBeyond()
	storeAtLeast()
	f.end()
}
