//go:build unix

package numa

import "golang.org/x/sys/unix"

// reserve maps fresh pages. Memory from Go's heap may have been touched, and so
// placed, already. Without MAP_NORESERVE a hopeless size is refused here rather
// than killed later.
func reserve(bytes int) (b []byte, release func(), err error) {
	b, err = unix.Mmap(-1, 0, bytes, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil, nil, err
	}
	// Should unmapping fail, the pages leak and a caller could do no better.
	return b, func() { _ = unix.Munmap(b) }, nil
}
