//go:build unix

// Package guard gives tests slices that lie against an unmapped page, so that a kernel
// which reads or writes one byte too far faults.
package guard

import (
	"os"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Slice returns n zero elements that end at a guard page if atEnd is set, and else start at one.
func Slice[T any](t testing.TB, n int, atEnd bool) []T {
	t.Helper()
	page := os.Getpagesize()
	bytes := n * int(unsafe.Sizeof(*new(T)))
	inner := (bytes/page + 1) * page
	all, err := unix.Mmap(-1, 0, inner+2*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = unix.Munmap(all) })
	if err := unix.Mprotect(all[page:page+inner], unix.PROT_READ|unix.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	start := page
	if atEnd {
		start += inner - bytes
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&all[start])), n)
}
