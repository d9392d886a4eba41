package affinity

import (
	"io/fs"

	"golang.org/x/sys/unix"
)

// coreLock is a descriptor that holds an exclusive flock. Such a lock needs no
// write access, creates no file, and ends with its process however that dies.
type coreLock int

// tryLock never waits. The error wraps EWOULDBLOCK if another holds the lock.
func tryLock(dir string) (coreLock, error) {
	fd, err := unix.Open(dir, unix.O_RDONLY|unix.O_DIRECTORY|unix.O_CLOEXEC, 0)
	if err != nil {
		return -1, &fs.PathError{Op: "open", Path: dir, Err: err}
	}
	if err := unix.Flock(fd, unix.LOCK_EX|unix.LOCK_NB); err != nil {
		_ = unix.Close(fd)
		return -1, &fs.PathError{Op: "flock", Path: dir, Err: err}
	}
	return coreLock(fd), nil
}

func (l coreLock) unlock() {
	// Closing alone would leave the lock with any child forked meanwhile.
	_ = unix.Flock(int(l), unix.LOCK_UN)
	_ = unix.Close(int(l))
}
