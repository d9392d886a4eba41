package rank

import "math/bits"

// radix sorts on two digits. An item is high<<48 | low<<32 | point, where the two
// digits, the prefix, say roughly where in the row's range a key lies.
type radix struct {
	items, spare []uint64
	counts       [2][1 << 13]uint32
}

// counts is a digit's counters. Their number is part of the type so that shifts are by constants.
type counts interface {
	[1 << 8]uint32 | [1 << 10]uint32 | [1 << 11]uint32 | [1 << 13]uint32
}

// sortByRadix takes digits wide enough that about one key in a hundred shares its prefix.
func sortByRadix[K key](s *radix, keys []K, infinity K) []uint64 {
	low, high := s.counts[0][:], s.counts[1][:]
	switch n := len(keys); {
	case n <= 1<<9:
		sortBy(s, (*[1 << 8]uint32)(low), (*[1 << 8]uint32)(high), keys, infinity)
	case n <= 1<<12:
		sortBy(s, (*[1 << 10]uint32)(low), (*[1 << 10]uint32)(high), keys, infinity)
	case n <= 1<<15:
		sortBy(s, (*[1 << 11]uint32)(low), (*[1 << 11]uint32)(high), keys, infinity)
	default:
		sortBy(s, (*[1 << 13]uint32)(low), (*[1 << 13]uint32)(high), keys, infinity)
	}
	return s.items
}

// likelyRange returns the range of a sample of the keys, widened by a quarter on either side.
// The few keys outside it share the first and the last prefix.
func likelyRange[K key](keys []K, infinity K) (least, width uint64) {
	lo, hi := infinity, K(0)
	for i := 0; i < len(keys); i += len(keys)/128 | 1 {
		if k := unsigned(keys[i]); k != 0 && k != infinity {
			lo, hi = min(lo, k), max(hi, k)
		}
	}
	lo = min(lo, hi)
	margin := uint64(hi-lo)/4 + 1
	least = uint64(lo) - min(margin, uint64(lo))
	return least, uint64(hi) + margin - least
}

func sortBy[A counts, K key](s *radix, low, high *A, keys []K, infinity K) {
	var zero A
	*low, *high = zero, zero
	least, width := likelyRange(keys, infinity)
	// The prefix is (key-least) / width of the way through all prefixes.
	prefixes := uint64(len(zero) * len(zero))
	scale, _ := bits.Div64(prefixes-1, 0, max(width, prefixes))
	countPrefixes(s.items, low, high, keys, least, width, scale)
	var nextLow, nextHigh uint32
	for i := range len(zero) {
		(*low)[i], nextLow = nextLow, nextLow+(*low)[i]
		(*high)[i], nextHigh = nextHigh, nextHigh+(*high)[i]
	}
	spare := s.spare
	for _, item := range s.items {
		at := &(*low)[item>>32%uint64(len(zero))]
		spare[*at], *at = item, *at+1
	}
	items := s.items
	for _, item := range spare {
		at := &(*high)[item>>48%uint64(len(zero))]
		items[*at], *at = item, *at+1
	}
}

//go:noinline
func countPrefixes[A counts, K key](items []uint64, low, high *A, keys []K, least, width, scale uint64) {
	size := uint64(len(*low))
	items = items[:len(keys)]
	for point, k := range keys {
		offset := uint64(unsigned(k)) - least
		if offset > width { // rare, and so a branch is cheaper than two conditional moves
			offset = width
			if uint64(unsigned(k)) < least {
				offset = 0
			}
		}
		prefix, _ := bits.Mul64(offset, scale)
		l, h := prefix%size, prefix/size%size
		(*low)[l]++
		(*high)[h]++
		items[point] = h<<48 | l<<32 | uint64(point)
	}
}
