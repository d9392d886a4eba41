package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var tripletRows = constant("TripletRows")

func init() {
	families = append(families, family{"triplet", both, func(g *generator) {
		g.eachFloat(func(f floats) {
			tripletFocus(f)
			tripletCohesion(f, false)
			tripletCohesion(f, true)
		})
	}})
}

// tripletLoops is the loops that both passes share: over groups of y, then over x, then over
// vectors of z. A group's rows are interleaved in Spare, so that one pointer reaches them all.
type tripletLoops struct {
	floats
	a            gotypes.Component
	inputs, sums []string // the matrices [y][z], in their order in Spare
	first, group int      // the points y that are in registers
	stride, rowX reg.Register
}

func newTripletLoops(f floats, a gotypes.Component, inputs, sums []string) *tripletLoops {
	t := &tripletLoops{floats: f, a: a, inputs: inputs, sums: sums, group: tripletRows, stride: f.load(a.Field("Triplets"), "Edge")}
	if f.isa == avx2 {
		t.group = 2
	}
	f.IMUL3Q(operand.U32(f.size), t.stride, t.stride)
	return t
}

func (t *tripletLoops) base(field string) reg.Register {
	if field == "XY" || field == "XZ" || field == "YZ" || field == "Spare" {
		return t.pointer(t.a.Field("Triplets"), field)
	}
	return t.pointer(t.a, field)
}

func (t *tripletLoops) eachX(body func()) {
	for t.first = 0; t.first < tripletRows; t.first += t.group {
		t.eachOfGroup(t.inputs, 0, func(row, spare operand.Mem) { t.VMOVUPS(t.loadVec(row), spare) })
		t.eachOfGroup(t.sums, len(t.inputs), func(_, spare operand.Mem) { t.VMOVUPS(t.zero(), spare) })
		t.rowX = t.number(0)
		t.repeat(t.load(t.a.Field("Triplets"), "NX"), func() {
			body()
			t.ADDQ(t.stride, t.rowX)
		})
		t.eachOfGroup(t.sums, len(t.inputs), func(row, spare operand.Mem) {
			v := t.loadVec(row)
			t.add(spare, v, v)
			t.VMOVUPS(v, row)
		})
	}
}

// eachOfGroup gives body every vector of the group's rows in some matrices, and its place in Spare.
func (t *tripletLoops) eachOfGroup(fields []string, first int, body func(row, spare operand.Mem)) {
	for i, field := range fields {
		start := t.GP64()
		t.IMUL3Q(operand.U32(t.first), t.stride, start)
		t.ADDQ(t.base(field), start)
		t.eachZ([]reg.Register{start}, func(ofY func(matrix, j int) operand.Mem) {
			row := t.copyOf(start)
			for j := range t.group {
				body(at(row, 0), ofY(first+i, j))
				t.ADDQ(t.stride, row)
			}
		})
	}
}

// eachZ moves the pointers along a row, and gives body a function that addresses Spare.
func (t *tripletLoops) eachZ(pointers []reg.Register, body func(ofY func(matrix, j int) operand.Mem)) {
	spare, matrices := t.base("Spare"), len(t.inputs)+len(t.sums)
	t.repeat(t.quotient(t.load(t.a.Field("Triplets"), "NZ"), t.lanes()), func() {
		body(func(matrix, j int) operand.Mem { return at(spare, (j*matrices+matrix)*t.bytes) })
		t.advance(spare, t.group*matrices*t.bytes)
		for _, p := range pointers {
			t.advance(p, t.bytes)
		}
	})
}

// pair addresses the entry (x, y) of a matrix, for the group's j-th y.
func (t *tripletLoops) pair(base reg.Register, j int) operand.Mem {
	return at(base, (t.first+j)*t.size).Idx(t.rowX, 1)
}

// ofPairs returns a function that gives the entry (x, y) of a matrix in every lane.
// AVX-512 keeps the group's in registers.
func (t *tripletLoops) ofPairs(field string) func(j int) op {
	base := t.base(field)
	fetch := func(j int) op { return t.broadcast(t.pair(base, j)) }
	if t.isa == avx2 {
		return fetch
	}
	held := list(t.group, fetch)
	return func(j int) op { return held[j] }
}

// rowsOfX returns an offset for eachZ to move, and where it leads in each matrix [x][z].
func (t *tripletLoops) rowsOfX(fields ...string) ([]reg.Register, []operand.Mem) {
	offset := t.copyOf(t.rowX)
	return []reg.Register{offset}, list(len(fields), func(i int) operand.Mem { return at(t.base(fields[i]), 0).Idx(offset, 1) })
}

