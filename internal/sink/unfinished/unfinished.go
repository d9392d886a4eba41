// Package unfinished makes the files that are written under another name until they are whole,
// and removes those that a killed process left.
//
// A process shows that it is alive by a lock, which the system drops however it ends. The lock is
// on an empty file beside the data, which is there before the data and goes after it. On the data
// itself it would block the locks that MPI-IO takes over NFS, and all other writers over SMB.
package unfinished

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const lockSuffix = ".lock"

// File is an unfinished file. End with Release.
type File struct {
	*os.File
	lock *os.File
}

// Create makes a file whose path is prefix, some random letters, and suffix.
func Create(prefix, suffix string, mode fs.FileMode) (*File, error) {
	for {
		path := prefix + rand.Text()[:12] + suffix
		lock, err := os.OpenFile(path+lockSuffix, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return nil, err
		}
		if !hold(lock) { // a Sweep found it in the moment before
			_ = lock.Close()
			continue
		}
		f := &File{lock: lock}
		if f.File, err = os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, mode); err != nil {
			f.unlock()
			return nil, err
		}
		return f, nil
	}
}

// Release closes the file and removes it, unless it has been renamed. What it fails to remove is left to Sweep.
func (f *File) Release() {
	// Closing may wait for the disk, which a process that is told to end cannot. Windows needs it first.
	err := os.Remove(f.Name())
	_ = f.Close()
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		_ = os.Remove(f.Name())
	}
	f.unlock()
}

func (f *File) unlock() {
	_ = f.lock.Close()
	_ = os.Remove(f.lock.Name())
}

// Sweep removes the unfinished files that match a pattern and that no process holds, as far as it may.
// The folder is empty or ends with a separator.
func Sweep(folder string, patterns ...string) {
	dir, err := os.Open(folder + ".")
	if err != nil {
		return
	}
	defer func() { _ = dir.Close() }() // it was only read
	for err == nil {
		var names []string
		names, err = dir.Readdirnames(1024)
		for _, name := range names {
			name = strings.TrimSuffix(name, lockSuffix)
			for _, pattern := range patterns {
				if ours, _ := filepath.Match(pattern, name); ours {
					removeIfLeft(folder + name)
				}
			}
		}
	}
}

func removeIfLeft(path string) {
	if err := breakLock(path + lockSuffix); err == nil || errors.Is(err, fs.ErrNotExist) {
		_ = os.Remove(path)
	}
}
