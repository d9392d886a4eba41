package main

import (
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var tripletRows = constant("TripletRows")

func init() {
	families = append(families, family{"triplet", both, func(g *generator) {
		g.eachFloat(func(f floats) {
			tripletFocus(f)
			tripletCohesion(f)
		})
	}})
}

// tripletLoops is the loops that both passes share: over groups of y, whose rows stay in the
// first-level cache, then over x, then over vectors of z.
type tripletLoops struct {
	floats
	a gotypes.Component
	// The group is the points y that are in registers.
	first, group int
	stride, rowX reg.Register // in bytes
}

func newTripletLoops(f floats, a gotypes.Component) *tripletLoops {
	t := &tripletLoops{floats: f, a: a, group: tripletRows, stride: f.load(a.Field("Triplets"), "Edge")}
	if f.isa == avx2 {
		t.group = 2
	}
	f.IMUL3Q(operand.U32(f.size), t.stride, t.stride)
	return t
}

func (t *tripletLoops) eachX(body func()) {
	for t.first = 0; t.first < tripletRows; t.first += t.group {
		t.rowX = t.number(0)
		t.repeat(t.load(t.a.Field("Triplets"), "NX"), func() {
			body()
			t.ADDQ(t.stride, t.rowX)
		})
	}
}

// eachZ gives body the offset of a vector in row x, and a function that steps through the
// offsets of the same vector in the group's rows.
func (t *tripletLoops) eachZ(body func(inX reg.Register, inY func(j int) reg.Register)) {
	inX, firstY := t.copyOf(t.rowX), t.GP64()
	t.IMUL3Q(operand.U32(t.first), t.stride, firstY)
	t.repeat(t.quotient(t.copyOf(t.stride), t.bytes), func() {
		cursor := t.copyOf(firstY)
		body(inX, func(j int) reg.Register {
			if j > 0 {
				t.ADDQ(t.stride, cursor)
			}
			return cursor
		})
		t.advance(inX, t.bytes)
		t.advance(firstY, t.bytes)
	})
}

// cell addresses a matrix at a byte offset. There are more matrices than registers,
// so the base is loaded each time.
func (t *tripletLoops) cell(field string, offset reg.Register) operand.Mem {
	owner := t.a
	if field == "XY" || field == "XZ" || field == "YZ" {
		owner = t.a.Field("Triplets")
	}
	return at(t.pointer(owner, field), 0).Idx(offset, 1)
}

// pair addresses the entry (x, y) of a matrix, for the group's j-th y.
func (t *tripletLoops) pair(field string, j int) operand.Mem {
	return t.cell(field, t.rowX).Offset((t.first + j) * t.size)
}

// ofPairs returns a function that gives the entry (x, y) of a matrix in every lane.
// AVX-512 keeps the group's in registers.
func (t *tripletLoops) ofPairs(field string) func(j int) op {
	fetch := func(j int) op { return t.broadcast(t.pair(field, j)) }
	if t.isa == avx2 {
		return fetch
	}
	held := list(t.group, fetch)
	return func(j int) op { return held[j] }
}

func (t *tripletLoops) sums() []reg.VecVirtual {
	return list(t.group, func(int) reg.VecVirtual { return t.zero() })
}

func (t *tripletLoops) addSums(sums []reg.VecVirtual, field string) {
	for j := 0; j < t.group; j += 2 {
		t.addTotals(sums[j], sums[j+1], t.pair(field, j))
	}
}

// update loads a vector, lets change work on it, and stores it.
func (t *tripletLoops) update(m operand.Mem, change func(v op)) {
	v := t.loadVec(m)
	change(v)
	t.VMOVUPS(v, m)
}

// tripletFocus, with p = d[x,y], q = d[x,z] and r = d[y,z]:
//
//	Out[x,y] += [p < min(q, r)]    Out[x,z] += [q < min(p, r)]    Out[y,z] += [r < min(p, q)]
func tripletFocus(f floats) {
	t := newTripletLoops(f, f.begin("TripletFocus"+f.suffix(), f.of("TripletFocus"), "is kernel.TripletFocusGo."))
	one := f.constant("one", 1)
	t.eachX(func() {
		xy, outXY := t.ofPairs("XY"), t.sums()
		yz, outYZ := t.cell("YZ", nil).Base, t.cell("OutYZ", nil).Base
		t.eachZ(func(inX reg.Register, inY func(int) reg.Register) {
			q := f.loadVec(t.cell("XZ", inX))
			t.update(t.cell("OutXZ", inX), func(outXZ op) {
				for j := range t.group {
					row := inY(j)
					p, r := xy(j), f.loadVec(at(yz, 0).Idx(row, 1))
					f.addIf(f.compare(f.min(q, r), greater, p), one, outXY[j])
					f.addIf(f.compare(f.min(p, r), greater, q), one, outXZ)
					t.update(at(outYZ, 0).Idx(row, 1), func(v op) { f.addIf(f.compare(f.min(p, q), greater, r), one, v) })
				}
			})
		})
		t.addSums(outXY, "OutXY")
	})
	f.end()
}

// tripletCohesion, with a, b and c saying whether xy, xz and yz are closest pairs, and s(a) = 1 - a/2:
//
//	C[x,y] += a s(c) W[x,z]    C[x,z] += b s(c) W[x,y]    C[y,z] += c s(b) W[x,y]
//	C[y,x] += a s(b) W[y,z]    C[z,x] += b s(a) W[y,z]    C[z,y] += c s(a) W[x,z]
func tripletCohesion(f floats) {
	t := newTripletLoops(f, f.begin("TripletCohesion"+f.suffix(), f.of("TripletCohesion"), "is kernel.TripletCohesionGo."))
	share := f.shares()
	t.eachX(func() {
		xy, weightXY, cXY, cYX := t.ofPairs("XY"), t.ofPairs("WXY"), t.sums(), t.sums()
		bases := list(4, func(i int) reg.Register { return t.cell([]string{"YZ", "WYZ", "CYZ", "CZY"}[i], nil).Base })
		t.eachZ(func(inX reg.Register, inY func(int) reg.Register) {
			q, wXZ := f.loadVec(t.cell("XZ", inX)), f.loadVec(t.cell("WXZ", inX))
			cXZ, cZX := f.loadVec(t.cell("CXZ", inX)), f.loadVec(t.cell("CZX", inX))
			for j := range t.group {
				row := inY(j)
				in := func(i int) operand.Mem { return at(bases[i], 0).Idx(row, 1) }
				p, r := xy(j), f.loadVec(in(0))
				least := f.min(f.min(q, r), p)
				a, b, c := f.compare(least, equal, p), f.compare(least, equal, q), f.compare(least, equal, r)

				s, wXY := share(c), weightXY(j)
				f.addProductIf(a, s, wXZ, cXY[j])
				f.addProductIf(b, s, wXY, cXZ)
				s = share(b)
				t.update(in(2), func(v op) { f.addProductIf(c, s, wXY, v) })
				wYZ := f.loadVec(in(1))
				f.addProductIf(a, s, wYZ, cYX[j])
				s = share(a)
				f.addProductIf(b, s, wYZ, cZX)
				t.update(in(3), func(v op) { f.addProductIf(c, s, wXZ, v) })
			}
			f.VMOVUPS(cXZ, t.cell("CXZ", inX))
			f.VMOVUPS(cZX, t.cell("CZX", inX))
		})
		t.addSums(cXY, "CXY")
		t.addSums(cYX, "CYX")
	})
	f.end()
}
