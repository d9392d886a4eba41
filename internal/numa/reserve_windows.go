package numa

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

// reserve commits fresh pages. Unlike Go's heap, it survives a refusal.
func reserve(bytes int) (b []byte, release func(), err error) {
	base, err := windows.VirtualAlloc(0, uintptr(bytes), windows.MEM_RESERVE|windows.MEM_COMMIT, windows.PAGE_READWRITE)
	if err != nil {
		return nil, nil, err
	}
	// The address is outside Go's heap, so it was safe to hold as an integer.
	first := *(**byte)(unsafe.Pointer(&base))
	return unsafe.Slice(first, bytes), func() { _ = windows.VirtualFree(base, 0, windows.MEM_RELEASE) }, nil
}
