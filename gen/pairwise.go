package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These are kernel.PairEdge and kernel.PairStrip.
var pairEdge, pairStrip = constant("PairEdge"), constant("PairStrip")

func init() {
	families = append(families, family{"pairwise", both, func(g *generator) {
		g.eachFloat(func(f floats) {
			for _, symmetric := range []bool{true, false} {
				pairFocus(f, symmetric)
				pairCohesion(f, symmetric)
			}
			drain(f)
		})
	}})
}

func pairName(stem string, f floats, symmetric bool) string {
	if symmetric {
		return stem + f.suffix()
	}
	return stem + "Asymmetric" + f.suffix()
}

// pairFocus keeps the counts and radii of rows x cols vectors of pairs in registers, and streams z:
//
//	Outside[x,y] += [d[z,x] > d[y,x]] [d[z,y] > d[x,y]]
func pairFocus(f floats, symmetric bool) {
	a := f.begin(pairName("PairFocus", f, symmetric), f.of("PairFocus"), "is kernel.PairFocusGo.")
	rows, cols := 4, 2
	if f.isa == avx2 {
		rows = 2
		if !symmetric {
			cols = 1
		}
	}
	rowBytes := pairEdge * f.size
	start, count, finish := f.counters()
	column := f.number(0)
	f.times(pairEdge/(cols*f.lanes()), func() {
		x, toX, toY, outside := f.pointer(a, "X"), f.pointer(a, "ToX"), f.pointer(a, "ToY"), f.pointer(a, "Outside")
		for _, p := range []reg.Register{toX, toY, outside} {
			f.ADDQ(column, p)
		}
		f.repeat(f.quotient(f.load(a, "NX"), rows), func() {
			tile := func(base reg.Register) [][]reg.VecVirtual {
				return grid(rows, cols, func(i, j int) reg.VecVirtual { return f.loadVec(at(base, i*rowBytes+j*f.bytes)) })
			}
			counts, radiusX := grid(rows, cols, func(int, int) op { return start() }), tile(toX)
			radiusY := radiusX
			if !symmetric {
				radiusY = tile(toY)
			}
			px, py := f.copyOf(x), f.pointer(a, "Y")
			f.ADDQ(column, py)
			f.repeat(f.load(a, "NZ"), func() {
				zy := list(cols, func(j int) op { return f.loadVec(at(py, j*f.bytes)) })
				for i := range rows {
					zx := f.broadcast(at(px, i*f.size))
					for j := range cols {
						var out mask
						if symmetric {
							out = f.compare(f.min(zx, zy[j]), greater, radiusX[i][j])
						} else {
							out = f.compareIn(f.compare(zx, greater, radiusX[i][j]), zy[j], greater, radiusY[i][j])
						}
						count(out, counts[i][j])
					}
				}
				f.advance(px, rowBytes)
				f.advance(py, rowBytes)
			})
			for i := range rows {
				for j := range cols {
					finish(counts[i][j], at(outside, i*rowBytes+j*f.bytes))
				}
			}
			f.advance(x, rows*f.size)
			for _, p := range []reg.Register{toX, toY, outside} {
				f.advance(p, rows*rowBytes)
			}
		})
		f.advance(column, cols*f.bytes)
	})
	f.end()
}

