package kernel

import "slices"

const (
	// SortBlock is what the number of items to sort is a multiple of.
	SortBlock = 128
	// SortLeast and SortGreatest bound the items. As float32 they are normal numbers, whose
	// minimum and maximum more ports can take than those of integers.
	SortLeast, SortGreatest = 0x00800000, 0x7f7fffff
	// PrefixGroup is what the number of keys for Prefixes is a multiple of.
	PrefixGroup = 16
)

// Prefixes makes an item of each key: roughly where in a range it lies, above its index.
type Prefixes struct {
	Keys  []uint32 // their top bit is ignored
	Items []uint32 `kernel:"out"`
	// Keys outside the range, from Least to Least+Width, count as its ends. Both are below 2^31.
	Least, Width uint32
	Scale        float32 // from the range to prefixes
	Shift        int     // the bits of an index
	First        uint32  // the index of the first key, plus SortLeast
}

// PrefixesGo takes any number of keys. A greater key never gets a lesser prefix.
func PrefixesGo(a *Prefixes) {
	for i, k := range a.Keys {
		offset := min(max(k<<1>>1, a.Least)-a.Least, a.Width)
		a.Items[i] = uint32(float32(offset)*a.Scale)<<a.Shift + a.First + uint32(i)
	}
}

// Sort puts items in ascending order.
type Sort struct {
	Items []uint32 `kernel:"out"`
}

// SortGo is what the sorting networks do.
func SortGo(a Sort) { slices.Sort(a.Items) }
