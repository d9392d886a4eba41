//go:build !unix

package whole

import (
	"io/fs"
	"os"
)

func copyOwner(*os.File, fs.FileInfo) {}

// isFull adds nothing here: the system's own message says that the disk is full.
func isFull(error) bool { return false }
