package rank

import (
	"cmp"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
)

// Rows with few distinct values need no sort. Each way here gives up, early on, on any other row,
// and takes only rows with more than n/4 pairs of equal distances.

// rankSmallIntegers lets hop counts and the like be their own ranks.
func rankSmallIntegers[T matrix.Float, C kernel.Code](row []T, positions []int32, dst []C) (e Extent, ok bool) {
	limit := T(min(len(row)/4, 64))
	positions = positions[:len(row)]
	greatest, infinite := int32(0), false
	for point, d := range row {
		whole := int32(d)
		switch {
		case d < limit && T(whole) == d:
			dst[positions[point]], greatest = C(whole), max(greatest, whole)
		case float64(d) > math.MaxFloat64:
			dst[positions[point]], infinite = ^C(0), true
		default:
			return e, false
		}
	}
	return Extent{uint32(greatest), infinite}, true
}

const (
	maxLevels = 128
	slotBits  = 10
)

// levels is a hash table of the distinct keys of a row.
type levels struct {
	keys  [1 << slotBits]uint64 // each plus 1, so that 0 is a free slot
	ranks [1 << slotBits]uint32
	used  []uint16
	slots []uint16 // by point
}

func rankByLevels[K key, C kernel.Code](l *levels, keys []K, infinity K, positions []int32, dst []C) (e Extent, ok bool) {
	for _, slot := range l.used {
		l.keys[slot] = 0
	}
	l.used, l.slots = l.used[:0], slices.Grow(l.slots[:0], len(keys))[:len(keys)]
	limit, slots := min(maxLevels, len(keys)/8), l.slots[:len(keys)]
	for point, k := range keys {
		stored := uint64(unsigned(k)) + 1
		slot := (stored ^ stored>>32) * 0x9e3779b97f4a7c15 >> (64 - slotBits)
		for ; l.keys[slot] != stored; slot = (slot + 1) % (1 << slotBits) {
			if l.keys[slot] == 0 {
				if len(l.used) >= limit {
					return e, false
				}
				l.keys[slot], l.used = stored, append(l.used, uint16(slot))
				break
			}
		}
		slots[point] = uint16(slot)
	}
	slices.SortFunc(l.used, func(a, b uint16) int { return cmp.Compare(l.keys[a], l.keys[b]) })
	for rank, slot := range l.used {
		if l.keys[slot] == uint64(infinity)+1 {
			l.ranks[slot], e.infinite = math.MaxUint32, true
		} else {
			l.ranks[slot], e.finite = uint32(rank), uint32(rank)
		}
	}
	for point, position := range positions[:len(slots)] {
		dst[position] = C(l.ranks[slots[point]%(1<<slotBits)])
	}
	return e, true
}
