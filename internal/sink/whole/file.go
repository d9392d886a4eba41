// Package whole writes a file that appears under its name only when it is complete.
package whole

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"
)

// File is output.File, which has the contract.
type File struct {
	file   *os.File
	path   string // as the caller gave it
	target string // where the temporary file goes; empty when writing in place
	shared bool   // file is the process's standard output or error, and stays open
	// release removes what is left of the temporary file.
	release func()

	mu     sync.Mutex
	failed error // the first write that went wrong
	done   bool
}

// InPlace reports that the target is a device, a pipe or an open descriptor, such as /dev/stdout.
// What is written then arrives at once, and only Write can be relied on.
func (f *File) InPlace() bool { return f.target == "" }

// Temporary returns the name that the file has until Commit, for another process that writes part of it.
func (f *File) Temporary() string { return f.file.Name() }

// Write appends p.
func (f *File) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	return n, f.note(err)
}

// WriteAt writes p at an offset, without moving the place where Write appends.
func (f *File) WriteAt(p []byte, offset int64) (int, error) {
	n, err := f.file.WriteAt(p, offset)
	return n, f.note(err)
}

// ReadAt reads back what was written. It returns io.EOF at the end.
func (f *File) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.file.ReadAt(p, offset)
	if errors.As(err, new(*fs.PathError)) {
		err = fileError("read", f.path, err)
	}
	return n, err
}

// Truncate sets the size of the file. On Linux it also reserves the space, so that a disk that is
// too full shows now, and not after the work. In place it does nothing.
func (f *File) Truncate(size int64) error {
	if f.InPlace() {
		return nil
	}
	if err := f.file.Truncate(size); err != nil {
		return f.note(err)
	}
	return f.note(reserve(f.file, size))
}

// Commit closes the file and gives it its name. If that fails, or any write did, it does as Abort
// and returns the error. It does not wait for the disk, so it guards against a program that fails
// or is killed, but not against a power cut.
func (f *File) Commit() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.done {
		return fileError("write", f.path, fs.ErrClosed)
	}
	// A network file system may report a full disk only on closing.
	err := fileError("write", f.path, f.close())
	if f.failed != nil {
		err = f.failed
	}
	if f.InPlace() {
		return err
	}
	if err == nil {
		err = fileError("replace", f.path, os.Rename(f.file.Name(), f.target))
	}
	f.release()
	return err
}

// Abort closes and removes the temporary file. After Commit or Abort it does nothing, so it can be deferred.
func (f *File) Abort() {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.done {
		return
	}
	if !f.InPlace() {
		f.release()
	}
	_ = f.close() // the caller is already on its way out with a better error
}

func (f *File) close() error {
	f.done = true
	if f.shared {
		return nil
	}
	return f.file.Close()
}

// note remembers a failed write, so that Commit cannot publish a file with a hole in it.
func (f *File) note(err error) error {
	if err == nil {
		return nil
	}
	err = fileError("write", f.path, err)
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.failed == nil {
		f.failed = err
	}
	return err
}

// fileError names the caller's path in place of the temporary one, and adds the way out.
func fileError(verb, path string, err error) error {
	if err == nil {
		return nil
	}
	if errors.As(err, new(*fs.PathError)) || errors.As(err, new(*os.LinkError)) {
		err = errors.Unwrap(err)
	}
	advice := ""
	switch {
	case isFull(err):
		advice = "; free some space, or write to another disk"
	case errors.Is(err, fs.ErrNotExist):
		advice = "; create its folder first"
	case errors.Is(err, fs.ErrPermission):
		advice = "; both the file and its folder must be writable"
	}
	return fmt.Errorf("output: %w%s", &fs.PathError{Op: verb, Path: path, Err: err}, advice)
}
