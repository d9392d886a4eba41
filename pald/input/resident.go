package input

import (
	"bytes"
	"slices"

	"github.com/fastpald/fastpald/internal/read/mapped"
	"github.com/fastpald/fastpald/pald"
)

// evict drops what has been read of a mapped file, which counts as the process's while it is resident.
func (l *loader) evict() {
	if l.memory != nil {
		_ = l.mapping.Evict() // at worst the pages stay
	}
}

// mappedBytes is what becomes resident if all of the array is read at once.
func (l *loader) mappedBytes() int64 {
	if !l.inMapping {
		return 0
	}
	return int64(len(l.mapping.Bytes))
}

func (l *loader) hasUnreachable(flat []byte) bool {
	for part := range slices.Chunk(flat, mapped.Resident) {
		if bytes.IndexByte(part, pald.Unreachable) >= 0 {
			return true
		}
		l.evict()
	}
	return false
}