// pairCohesion keeps d[z,x] and C[x,z] for rows points x and cols vectors of z in registers,
// and streams y. With s = 1/2 if d[z,x] = d[z,y] and else 1, for z in U(x,y):
//
//	C[x,z] += s W[x,y] [d[z,x] <= d[z,y]]
//	C[y,z] += s W[x,y] [d[z,y] <= d[z,x]]
func pairCohesion(f floats, symmetric bool) {
	a := f.begin(pairName("PairCohesion", f, symmetric), f.of("PairCohesion"), "is kernel.PairCohesionGo.")
	rows, cols := 4, 2
	if f.isa == avx2 {
		cols = 1
	}
	stripBytes, rowBytes := pairStrip*f.size, pairEdge*f.size
	share, ahead := sharer(f), f.load(a, "Ahead")
	column := f.number(0)
	f.times(pairStrip/(cols*f.lanes()), func() {
		point, pair := f.copyOf(column), f.number(0) // byte offsets of x in X and in W
		f.repeat(f.quotient(f.load(a, "NX"), rows), func() {
			tile := func(base reg.Register) [][]reg.VecVirtual {
				return grid(rows, cols, func(i, j int) reg.VecVirtual { return f.loadVec(at(base, i*stripBytes+j*f.bytes)) })
			}
			zx, cx := tile(f.pointerAt(a, "X", point)), tile(f.pointerAt(a, "CX", point))
			py, pcy := f.pointerAt(a, "Y", column), f.pointerAt(a, "CY", column)
			toX, toY, w := f.pointerAt(a, "ToX", pair), f.pointerAt(a, "ToY", pair), f.pointerAt(a, "W", pair)
			y := f.number(0)
			ofPair := func(base reg.Register, i int) reg.VecVirtual {
				return f.broadcast(at(base, i*rowBytes).Idx(y, uint8(f.size)))
			}
			f.repeat(f.load(a, "NY"), func() {
				f.PREFETCHT1(at(ahead, 0))
				f.advance(ahead, 8*rows*cols*f.lanes()/pairEdge)
				zy := list(cols, func(j int) op { return f.loadVec(at(py, j*f.bytes)) })
				cy := list(cols, func(j int) op { return f.loadVec(at(pcy, j*f.bytes)) })
				for i := range rows {
					radiusX := ofPair(toX, i)
					in := list(cols, func(j int) mask {
						if symmetric {
							return f.compare(f.min(zx[i][j], zy[j]), lessOrEqual, radiusX)
						}
						return f.either(f.compare(zx[i][j], lessOrEqual, radiusX), f.compare(zy[j], lessOrEqual, ofPair(toY, i)))
					})
					weight := ofPair(w, i)
					for j := range cols {
						share(in[j], zx[i][j], zy[j], weight, cx[i][j], cy[j])
					}
				}
				for j := range cols {
					f.VMOVUPS(cy[j], at(pcy, j*f.bytes))
				}
				f.advance(py, stripBytes)
				f.advance(pcy, stripBytes)
				f.INCQ(y)
			})
			pcx := f.pointerAt(a, "CX", point)
			for i := range rows {
				for j := range cols {
					f.VMOVUPS(cx[i][j], at(pcx, i*stripBytes+j*f.bytes))
				}
			}
			f.advance(point, rows*stripBytes)
			f.advance(pair, rows*rowBytes)
		})
		f.advance(column, cols*f.bytes)
	})
	f.end()
}

// sharer returns a function that, in the lanes of a mask, gives a weight to the nearer side.
func sharer(f floats) func(in mask, zx, zy, weight, cx, cy op) {
	if f.isa == avx512 {
		share := f.shares()
		return func(in mask, zx, zy, weight, cx, cy op) {
			s := share(f.compare(zx, equal, zy))
			f.addProductIf(f.compareIn(in, zx, lessOrEqual, zy), s, weight, cx)
			f.addProductIf(f.compareIn(in, zy, lessOrEqual, zx), s, weight, cy)
		}
	}
	// Where each mask costs an instruction, it is cheaper to work out x's share, and then y's from it.
	half, one := f.constant("half", 0.5), f.constant("one", 1)
	return func(in mask, zx, zy, weight, cx, cy op) {
		w, s := f.and(in, weight), f.and(f.compare(zx, lessOrEqual, zy), half)
		f.add(f.and(f.compare(zy, greater, zx), half), s, s)
		pick(f, f.VFMADD231PS, f.VFMADD231PD)(s, w, cx)
		pick(f, f.VSUBPS, f.VSUBPD)(one, s, s)
		pick(f, f.VFNMADD231PS, f.VFNMADD231PD)(s, w, cy)
	}
}

// drain is To += From; From = 0, sixteen numbers at a time.
func drain(f floats) {
	a := f.begin("Drain"+f.suffix(), f.of("Drain"), "is kernel.DrainGo.")
	from, to, zero := f.pointer(a, "From"), f.pointer(a, "To"), f.zero()
	f.repeat(f.quotient(f.length(a, "From"), 16), func() {
		for i := 0; i < 16; i += f.bytes / 8 {
			v := f.vec()
			pick(f, f.VCVTPS2PD, func(o ...operand.Op) { f.VMOVUPS(o...) })(at(from, i*f.size), v)
			f.VADDPD(at(to, 8*i), v, v)
			f.VMOVUPS(v, at(to, 8*i))
		}
		for i := 0; i < 16*f.size; i += f.bytes {
			f.VMOVUPS(zero, at(from, i))
		}
		f.advance(from, 16*f.size)
		f.advance(to, 16*8)
	})
	f.end()
}
