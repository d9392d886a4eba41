package rank

import (
	"math/bits"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
)

// networkUpTo is the longest row for the sorting network. Its items have 31 bits for a prefix
// and a point, so in longer rows too many keys share a prefix.
const networkUpTo = 1 << 13

// network sorts a row's prefixes on the vector kernels.
type network struct {
	kernels *kernel.Set
	items   []uint32 // and then the greatest item, to a whole number of blocks
	shift   int      // the bits of a point
	args    kernel.Prefixes
}

func newNetwork(kernels *kernel.Set, n int) *network {
	s := &network{kernels: kernels, shift: bits.Len(uint(n - 1))}
	s.items = make([]uint32, (n+kernel.SortBlock-1)&^(kernel.SortBlock-1))
	for i := n; i < len(s.items); i++ {
		s.items[i] = kernel.SortGreatest
	}
	return s
}

func sortByNetwork[K key](s *network, keys []K, infinity K) []uint32 {
	least, width := likelyRange(keys, infinity)
	items, a := s.items[:len(keys)], &s.args
	narrow := matrix.Reinterpret[uint32](keys)
	if len(narrow) > len(keys) {
		drop := uint(max(bits.Len64(width)-30, 0)) % 64
		for i, k := range keys {
			items[i] = uint32(min(max(uint64(unsigned(k)), least)-least, width) >> drop)
		}
		narrow, least, width = items, 0, width>>drop
	}
	width = min(width, 1<<31-1)
	// The prefixes stop well short of the greatest item, whatever the rounding.
	prefixes := (kernel.SortGreatest - 4*kernel.SortLeast) >> s.shift
	*a = kernel.Prefixes{Least: uint32(least), Width: uint32(width), Scale: float32(prefixes) / float32(width), Shift: s.shift}
	whole := len(keys) &^ (kernel.PrefixGroup - 1)
	a.Keys, a.Items, a.First = narrow[:whole], items[:whole], kernel.SortLeast
	if whole > 0 {
		s.kernels.Prefixes(a)
	}
	a.Keys, a.Items, a.First = narrow[whole:], items[whole:], kernel.SortLeast+uint32(whole)
	kernel.PrefixesGo(a)
	s.kernels.Sort(kernel.Sort{Items: s.items})
	return items
}
