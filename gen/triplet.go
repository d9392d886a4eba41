package main

import (
	"fmt"
	"slices"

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
	sumSize      int      // bytes in a sum of (x, y) or (y, z)
	stride, rowX reg.Register
	along        reg.Register // a line for each x so far
}

func newTripletLoops(f floats, a gotypes.Component, inputs, sums []string, sumSize int) *tripletLoops {
	t := &tripletLoops{floats: f, a: a, inputs: inputs, sums: sums, group: tripletRows, sumSize: sumSize, stride: f.load(a.Field("Triplets"), "Edge")}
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
		t.eachOfGroup(t.inputs, 0, t.size, func(row, spare operand.Mem) { t.VMOVUPS(t.loadVec(row), spare) })
		t.eachOfGroup(t.sums, len(t.inputs), t.size, func(_, spare operand.Mem) { t.VMOVUPS(t.zero(), spare) })
		t.rowX, t.along = t.number(0), t.number(0)
		t.repeat(t.load(t.a.Field("Triplets"), "NX"), func() {
			for _, field := range slices.Concat(t.inputs, t.sums) {
				t.fetchAlong(t.base(field))
			}
			body()
			t.ADDQ(t.stride, t.rowX)
			t.advance(t.along, lineBytes)
		})
		t.eachOfGroup(t.sums, len(t.inputs), t.sumSize, t.addToRow)
	}
}

// fetchAlong prefetches one more line from an address for each x. For a matrix [y][z] that
// brings in the sums of this call and the rows of the next, which would else come from memory.
func (t *tripletLoops) fetchAlong(base reg.Register) {
	if t.first == 0 {
		t.PREFETCHT1(at(base, 0).Idx(t.along, 1))
	}
}

// addToRow adds a vector in Spare to its sums.
func (t *tripletLoops) addToRow(row, spare operand.Mem) {
	if t.sumSize == t.size {
		v := t.loadVec(row)
		t.add(spare, v, v)
		t.VMOVUPS(v, row)
		return
	}
	for half := range 2 {
		v, to := t.vec(), row.Offset(half*t.bytes)
		t.VCVTPS2PD(spare.Offset(half*t.bytes/2), v)
		t.VADDPD(to, v, v)
		t.VMOVUPS(v, to)
	}
}

// eachOfGroup gives body every vector of the group's rows in some matrices, whose entries
// have the given size, and its place in Spare.
func (t *tripletLoops) eachOfGroup(fields []string, first, size int, body func(row, spare operand.Mem)) {
	scale := uint8(size / t.size)
	for i, field := range fields {
		base, start := t.base(field), t.GP64()
		t.IMUL3Q(operand.U32(t.first), t.stride, start)
		t.eachZ([]reg.Register{start}, func(ofY func(matrix, j int) operand.Mem) {
			row := t.copyOf(start)
			for j := range t.group {
				body(at(base, 0).Idx(row, scale), ofY(first+i, j))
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

// pairs returns a function that addresses the entry (x, y) of a matrix, for the group's j-th y.
// It prefetches the row's next line, since the hardware does not follow a column.
func (t *tripletLoops) pairs(field string, size int) func(j int) operand.Mem {
	row := at(t.base(field), 0).Idx(t.rowX, uint8(size/t.size))
	if t.first == 0 {
		t.PREFETCHT1(row.Offset(lineBytes))
	}
	return func(j int) operand.Mem { return row.Offset((t.first + j) * size) }
}

// ofPairs returns a function that gives the entry (x, y) of a matrix in every lane.
// AVX-512 keeps the group's in registers.
func (t *tripletLoops) ofPairs(field string) func(j int) op {
	pair := t.pairs(field, t.size)
	fetch := func(j int) op { return t.broadcast(pair(j)) }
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

// addSums adds the lanes of each of the group's sums to its entry (x, y).
func (t *tripletLoops) addSums(sums []reg.VecVirtual, field string) {
	pair, together := t.pairs(field, t.sumSize), min(t.group, 16/t.size)
	for j := 0; j < t.group; j += together {
		v := t.totals(sums[j:][:together])
		switch old := t.vec().AsX(); {
		case t.sumSize == 8:
			t.addWide(v, together, pair(j))
		case together == 4:
			t.VADDPS(pair(j), v.AsX(), v.AsX())
			t.VMOVUPS(v.AsX(), pair(j))
		default:
			t.VMOVQ(pair(j), old)
			t.VADDPS(old, v.AsX(), v.AsX())
			t.VMOVQ(v.AsX(), pair(j))
		}
	}
}

// tripletFocus, with p = d[x,y], q = d[x,z] and r = d[y,z]:
//
//	Out[x,y] += [p < min(q, r)]    Out[x,z] += [q < min(p, r)]    Out[y,z] += [r < min(p, q)]
func tripletFocus(f floats) {
	a := f.begin("TripletFocus"+f.suffix(), f.of("TripletFocus"), "is kernel.TripletFocusGo.")
	t, one := newTripletLoops(f, a, []string{"YZ"}, []string{"OutYZ"}, f.size), f.constant("one", 1)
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
	name := map[bool]string{false: "TripletHalves", true: "TripletStrict"}[strict]
	args := f.begin(name+f.suffix(), f.of("TripletCohesion"), fmt.Sprintf("is kernel.TripletCohesionGo for Strict = %v.", strict))
	t := newTripletLoops(f, args, []string{"YZ", "WYZ"}, []string{"CYZ", "CZY"}, 8)
	share, add, addTo := func(mask) op { return nil },
		func(m mask, _, w, sum op) { f.addIf(m, w, sum) }, func(m mask, _, w op, sum operand.Mem) { f.addToIf(m, w, sum) }
	if !strict {
		share, add, addTo = f.shares(), f.addProductIf, f.addProductToIf
	}
	t.eachX(func() {
		for i := range 2 {
			t.fetchAlong(f.Load(args.Field("Ahead").Index(i), f.GP64()))
		}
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
