package rank

import (
	"cmp"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
)

// ranker is one worker's buffers.
type ranker struct {
	src       matrix.Source
	positions []int32
	row32     []float32
	row64     []float64
	network   *network // or else
	radix     *radix
	levels    levels
	equals    draft
}

func newRanker(kernels *kernel.Set, src matrix.Source, o order.Order, pairs int) *ranker {
	n := src.Len()
	r := &ranker{src: src, positions: o.Positions(), equals: draft{most: pairs}}
	if kernels.Sort != nil && n <= networkUpTo {
		r.network = newNetwork(kernels, n)
	} else {
		r.radix = &radix{items: make([]uint64, n), spare: make([]uint64, n)}
	}
	if src.Elem() == matrix.Float64 {
		r.row64 = make([]float64, n)
	} else {
		r.row32 = make([]float32, n)
	}
	return r
}

// key is the bits of a distance. Without the sign, which only -0 has, they sort as it does.
type key interface{ uint32 | uint64 }

func unsigned[K key](k K) K { return k << 1 >> 1 }

func rankRow[C kernel.Code](r *ranker, point int, dst []C) Extent {
	if r.row64 != nil {
		row := r.src.Row64(point, 0, r.row64)
		return rankKeys(r, row, matrix.Reinterpret[uint64](row), math.Float64bits(math.Inf(1)), dst)
	}
	row := r.src.Row32(point, 0, r.row32)
	return rankKeys(r, row, matrix.Reinterpret[uint32](row), math.Float32bits(float32(math.Inf(1))), dst)
}

func rankKeys[T matrix.Float, K key, C kernel.Code](r *ranker, row []T, keys []K, infinity K, dst []C) Extent {
	e, ok := rankSmallIntegers(row, r.positions, dst)
	if !ok {
		e, ok = rankByLevels(&r.levels, keys, infinity, r.positions, dst)
	}
	r.equals.Many = ok
	if ok {
		return e
	}
	if r.network != nil {
		return assign(sortByNetwork(r.network, keys, infinity), 1<<r.network.shift-1, keys, infinity, r.positions, dst, &r.equals)
	}
	return assign(sortByRadix(r.radix, keys, infinity), math.MaxUint32, keys, infinity, r.positions, dst, &r.equals)
}

// assign numbers the sorted items, first finishing the sort where some share a prefix.
// An item has its point in the bits of mask, and its prefix above them.
func assign[I, K key, C kernel.Code](items []I, mask I, keys []K, infinity K, positions []int32, dst []C, equals *draft) Extent {
	keyOf := func(item I) K { return unsigned(keys[item&mask]) }
	clear(dst) // brings the row into the cache in order, before the scattered stores
	next := 0
	for rest := items; len(rest) > 0; {
		var done int
		if equals.Many {
			done, next = numberInOrder(rest, mask, keys, infinity, positions, dst, next)
		} else {
			done = numberAlone(rest, mask, positions, dst, next)
			next += done
		}
		rest = rest[done:]
		shared := 1
		for shared < len(rest) && rest[0]^rest[shared] <= mask {
			shared++
		}
		run := rest[:shared]
		rest = rest[shared:]
		if shared == 2 && keyOf(run[0]) > keyOf(run[1]) {
			run[0], run[1] = run[1], run[0]
		} else if shared > 2 {
			slices.SortFunc(run, func(a, b I) int { return cmp.Compare(keyOf(a), keyOf(b)) })
		}
		for len(run) > 0 {
			k, equal, rank := keyOf(run[0]), 1, ^C(0)
			for equal < len(run) && keyOf(run[equal]) == k {
				equal++
			}
			if k != infinity {
				rank, next = C(next), next+1
			}
			for _, item := range run[:equal] {
				dst[positions[item&mask]] = rank
			}
			if equal > 1 {
				addEquals(equals, run[:equal], mask, positions, k == 0)
			}
			run = run[equal:]
		}
	}
	return Extent{uint32(next - 1), keyOf(items[len(items)-1]) == infinity}
}

// numberAlone numbers items until one shares its prefix, or is the last, which may be +Inf.
//
//go:noinline
func numberAlone[I key, C kernel.Code](items []I, mask I, positions []int32, dst []C, first int) int {
	item := items[0]
	for i, following := range items[1:] {
		if item^following <= mask {
			return i
		}
		dst[positions[item&mask]], item = C(first+i), following
	}
	return len(items) - 1
}

// numberInOrder numbers items, equal or not, without a branch on which they are. It stops at the first
// of the items that share a prefix with one that is out of order, is +Inf, or is the last.
//
//go:noinline
func numberInOrder[I, K key, C kernel.Code](items []I, mask I, keys []K, infinity K, positions []int32, dst []C, first int) (done, next int) {
	previous, rank := unsigned(keys[items[0]&mask]), first
	for ; done < len(items)-1; done++ {
		point := items[done] & mask
		k := unsigned(keys[point])
		if k < previous || k == infinity {
			break
		}
		if k != previous {
			rank++
		}
		dst[positions[point]], previous = C(rank), k
	}
	for done > 0 && items[done-1]^items[done] <= mask {
		done--
	}
	if done == 0 {
		return 0, first
	}
	return done, int(dst[positions[items[done-1]&mask]]) + 1
}
