package rank

import (
	"cmp"
	"slices"
)

const (
	maxLevels = 512
	slotBits  = 12
)

// levels is a hash table of the distinct keys of a row.
type levels struct {
	keys  [1 << slotBits]uint64 // each plus 1, so that 0 is a free slot
	ranks [1 << slotBits]uint32
	used  []uint16
	slots []uint16 // by position
}

// rankByLevels ranks a row with few distinct values without sorting it. It gives up, early on,
// on any other row. A row that it takes has more than n/4 tied pairs.
func rankByLevels[C code](l *levels, keys []uint64, dst []C) (e extent, ok bool) {
	for _, slot := range l.used {
		l.keys[slot] = 0
	}
	l.used, l.slots = l.used[:0], slices.Grow(l.slots[:0], len(keys))[:len(keys)]
	limit := min(maxLevels, len(keys)/8)
	for position, key := range keys {
		slot := uint16((key ^ key>>32) * 0x9e3779b97f4a7c15 >> (64 - slotBits))
		for ; l.keys[slot%(1<<slotBits)] != key+1; slot = (slot + 1) % (1 << slotBits) {
			if l.keys[slot] == 0 {
				// A row whose first 128 values nearly all differ will not end under the limit.
				if len(l.used) >= limit || (len(l.used) == 126 && position < 128) {
					return e, false
				}
				l.keys[slot], l.used = key+1, append(l.used, slot)
				break
			}
		}
		l.slots[position] = slot
	}
	slices.SortFunc(l.used, func(a, b uint16) int { return cmp.Compare(l.keys[a], l.keys[b]) })
	for rank, slot := range l.used {
		if l.keys[slot] == infinity+1 {
			l.ranks[slot], e.infinite = uint32(^C(0)), true
		} else {
			l.ranks[slot], e.finite = uint32(rank), uint32(rank)
		}
	}
	for position, slot := range l.slots {
		dst[position] = C(l.ranks[slot%(1<<slotBits)])
	}
	return e, true
}
