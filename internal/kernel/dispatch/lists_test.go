package dispatch_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/fastpald/fastpald/internal/kernel"
)

func lanes[T float32 | uint32](m maker, n, limit int) [][kernel.Queries]T {
	return filled(m, n, func() (l [kernel.Queries]T) {
		for q := range l {
			l[q] = T(m.r.IntN(limit))
		}
		return l
	})
}

func testScans[T kernel.Float](t *testing.T, set *kernel.Set) {
	for op, run := range kernel.ScansOf[T](set) {
		want := func(a *kernel.Scan[T]) { kernel.ScanGo(kernel.DistanceOp(op), a) }
		agree(t, fmt.Sprintf("Scan %T op=%d", T(0), op), run, want, func(m maker) *kernel.Scan[T] {
			dim, count := 1+m.r.IntN(20), kernel.ScanGroup*(1+m.r.IntN(3))
			a := &kernel.Scan[T]{Dim: dim, Panel: small[T](m, dim*kernel.Queries, 9), Points: small[T](m, 11*dim, 9)}
			for k := range a.Points {
				a.Points[k] -= 4
			}
			a.Rows, a.Sums = small[uint32](m, count+kernel.ScanGroup, 11), lanes[float32](m, count, 3)
			return a
		})
	}
}

func testSearch(t *testing.T, set *kernel.Set) {
	testScans[float32](t, set)
	testScans[float64](t, set)
	agree(t, "SparseScan", set.SparseScan, kernel.SparseScanGo, func(m maker) *kernel.SparseScan {
		count := m.r.IntN(4) * 3
		a := &kernel.SparseScan{Panel: lanes[float32](m, 5, 9), Slots: small[uint32](m, 20, 5), Sums: &lanes[float32](m, 1, 9)[0]}
		a.Panel[0], a.Columns, a.Values = kernel.Lanes{}, small[uint32](m, count, 20), small[float32](m, count, 9)
		return a
	})
	agree(t, "Below", set.Below, kernel.BelowGo, func(m maker) *kernel.Below {
		count := 1 + m.r.IntN(9)
		a := &kernel.Below{Keys: lanes[uint32](m, count, 5), Limits: &lanes[uint32](m, 1, 5)[0], Masks: small[uint32](m, count, 9)}
		a.Limits[m.r.IntN(kernel.Queries)] = math.MaxInt32
		return a
	})
}

// sortedKeys makes a list of some keys, which ends with the greatest.
func sortedKeys(m maker, keys []uint32) {
	for i := len(keys) - 1 - m.r.IntN(kernel.BallGroup); i < len(keys); i++ {
		keys[i] = math.MaxInt32
	}
	slices.Sort(keys)
}

func testLists(t *testing.T, set *kernel.Set) {
	const members, keys = 40, 30
	agree(t, "BallSum", set.BallSum, kernel.BallSumGo, func(m maker) *kernel.BallSum {
		count := kernel.BallGroup * (1 + m.r.IntN(5))
		a := &kernel.BallSum{Weights: small[uint32](m, members, 999), Members: small[uint32](m, count, members), Keys: small[uint32](m, count, keys)}
		a.Limit, a.Ahead, a.Count = uint32(m.r.IntN(keys+2)), 1<<20, -1
		sortedKeys(m, a.Keys)
		return a
	})
	agree(t, "Beside", set.Beside, kernel.BesideGo, func(m maker) *kernel.Beside {
		const slots, lists, length = 9, 4, 3 * kernel.BallGroup
		a := &kernel.Beside{Table: vectors(m, slots), Sums: vectors(m, slots), Slots: small[uint32](m, members, slots), Mask: -uint32(m.r.IntN(2))}
		a.Weights, a.Members, a.Keys = small[uint32](m, members, 999), small[uint32](m, lists*length, members), small[uint32](m, lists*length, keys)
		for slot := range a.Table {
			for x := range a.Table[slot] {
				a.Table[slot][x] = math.MaxInt32
				if slot > 0 && m.r.IntN(4) > 0 {
					a.Table[slot][x] = uint32(m.r.IntN(keys))
				}
			}
		}
		for list := range slices.Chunk(a.Keys, length) {
			sortedKeys(m, list)
		}
		a.Balls = filled(m, 6+kernel.BallsAhead, func() kernel.Ball {
			limit := []uint32{keys / 2, math.MaxInt32}[m.r.IntN(2)]
			return kernel.Ball{Start: length * m.r.IntN(lists), Slot: uint32(1 + m.r.IntN(slots-1)), Least: uint32(4 * m.r.IntN(3)), Limit: limit}
		})
		return a
	})
}
