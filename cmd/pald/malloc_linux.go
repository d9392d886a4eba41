//go:build cgo

package main

import (
	"os"

	"golang.org/x/sys/unix"
)

// With cgo, glibc reserves 64 MiB of addresses for each of Go's threads, which put next to nothing there. Under ulimit -v,
// as batch systems set it, a few threads would leave no room for the input, or for the next thread. glibc reads
// the variable that stops it only at a program's start, so the command starts again.
func init() {
	const arenas = "MALLOC_ARENA_MAX"
	var limit unix.Rlimit
	if _, set := os.LookupEnv(arenas); set || unix.Getrlimit(unix.RLIMIT_AS, &limit) != nil || limit.Cur == unix.RLIM_INFINITY {
		return
	}
	if self, err := os.Executable(); err == nil {
		_ = unix.Exec(self, os.Args, append(os.Environ(), arenas+"=1")) // if that fails, this start serves
	}
}
