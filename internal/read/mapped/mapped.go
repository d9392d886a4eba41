// Package mapped maps a file into memory, read-only.
package mapped

import (
	"runtime/debug"

	"github.com/fastpald/fastpald/internal/read/fault"
)

// Resident is about how much of a file is read between two evictions, when it is copied.
const Resident = 2 << 20

// File is the contents of a file. Its methods do nothing on nil.
type File struct{ Bytes []byte }

// Guard runs read, and returns an error instead of crashing if the file has shrunk under it.
// That covers only the calling goroutine.
func (f *File) Guard(read func() error) (err error) {
	if f == nil {
		return read()
	}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		r := recover()
		if _, faulted := r.(interface{ Addr() uintptr }); faulted {
			err = fault.New(fault.ErrTruncated, "the file shrank, or its disk failed, while it was being read").
				Try("wait until it is written, and run again")
		} else if r != nil {
			panic(r) // a bug, which must not pass for a bad file
		}
	}()
	return read()
}
