//go:build !unix || aix

package unfinished

import (
	"errors"
	"os"
	"runtime"
)

func hold(*os.File) bool { return true }

// breakLock counts on Windows to refuse the removal of an open file. Elsewhere nothing tells who is alive.
func breakLock(path string) error {
	if runtime.GOOS != "windows" {
		return errors.ErrUnsupported
	}
	return os.Remove(path)
}
