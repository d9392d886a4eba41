//go:build mpi

package mpi

/*
#include <stdlib.h>
#include "library.h"

static MPI_Comm world, machine;

// join gives this package communicators of its own, on which errors are returned.
static int join(int *process, int *size, int *neighbor, int *neighbors) {
	int status;
	if ((status = MPI_Comm_dup(MPI_COMM_WORLD, &world))) return status;
	MPI_Comm_set_errhandler(world, MPI_ERRORS_RETURN);
	MPI_Comm_rank(world, process);
	MPI_Comm_size(world, size);
	if ((status = MPI_Comm_split_type(world, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine))) return status;
	MPI_Comm_rank(machine, neighbor);
	return MPI_Comm_size(machine, neighbors);
}

static int gather_on_machine(void *mine, void *all, int count) { return MPI_Allgather(mine, count, MPI_BYTE, all, count, MPI_BYTE, machine); }

// A count below 0 means that the message in that direction is over.
static int exchange(void *send, int send_count, int to, void *receive, int receive_count, int from) {
	return MPI_Sendrecv(send, send_count < 0 ? 0 : send_count, MPI_BYTE, send_count < 0 ? MPI_PROC_NULL : to, 0,
		receive, receive_count < 0 ? 0 : receive_count, MPI_BYTE, receive_count < 0 ? MPI_PROC_NULL : from, 0, world, MPI_STATUS_IGNORE);
}

static int broadcast(void *data, int count, int from) { return MPI_Bcast(data, count, MPI_BYTE, from, world); }
static int barrier(void) { return MPI_Barrier(world); }
static int release(void) {
	int status = MPI_Comm_free(&machine);
	return status ? status : MPI_Comm_free(&world);
}
static void abort_job(int code) { MPI_Abort(MPI_COMM_WORLD, code); }
static int open_file(char *path, MPI_File *file) { return MPI_File_open(world, path, MPI_MODE_RDWR, MPI_INFO_NULL, file); }
*/
import "C"

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"sync"
	"unsafe"

	"github.com/fastpald/fastpald/internal/affinity"
)

// World is all processes of the job. A program has one, and makes one call with it at a time.
type World struct {
	process, size, neighbors int
	// finalize is nil if the program initialized MPI itself.
	finalize func() C.int
	// mu serializes the calls to MPI, which workers make too when they write.
	mu sync.Mutex
}

// piece is the most bytes in one call, since MPI counts in 32 bits.
var piece = 1 << 30

// mostCPUs is the most that Linux can be built for.
const mostCPUs = 8192

// join finds this process's place in the job, and its share of the machine.
func (w *World) join() error {
	var process, size, neighbor, neighbors C.int
	if err := check("starting", C.join(&process, &size, &neighbor, &neighbors)); err != nil {
		return err
	}
	w.process, w.size, w.neighbors = int(process), int(size), int(neighbors)

	mine, masks := make([]byte, mostCPUs/8), make([]byte, w.neighbors*mostCPUs/8)
	for _, id := range affinity.Allowed() {
		mine[id/8] |= 1 << (id % 8)
	}
	if err := check("starting", C.gather_on_machine(address(mine), address(masks), C.int(len(mine)))); err != nil {
		return err
	}
	allowed := make([][]int, w.neighbors)
	for bit := range 8 * len(masks) {
		if masks[bit/8]>>(bit%8)&1 != 0 {
			allowed[bit/mostCPUs] = append(allowed[bit/mostCPUs], bit%mostCPUs)
		}
	}
	affinity.Share(allowed, int(neighbor))
	return nil
}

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

func (w *World) open(path, name string, file *C.MPI_File) error {
	text := append([]byte(name), 0)
	return w.call("opening "+path, func() C.int { return C.open_file((*C.char)(address(text)), file) })
}

// Finish waits for all processes, and finalizes MPI if Start initialized it. Any goroutine may call it.
// The World is then of no more use.
func (w *World) Finish() error {
	if err := cmp.Or(w.barrier(), w.call("finishing", func() C.int { return C.release() })); err != nil || w.finalize == nil {
		return err
	}
	return w.call("finishing", w.finalize)
}

// Exit ends this process after Finish, as a C program would. From 4.2 on, MPICH takes leave of its launcher
// in an exit handler, which Go's own ways out skip, and the launcher then kills the processes that remain.
func (w *World) Exit(code int) { C.exit(C.int(code)) }

// Abort ends every process of the job with an exit code. It does not return.
func (w *World) Abort(code int) {
	C.abort_job(C.int(code))
	os.Exit(code)
}
