//go:build mpi

package mpi

/*
#cgo pkg-config: mpi-c
#include <mpi.h>

static MPI_Comm world;

// start gives this package a communicator of its own, on which errors are returned.
static int start(int *owned, int *serialized, int *process, int *size, int *neighbors) {
	int running, level, status;
	MPI_Comm machine;
	if ((status = MPI_Initialized(&running))) return status;
	*owned = !running;
	if ((status = running ? MPI_Query_thread(&level) : MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &level))) return status;
	*serialized = level >= MPI_THREAD_SERIALIZED;
	if ((status = MPI_Comm_dup(MPI_COMM_WORLD, &world))) return status;
	MPI_Comm_set_errhandler(world, MPI_ERRORS_RETURN);
	MPI_Comm_rank(world, process);
	MPI_Comm_size(world, size);
	if ((status = MPI_Comm_split_type(world, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine))) return status;
	MPI_Comm_size(machine, neighbors);
	return MPI_Comm_free(&machine);
}

// A count below 0 means that the message in that direction is over.
static int exchange(void *send, int send_count, int to, void *receive, int receive_count, int from) {
	return MPI_Sendrecv(send, send_count < 0 ? 0 : send_count, MPI_BYTE, send_count < 0 ? MPI_PROC_NULL : to, 0,
		receive, receive_count < 0 ? 0 : receive_count, MPI_BYTE, receive_count < 0 ? MPI_PROC_NULL : from, 0, world, MPI_STATUS_IGNORE);
}

static int broadcast(void *data, int count, int from) { return MPI_Bcast(data, count, MPI_BYTE, from, world); }
static int barrier(void) { return MPI_Barrier(world); }
static int release(void) { return MPI_Comm_free(&world); }
static void abort_job(int code) { MPI_Abort(MPI_COMM_WORLD, code); }
static int open_file(char *path, MPI_File *file) { return MPI_File_open(world, path, MPI_MODE_RDWR, MPI_INFO_NULL, file); }
*/
import "C"

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"unsafe"
)

// World is all processes of the job. A program has one, and makes one call with it at a time.
type World struct {
	process, size, neighbors int
	owned                    bool
	// mu serializes the calls to MPI, which workers make too when they write.
	mu sync.Mutex
}

// piece is the most bytes in one call, since MPI counts in 32 bits.
var piece = 1 << 30

// Start initializes MPI, unless the program has, with at least MPI_THREAD_SERIALIZED.
// Every call returns the same World.
func Start() (*World, error) { return start() }

var start = sync.OnceValues(func() (*World, error) {
	var owned, serialized, process, size, neighbors C.int
	if err := check("starting", C.start(&owned, &serialized, &process, &size, &neighbors)); err != nil {
		return nil, err
	}
	if serialized == 0 {
		return nil, errors.New("mpi: the library does not allow calls from several threads; initialize it with MPI_THREAD_SERIALIZED or more")
	}
	return &World{process: int(process), size: int(size), neighbors: int(neighbors), owned: owned != 0}, nil
})

func check(doing string, status C.int) error {
	if status == C.MPI_SUCCESS {
		return nil
	}
	var text [C.MPI_MAX_ERROR_STRING]C.char
	var length C.int
	C.MPI_Error_string(status, &text[0], &length)
	return fmt.Errorf("mpi: %s: %s", doing, C.GoStringN(&text[0], length))
}

func (w *World) call(doing string, call func() C.int) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	return check(doing, call())
}

// Rank returns this process's number, from 0.
func (w *World) Rank() int { return w.process }

// Size returns the number of processes.
func (w *World) Size() int { return w.size }

// Neighbors returns the number of processes on this machine.
func (w *World) Neighbors() int { return w.neighbors }

func address(data []byte) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(data)) }

// Exchange sends to one process while it receives from another. Either may be of any length,
// which both ends must know.
func (w *World) Exchange(send []byte, to int, receive []byte, from int) error {
	next := func(data *[]byte) (unsafe.Pointer, C.int) {
		if len(*data) == 0 {
			return nil, -1
		}
		first := (*data)[:min(len(*data), piece)]
		*data = (*data)[len(first):]
		return address(first), C.int(len(first))
	}
	for len(send)+len(receive) > 0 {
		out, outCount := next(&send)
		in, inCount := next(&receive)
		if err := w.call("exchanging", func() C.int { return C.exchange(out, outCount, C.int(to), in, inCount, C.int(from)) }); err != nil {
			return err
		}
	}
	return nil
}

// Broadcast copies data from one process to all others.
func (w *World) Broadcast(data []byte, from int) error {
	for part := range slices.Chunk(data, piece) {
		if err := w.call("broadcasting", func() C.int { return C.broadcast(address(part), C.int(len(part)), C.int(from)) }); err != nil {
			return err
		}
	}
	return nil
}

func (w *World) barrier() error { return w.call("waiting", func() C.int { return C.barrier() }) }

func (w *World) open(path string, file *C.MPI_File) error {
	name := append([]byte(path), 0)
	return w.call("opening "+path, func() C.int { return C.open_file((*C.char)(address(name)), file) })
}

// Finish waits for all processes, and finalizes MPI if Start initialized it. The World is then of no more use.
func (w *World) Finish() error {
	if err := errors.Join(w.barrier(), w.call("finishing", func() C.int { return C.release() })); err != nil || !w.owned {
		return err
	}
	return w.call("finishing", func() C.int { return C.MPI_Finalize() })
}

// Abort ends every process of the job with an exit code. It does not return.
func (w *World) Abort(code int) {
	C.abort_job(C.int(code))
	os.Exit(code)
}
