package matrix

import (
	"slices"
	"unsafe"
)

// Overlaps reports whether writing to dst would change src, as far as its layout shows.
func Overlaps[T Float](src Source, dst []T) bool {
	switch src := src.(type) {
	case Dense[T]:
		for i := range src.N {
			if overlap(src.Data[i*src.Stride:][:src.N], dst) {
				return true
			}
		}
	case Condensed[T]:
		return overlap(src.Data, dst)
	case Rows[T]:
		return slices.ContainsFunc(src, func(row []T) bool { return overlap(row, dst) })
	}
	return false
}

func overlap[T any](a, b []T) bool {
	address := func(p *T) uintptr { return uintptr(unsafe.Pointer(p)) }
	return len(a) > 0 && len(b) > 0 && address(&a[0]) <= address(&b[len(b)-1]) && address(&b[0]) <= address(&a[len(a)-1])
}
