//go:build unix

package main

// #include "call.h"
import "C"

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"unsafe"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
	"github.com/fastpald/fastpald/pald/graph"
)

// failure is an error in the terms of pald.h. Python and R replace the fields that it names, as
// options.approximate, options.list_size, options.checkpoint, points.pca and points.scale, with their own arguments.
type failure struct {
	status  C.int
	message string
}

func (f *failure) Error() string { return f.message }

func badArgument(format string, args ...any) error {
	return &failure{C.PALD_BAD_ARGUMENT, fmt.Sprintf(format, args...)}
}

func errorOfPanic(recovered any) error {
	if _, fault := recovered.(interface{ Addr() uintptr }); fault {
		return pald.ErrUnreadable
	}
	return fmt.Errorf("%v", recovered)
}

// fail fills in the caller's pald_error.
func (k call) fail(err error) C.int {
	f := k.locate(err)
	if f == nil {
		f = k.classify(err)
	}
	message := f.message
	for _, goPackage := range []string{"pald", "distance", "graph", "plot", "report", "output"} {
		message = strings.TrimPrefix(message, goPackage+": ")
	}
	putText(k.c.error.message[:], message)
	return f.status
}

// putText writes as much of the text as fits, and a NUL.
func putText(to []C.char, text string) {
	room := unsafe.Slice((*byte)(unsafe.Pointer(&to[0])), len(to))
	room[copy(room, strings.ToValidUTF8(text[:min(len(text), len(room)-1)], ""))] = 0
}

// refused returns what a function of call.h found wrong.
func (k call) refused() error { return badArgument("%s", C.GoString(&k.c.error.message[0])) }

// locate restates an error that names an entry, counting as the caller does. For others it returns nil.
func (k call) locate(err error) *failure {
	var row, col int
	var message string
	if e, ok := errors.AsType[*pald.CellError](err); ok {
		row, col = k.index(e.Row), k.index(e.Col)
		message = (&pald.CellError{Row: row, Col: col, Value: e.Value, Err: e.Err}).Error()
	} else if e, ok := errors.AsType[*distance.PointError](err); ok {
		row, col = k.index(e.Point), k.index(e.Coordinate)
		message = (&distance.PointError{Point: row, Coordinate: col, Other: -1, Value: e.Value, Err: e.Err}).Error()
	} else if e, ok := errors.AsType[*graph.EdgeError](err); ok {
		row, col = k.index(e.Index), -1
		message = (&graph.EdgeError{Index: row, Edge: graph.Edge{From: k.index(e.Edge.From), To: k.index(e.Edge.To), Length: e.Edge.Length}, Err: e.Err}).Error()
	} else if e, ok := errors.AsType[*pald.AsymmetryError](err); ok {
		row, col = k.index(e.Row), k.index(e.Col)
		way := "or drop require_symmetry"
		if k.c.options.approximate != 0 {
			way = "or drop options.approximate, which needs symmetric distances"
		} else if k.c.job == C.JOB_MODEL {
			way = "as new points can be placed only among symmetric distances"
		}
		message = fmt.Sprintf("%v: entries [%d, %d] and [%d, %d] differ; make them equal, %s", pald.ErrAsymmetric, row, col, col, row, way)
	} else {
		return nil
	}
	k.c.error.row, k.c.error.col = C.int64_t(row), C.int64_t(col)
	return &failure{C.PALD_BAD_INPUT, message}
}

func (k call) classify(err error) *failure {
	if f, ok := errors.AsType[*failure](err); ok {
		return f
	}
	// Its own message recommends functions that only Go has.
	if e, ok := errors.AsType[*pald.MemoryError](err); ok {
		return &failure{C.PALD_NO_MEMORY, fmt.Sprintf("not enough memory: the call needs %d bytes and may have %d; raise the memory limit, free some memory, %s", e.Need, e.Limit, k.leanerWays())}
	}
	switch {
	case errors.Is(err, context.Canceled):
		return &failure{C.PALD_CANCELLED, "cancelled by the progress callback"}
	case errors.Is(err, pald.ErrOption):
		return &failure{C.PALD_BAD_ARGUMENT, err.Error()}
	case errors.Is(err, pald.ErrModel):
		return &failure{C.PALD_BAD_INPUT, err.Error()}
	case errors.Is(err, pald.ErrMemory):
		return &failure{C.PALD_NO_MEMORY, err.Error()}
	case errors.Is(err, pald.ErrUnavailable):
		return &failure{C.PALD_UNAVAILABLE, err.Error()}
	case errors.Is(err, pald.ErrCheckpoint), errors.As(err, new(*fs.PathError)), errors.As(err, new(*os.LinkError)):
		return &failure{C.PALD_BAD_FILE, err.Error()}
	case errors.Is(err, pald.ErrUnreadable):
		return &failure{C.PALD_UNREADABLE, "a buffer could not be read or written; check its size, and that no mapped file shrank"}
	}
	return &failure{C.PALD_INTERNAL, "a bug in libpald, please report it: " + err.Error()}
}
