//go:build unix

package main

// #include "call.h"
import "C"

import (
	"fmt"
	"syscall"
	"unsafe"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
)

// denseTable views the caller's table, and says where it lies. If that is to be scaled, or is not rows of
// doubles, it makes a copy, off Go's heap, until free is called.
func denseTable[T pald.Float](k call, t *C.pald_points) (points distance.Points, held extent, free func(), err error) {
	data, err := buffer[T](t.data, "points.data", int64(t.n*t.dim))
	if err != nil {
		return points, held, nil, err
	}
	points, free = distance.Points{N: int(t.n), Dim: int(t.dim)}, func() {}
	points.Data, _ = any(data).([]float64)
	if byColumn := t.layout == C.PALD_COLUMN_MAJOR; byColumn || points.Data == nil || t.scale != 0 {
		room, err := syscall.Mmap(-1, 0, 8*len(data), syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
		if err != nil {
			return points, held, nil, fmt.Errorf("%w: no room for the %d coordinates as rows of doubles (%w); free some memory, or use fewer", pald.ErrMemory, len(data), err)
		}
		points.Data, free = unsafe.Slice((*float64)(unsafe.Pointer(&room[0])), len(data)), func() { _ = syscall.Munmap(room) }
		if err := fillRows(k, points, data, byColumn); err != nil {
			free()
			return points, held, nil, err
		}
	}
	return points, extentOf(data), free, nil
}

// fillRows copies a band of points at a time, so that their rows stay in cache while columns are read.
func fillRows[T pald.Float](k call, to distance.Points, from []T, byColumn bool) error {
	const band = 16
	pointStep, coordinateStep := to.Dim, 1
	if byColumn {
		pointStep, coordinateStep = 1, to.N
	}
	for first := 0; first < to.N && k.ctx.Err() == nil; first += band {
		for j := range to.Dim {
			for i := first; i < min(first+band, to.N); i++ {
				to.Data[i*to.Dim+j] = float64(from[i*pointStep+j*coordinateStep])
			}
		}
	}
	return k.ctx.Err()
}
