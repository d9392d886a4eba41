//go:build unix

// Package main is libpald, the C library that pald.h describes. build.sh builds it.
package main

// #include "call.h"
import "C"

import (
	"context"
	"runtime/debug"
	"unsafe"

	"github.com/fastpald/fastpald/pald"
)

func main() {}

// call is one call from C.
type call struct {
	c      *C.call
	ctx    context.Context
	cancel context.CancelFunc
}

// runCall is the only way into Go, so its recover keeps every panic from the caller.
//
//export runCall
func runCall(c *C.call) (status C.int) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	k := call{c, ctx, cancel}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if r := recover(); r != nil {
			status = k.fail(errorOfPanic(r))
		}
	}()
	if err := k.run(); err != nil {
		return k.fail(err)
	}
	return C.PALD_OK
}

func (k call) options() []pald.Option {
	o := &k.c.options
	options := []pald.Option{pald.WithThreads(int(o.threads)), pald.WithMemoryLimit(int64(o.memory_limit))}
	if o.require_symmetry != 0 {
		options = append(options, pald.RequireSymmetry())
	}
	if o.approximate != 0 {
		options = append(options, pald.Approximate(), pald.WithListSize(int(o.list_size)), pald.WithSeed(uint64(o.seed)))
	}
	if o.algorithm != nil {
		options = append(options, pald.WithAlgorithm(pald.Algorithm(C.GoString(o.algorithm))))
	}
	if o.isa != nil {
		options = append(options, pald.WithISA(pald.ISA(C.GoString(o.isa))))
	}
	if o.pinning != nil {
		options = append(options, pald.WithPinning(pald.Pinning(C.GoString(o.pinning))))
	}
	if o.progress != nil {
		options = append(options, pald.WithProgress(k.report))
	}
	return options
}

// report calls the caller's progress callback, until that asks to stop.
func (k call) report(p pald.Progress) {
	if k.c.options.progress == nil || k.ctx.Err() != nil {
		return
	}
	pass := append([]byte(p.Pass), 0)
	if C.report_progress(k.c, (*C.char)(unsafe.Pointer(&pass[0])), C.double(p.Done)) != 0 {
		k.cancel()
	}
}

// index counts as the caller does, and leaves -1 to mean none.
func (k call) index(i int) int {
	if i < 0 {
		return i
	}
	return i + int(k.c.options.index_base)
}
