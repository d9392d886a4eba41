package search

import (
	"math/bits"
	"slices"

	"github.com/fastpald/fastpald/internal/kernel"
)

// An entry is a key above a member.
func entry(key, member uint32) uint64 { return uint64(key)<<32 | uint64(member) }
func keyOf(entry uint64) uint32       { return uint32(entry >> 32) }

// sorter sorts entries by key, and then by member.
type sorter struct {
	network func(kernel.Sort)
	items   []uint32
	spare   []uint64
}

// sort has the network order the leading bits of the keys, which leaves little for an insertion sort to do.
func (s *sorter) sort(entries []uint64) {
	if s.network == nil || len(entries) < 16 {
		slices.Sort(entries)
		return
	}
	least, greatest := ^uint32(0), uint32(1)
	for _, e := range entries {
		least, greatest = min(least, keyOf(e)-1), max(greatest, keyOf(e)) // a query's own 0 would widen the range
	}
	least = min(least, greatest)
	indexBits := bits.Len(uint(len(entries) - 1))
	drop := max(bits.Len32(greatest-least)+indexBits-30, 0)
	s.items = slices.Grow(s.items[:0], len(entries)+kernel.SortBlock)[:(len(entries)+kernel.SortBlock-1)&^(kernel.SortBlock-1)]
	for i, e := range entries {
		s.items[i] = kernel.SortLeast + (max(keyOf(e), least)-least)>>(drop&31)<<(indexBits&31) + uint32(i)
	}
	for i := len(entries); i < len(s.items); i++ {
		s.items[i] = kernel.SortGreatest
	}
	s.network(kernel.Sort{Items: s.items})
	s.spare = append(s.spare[:0], entries...)
	for i, item := range s.items[:len(entries)] {
		e := s.spare[item&(1<<(indexBits&31)-1)]
		for ; i > 0 && entries[i-1] > e; i-- {
			entries[i] = entries[i-1]
		}
		entries[i] = e
	}
}