func (t *tripletLoops) zeros() []reg.VecVirtual {
	return list(t.group, func(int) reg.VecVirtual { return t.zero() })
}

func (t *tripletLoops) addSums(sums []reg.VecVirtual, field string) {
	base := t.base(field)
	for j := 0; j < t.group; j += 2 {
		t.addTotals(sums[j], sums[j+1], t.pair(base, j))
	}
}

// tripletFocus, with p = d[x,y], q = d[x,z] and r = d[y,z]:
//
//	Out[x,y] += [p < min(q, r)]    Out[x,z] += [q < min(p, r)]    Out[y,z] += [r < min(p, q)]
func tripletFocus(f floats) {
	a := f.begin("TripletFocus"+f.suffix(), f.of("TripletFocus"), "is kernel.TripletFocusGo.")
	t, one := newTripletLoops(f, a, []string{"YZ"}, []string{"OutYZ"}), f.constant("one", 1)
	t.eachX(func() {
		xy, outXY := t.ofPairs("XY"), t.zeros()
		offset, ofX := t.rowsOfX("XZ", "OutXZ")
		t.eachZ(offset, func(ofY func(matrix, j int) operand.Mem) {
			q, outXZ := f.loadVec(ofX[0]), f.loadVec(ofX[1])
			for j := range t.group {
				p, r := xy(j), f.loadVec(ofY(0, j))
				least := f.min(q, r)
				f.addIf(f.compare(least, greater, p), one, outXY[j])
				if f.isa == avx512 { // where a second condition is free
					other := f.compare(p, greater, least)
					f.addIf(f.compareIn(other, r, greater, q), one, outXZ)
					f.addToIf(f.compareIn(other, q, greater, r), one, ofY(1, j))
				} else {
					f.addIf(f.compare(f.min(p, r), greater, q), one, outXZ)
					f.addToIf(f.compare(f.min(p, q), greater, r), one, ofY(1, j))
				}
			}
			f.VMOVUPS(outXZ, ofX[1])
		})
		t.addSums(outXY, "OutXY")
	})
	f.end()
}

// tripletCohesion, with a, b and c saying whether xy, xz and yz are closest pairs, and s(a) = 1 - a/2:
//
//	C[x,y] += a s(c) W[x,z]    C[x,z] += b s(c) W[x,y]    C[y,z] += c s(b) W[x,y]
//	C[y,x] += a s(b) W[y,z]    C[z,x] += b s(a) W[y,z]    C[z,y] += c s(a) W[x,z]
//
// The strict kernel takes each s to be 1.
func tripletCohesion(f floats, strict bool) {
	name := map[bool]string{false: "TripletTied", true: "TripletStrict"}[strict]
	args := f.begin(name+f.suffix(), f.of("TripletCohesion"), fmt.Sprintf("is kernel.TripletCohesionGo for Strict = %v.", strict))
	t := newTripletLoops(f, args, []string{"YZ", "WYZ"}, []string{"CYZ", "CZY"})
	share, add, addTo := func(mask) op { return nil },
		func(m mask, _, w, sum op) { f.addIf(m, w, sum) }, func(m mask, _, w op, sum operand.Mem) { f.addToIf(m, w, sum) }
	if !strict {
		share, add, addTo = f.shares(), f.addProductIf, f.addProductToIf
	}
	t.eachX(func() {
		xy, weightXY, cXY, cYX := t.ofPairs("XY"), t.ofPairs("WXY"), t.zeros(), t.zeros()
		offset, ofX := t.rowsOfX("XZ", "WXZ", "CXZ", "CZX")
		t.eachZ(offset, func(ofY func(matrix, j int) operand.Mem) {
			q, wXZ, cXZ, cZX := f.loadVec(ofX[0]), f.loadVec(ofX[1]), f.loadVec(ofX[2]), f.loadVec(ofX[3])
			for j := range t.group {
				p, r, wYZ := xy(j), f.loadVec(ofY(0, j)), ofY(1, j)
				least := f.min(f.min(q, r), p)
				a, b, c := f.compare(least, equal, p), f.compare(least, equal, q), f.compare(least, equal, r)

				s, wXY := share(c), weightXY(j)
				add(a, s, wXZ, cXY[j])
				add(b, s, wXY, cXZ)
				s = share(b)
				add(a, s, wYZ, cYX[j])
				addTo(c, s, wXY, ofY(2, j))
				s = share(a)
				add(b, s, wYZ, cZX)
				addTo(c, s, wXZ, ofY(3, j))
			}
			f.VMOVUPS(cXZ, ofX[2])
			f.VMOVUPS(cZX, ofX[3])
		})
		t.addSums(cXY, "CXY")
		t.addSums(cYX, "CYX")
	})
	f.end()
}
