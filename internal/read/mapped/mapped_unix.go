//go:build unix

package mapped

import (
	"os"

	"golang.org/x/sys/unix"
)

// Map maps the first size bytes of f. The mapping outlives f.
func Map(f *os.File, size int) (*File, error) {
	data, err := unix.Mmap(int(f.Fd()), 0, size, unix.PROT_READ, unix.MAP_SHARED)
	if err != nil {
		return nil, err
	}
	return &File{Bytes: data}, nil
}

// Evict drops the pages from the resident set. They come back when they are read.
func (f *File) Evict() error {
	if f == nil || f.Bytes == nil {
		return nil
	}
	return unix.Madvise(f.Bytes, unix.MADV_DONTNEED)
}

// Close ends the mapping.
func (f *File) Close() error {
	if f == nil || f.Bytes == nil {
		return nil
	}
	data := f.Bytes
	f.Bytes = nil
	return unix.Munmap(data)
}
