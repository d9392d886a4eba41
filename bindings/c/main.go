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
	if o.checkpoint != nil {
		options = append(options, pald.WithCheckpoint(C.GoString(o.checkpoint)))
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

// within is an option that has one computation report only up to a share of the call's progress.
func (k call) within(share float64) pald.Option {
	return pald.WithProgress(func(p pald.Progress) { k.report(pald.Progress{Pass: p.Pass, Done: share * p.Done}) })
}

// index counts as the caller does, and leaves -1 to mean none.
func (k call) index(i int) int {
	if i < 0 {
		return i
	}
	return i + int(k.c.options.index_base)
}

// indexes returns so many of the caller's numbers, each of one of n things, counted from 0.
func (k call) indexes(given *C.int64_t, name string, count C.int64_t, n int) ([]int, error) {
	if count < 1 {
		return nil, badArgument("%s has %d entries; pass at least one", name, count)
	}
	numbers, err := buffer[int64](unsafe.Pointer(given), name, int64(count))
	indexes, base := make([]int, len(numbers)), int64(k.c.options.index_base)
	for i, number := range numbers {
		if number < base || number-base >= int64(n) {
			return nil, badArgument("%s[%d] is %d; use %d to %d", name, i, number, base, k.index(n-1))
		}
		indexes[i] = int(number - base)
	}
	return indexes, err
}
