//go:build unix

package main

// #include "call.h"
import "C"

import (
	"os/signal"
	"syscall"
)

func init() {
	// Go would otherwise end the process if a picture goes to a standard output that nobody reads.
	signal.Ignore(syscall.SIGPIPE)
	C.restore_host()
}
