//go:build mpi

package mpi

/*
#cgo linux LDFLAGS: -Wl,--as-needed -lmpi -Wl,--no-as-needed
#include "library.h"

static int initialize(int *owned, int *serialized) {
	int running, level, status;
	if ((status = MPI_Initialized(&running))) return status;
	*owned = !running;
	if ((status = running ? MPI_Query_thread(&level) : MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &level))) return status;
	*serialized = level >= MPI_THREAD_SERIALIZED;
	return MPI_SUCCESS;
}

// finalize refuses the wrong thread, on which a library may hang or crash.
static int finalize(void) {
	int is_main, status;
	if ((status = MPI_Is_thread_main(&is_main))) return status;
	return is_main ? MPI_Finalize() : MPI_ERR_OTHER;
}
*/
import "C"

import (
	"errors"
	"runtime"
	"sync"
)

// Start initializes MPI, unless the program has, with at least MPI_THREAD_SERIALIZED.
// Every call returns the same World.
//
// Processes of one machine divide the CPUs that their affinity masks have in common: Start lowers
// GOMAXPROCS to the size of this one's part, and workers are pinned inside it.
func Start() (*World, error) { return start() }

var start = sync.OnceValues(func() (*World, error) {
	var owned, serialized C.int
	onMain := newThread()
	if err := check("starting", onMain(func() C.int { return C.initialize(&owned, &serialized) })); err != nil {
		return nil, err
	}
	if serialized == 0 {
		return nil, errors.New("mpi: the library does not allow calls from several threads; initialize it with MPI_THREAD_SERIALIZED or more")
	}
	w := new(World)
	if owned != 0 {
		w.finalize = func() C.int { return onMain(func() C.int { return C.finalize() }) }
	}
	if err := w.join(); err != nil {
		return nil, err
	}
	return w, nil
})

// newThread returns a function that makes calls on one thread, which does nothing else.
// MPI must be finalized on the thread that initialized it, and goroutines move between threads.
func newThread() func(call func() C.int) C.int {
	calls, statuses := make(chan func() C.int), make(chan C.int)
	go func() {
		runtime.LockOSThread()
		for call := range calls {
			statuses <- call()
		}
	}()
	return func(call func() C.int) C.int {
		calls <- call
		return <-statuses
	}
}
