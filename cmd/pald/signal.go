package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// interruption is the cause of a context that a signal ended.
type interruption struct{ signal syscall.Signal }

func (i interruption) Error() string { return i.signal.String() }

// Unwrap is for those who ask a context for its cause, and expect its error.
func (interruption) Unwrap() error { return context.Canceled }

// cleanUpTime is how long a signal waits for a command that is blocked, on a full pipe or inside MPI.
const cleanUpTime = 2 * time.Second

// catchSignals returns a context that ends when the process is asked to. Later signals do not cut
// the cleaning up short, since a closing terminal sends two, and so does timeout(1).
func catchSignals() context.Context {
	// With SIGPIPE caught, a closed pipe is an error from Write, which run can tell from others.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	caught := make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // by nohup, or for a script's background job
			signal.Notify(caught, s)
		}
	}
	ctx, cancel := context.WithCancelCause(context.Background())
	go func() {
		i := interruption{(<-caught).(syscall.Signal)}
		cancel(i)
		time.Sleep(cleanUpTime)
		i.die()
	}()
	return ctx
}

// exit ends the process with a code or, if a signal was caught, by that signal:
// a shell takes any exit code to mean that Ctrl-C was dealt with, and goes on with its loop.
func exit(ctx context.Context, code int) {
	if i, ok := errors.AsType[interruption](context.Cause(ctx)); ok {
		i.die()
	}
	os.Exit(code)
}

// die falls back on the code that a shell would show, for Windows and for a container's first process, which cannot kill themselves so.
func (i interruption) die() {
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Pid != 1 {
		signal.Reset(i.signal)
		if self.Signal(i.signal) == nil {
			time.Sleep(time.Second) // another thread may be the one to get it
		}
	}
	os.Exit(128 + int(i.signal))
}
