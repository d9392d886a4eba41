package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"time"

	"github.com/fastpald/fastpald/internal/sched/process"
	"github.com/fastpald/fastpald/pald"
)

// team is the processes that mpirun or srun started together.
type team interface {
	process.Comm
	openShared(path string) (sharedFile, error)
	Finish() error
	// Exit and Abort do not return.
	Exit(code int)
	Abort(code int)
}

type sharedFile interface {
	pald.Storage
	io.Closer
}

// teamKey finds the team in a command's context.
type teamKey struct{}

// errDone ends a command early, and well: after a dry run, or in a process whose part is over.
var errDone = errors.New("done")

// runInTeam runs a command in one process of a team. Only the first speaks, unless another
// fails by itself: a fault in the input is found by all, and should be reported once.
func runInTeam(ctx context.Context, t team, stdout, stderr io.Writer, run func(stdout, stderr io.Writer) int) int {
	var held bytes.Buffer
	out, messages := stdout, stderr
	if t.Rank() != 0 {
		out, messages = io.Discard, &held
	}
	code := run(out, messages)
	if code == 0 {
		err := t.Finish()
		if err == nil {
			t.Exit(0)
		}
		say(messages, "pald: %v", err)
		code = exitFailure
	}
	if t.Rank() != 0 {
		// They take turns, each long enough for the one before to have ended the job.
		if !outlasts(ctx, time.Duration(min(1+2*t.Rank(), 30))*time.Second) {
			return code
		}
		say(stderr, "rank %d: %s", t.Rank(), bytes.TrimSpace(held.Bytes()))
	}
	t.Abort(code)
	return code
}

// share gives every process the first one's text.
func share(t team, text string) (string, error) {
	const longest = 4096
	buffer := make([]byte, longest)
	copy(buffer, text)
	err := t.Broadcast(buffer, 0)
	return string(bytes.TrimRight(buffer, "\x00")), err
}
