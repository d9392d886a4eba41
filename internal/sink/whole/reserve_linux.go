package whole

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// reserve allocates the file's blocks. Only a lack of space is an error: a file system that
// cannot reserve can still be written to.
func reserve(file *os.File, size int64) error {
	raw, err := file.SyscallConn()
	if err != nil {
		return err
	}
	var refusal error = unix.EINTR
	for err == nil && errors.Is(refusal, unix.EINTR) {
		err = raw.Control(func(fd uintptr) { refusal = unix.Fallocate(int(fd), 0, 0, size) })
	}
	if isFull(refusal) {
		return refusal
	}
	return err
}
