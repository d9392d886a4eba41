//go:build unix

package main

// #include "call.h"
import "C"

import (
	"runtime"
	"runtime/debug"
	"strings"
	"unsafe"

	"github.com/fastpald/fastpald/internal/sched/fanout"
	"github.com/fastpald/fastpald/pald/distance"
)

// batchWork is the coordinates that a thread compares between two chances to cancel.
const batchWork = 1 << 24

type rowFiller interface {
	FillRow(i, j int, dst []float64)
}

// distances fills the caller's triangle in place, where distance.Compute would hold a second one.
func (k call) distances() error {
	points, err := k.points()
	if err != nil {
		return err
	}
	n := points.N
	out, err := output[float64](k.c.out, "distances", n*(n-1)/2, extentOf(points.Data))
	if err != nil {
		return err
	}
	options, err := k.measuring(k.c.metric)
	if err != nil {
		return err
	}
	d, err := distance.OnDemand(points, options)
	if err != nil {
		return err
	}
	threads := runtime.GOMAXPROCS(0)
	if options.Threads > 0 {
		threads = min(threads, options.Threads)
	}
	rowStart := func(i int) int { return i * (2*n - i - 1) / 2 }
	// Rounding a distance costs about as much as 64 coordinates.
	batch := threads * max(1, batchWork/n/(points.Dim+64))
	progress := k.reporter("distances")
	for first := 0; first < n-1 && progress.update(float64(rowStart(first))/float64(len(out))); first += batch {
		err := fanout.Run(k.ctx, threads, min(batch, n-1-first), func() func(int) error {
			debug.SetPanicOnFault(true)
			return func(task int) error {
				i := first + task
				d.(rowFiller).FillRow(i, i+1, out[rowStart(i):rowStart(i+1)])
				return nil
			}
		})
		if err != nil {
			return err
		}
	}
	progress.update(1)
	return k.ctx.Err()
}

func (k call) points() (distance.Points, error) {
	n, dim := k.c.n, k.c.dim
	if err := checkShape(n, dim); err != nil {
		return distance.Points{}, err
	}
	data, err := buffer[float64](unsafe.Pointer(k.c.points), "points", int64(n*dim))
	return distance.Points{Data: data, N: int(n), Dim: int(dim)}, err
}

func (k call) metrics() error {
	var names []string
	for _, metric := range append(distance.Metrics(), distance.Haversine) {
		names = append(names, metric.String())
	}
	list := strings.Join(names, " ") + "\x00"
	if k.c.out == nil || k.c.bytes < C.size_t(len(list)) {
		return badArgument("names is NULL, or bytes is %d; pass a buffer of at least %d", k.c.bytes, len(list))
	}
	copy(unsafe.Slice((*byte)(k.c.out), len(list)), list)
	return nil
}
