//go:build mpi

package mpi

/*
#include "library.h"

static int transfer(MPI_File file, int write, MPI_Offset at, void *data, int count, int *moved) {
	MPI_Status result;
	int status = write ? MPI_File_write_at(file, at, data, count, MPI_BYTE, &result) : MPI_File_read_at(file, at, data, count, MPI_BYTE, &result);
	return status ? status : MPI_Get_count(&result, MPI_BYTE, moved);
}
*/
import "C"

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
)

// File is a file that all processes write their parts of, through MPI-IO. It is a [pald.Storage].
type File struct {
	world  *World
	path   string
	handle C.MPI_File
	alias  *os.File // if not nil, MPI knows the file by this descriptor
}

// OpenFile opens an existing file for reading and writing. All processes must call it, with one path.
func (w *World) OpenFile(path string) (*File, error) {
	var handle C.MPI_File
	name, alias := withoutColon(path)
	if err := w.open(path, name, &handle); err != nil {
		_ = alias.Close()
		return nil, fmt.Errorf("%w; the file must be on a file system that all processes share", err)
	}
	return &File{w, path, handle, alias}, nil
}

// withoutColon returns another name for a file whose path has a colon, since ROMIO takes all before that
// for the kind of file system, as in "ufs:". The name lasts while the alias is open. Any other path stays as it is.
func withoutColon(path string) (name string, alias *os.File) {
	if strings.Contains(path, ":") {
		if alias, err := os.OpenFile(path, os.O_RDWR, 0); err == nil {
			return fmt.Sprintf("/dev/fd/%d", alias.Fd()), alias
		}
	}
	return path, nil
}

// ReadAt implements [io.ReaderAt].
func (f *File) ReadAt(p []byte, offset int64) (int, error) {
	return f.transfer("reading ", 0, p, offset, io.EOF)
}

// WriteAt implements [io.WriterAt].
func (f *File) WriteAt(p []byte, offset int64) (int, error) {
	return f.transfer("writing ", 1, p, offset, fmt.Errorf("%s: %w; is the disk full?", f.path, io.ErrShortWrite))
}

func (f *File) transfer(doing string, write C.int, p []byte, offset int64, short error) (done int, err error) {
	for part := range slices.Chunk(p, piece) {
		var moved C.int
		at := C.MPI_Offset(offset + int64(done))
		err := f.world.call(doing+f.path, func() C.int { return C.transfer(f.handle, write, at, address(part), C.int(len(part)), &moved) })
		done += int(moved)
		if err != nil {
			return done, err
		}
		if int(moved) != len(part) {
			return done, short
		}
	}
	return done, nil
}

// Close returns once every process has closed the file, and so has written all of its part.
func (f *File) Close() error {
	defer func() { _ = f.alias.Close() }() // nothing was written through it
	handle := f.handle
	if err := f.world.call("closing "+f.path, func() C.int { return C.MPI_File_close(&handle) }); err != nil {
		return err
	}
	return f.world.barrier()
}
