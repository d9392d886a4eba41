//go:build unix && !aix

package unfinished

import (
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

func tryLock(f *os.File) error { return unix.Flock(int(f.Fd()), unix.LOCK_EX|unix.LOCK_NB) }

// hold locks a new file, and reports whether it is still the caller's.
// A file system without locks refuses them to breakLock too, so there the file is safe without one.
func hold(lock *os.File) bool {
	if errors.Is(tryLock(lock), unix.EWOULDBLOCK) {
		return false
	}
	_, err := os.Lstat(lock.Name())
	return !errors.Is(err, fs.ErrNotExist)
}

// breakLock removes a lock file, unless it is held.
func breakLock(path string) error {
	lock, err := os.OpenFile(path, os.O_RDWR|unix.O_NOFOLLOW, 0) // NFS locks only what is open for writing
	if err != nil {
		return err
	}
	defer func() { _ = lock.Close() }() // nothing was written
	if err := tryLock(lock); err != nil {
		return err
	}
	return os.Remove(path)
}
