//go:build unix

package main

// #include "call.h"
import "C"

import (
	"unsafe"

	"github.com/fastpald/fastpald/internal/approximate"
	"github.com/fastpald/fastpald/pald"
)

func (k call) canEstimate() bool { return k.task() == pald.StrongTiesJob }

// checkApproximate refuses in the terms of pald.h what package pald would refuse in those of Go.
func (k call) checkApproximate() error {
	o := &k.c.options
	switch {
	case o.approximate == 0 && (o.list_size != 0 || o.seed != 0 && k.c.job != C.JOB_DRAW):
		return badArgument("options.list_size and options.seed are only for an estimate; set options.approximate, or leave them 0")
	case o.approximate == 0:
		return nil
	case k.c.job == C.JOB_DRAW && !k.canEstimate():
		return badArgument("this picture shows or starts from the cohesion of every pair, and options.approximate estimates only the strongest ties; leave it out, or draw a network without weak ties, words or a report")
	case !k.canEstimate():
		return badArgument("options.approximate does not serve this function, as it estimates only the strongest ties; leave it 0, or call pald_strong_ties or pald_clusters")
	case o.list_size != 0 && (o.list_size < approximate.LeastListSize || o.list_size > approximate.MostListSize):
		return badArgument("options.list_size is %d; use %d to %d", o.list_size, approximate.LeastListSize, approximate.MostListSize)
	case o.checkpoint != nil:
		return badArgument("options.checkpoint is only for an exact run; leave out either it or options.approximate")
	case k.onGraph():
		return badArgument("options.approximate needs points or a distance matrix, and this is a graph; leave it out")
	case o.algorithm != nil && pald.Algorithm(C.GoString(o.algorithm)) != pald.Auto:
		return badArgument("options.algorithm is only for an exact run; leave out either it or options.approximate")
	}
	return nil
}

// leanerWays ends the advice to a call that lacks memory.
func (k call) leanerWays() string {
	switch {
	case k.c.job == C.JOB_ANALYZE, k.c.job == C.JOB_MODEL, k.c.job == C.JOB_PLACE, k.onGraph():
		return "or use fewer points"
	case k.c.options.approximate != 0:
		return "use fewer points, or lower options.list_size"
	case k.canEstimate():
		return "use fewer points, or take an estimate with options.approximate"
	}
	return "use fewer points, or estimate only the strong ties or the clusters, with options.approximate"
}

// describe says whether a network is an estimate. to lies at an offset in a struct of the given size,
// and is left alone if the caller's header ends that struct sooner.
func describe(to *C.pald_approximation, offset uintptr, size C.size_t, from *pald.Network) {
	if uintptr(size) < offset+unsafe.Sizeof(*to) {
		return
	}
	*to = C.pald_approximation{}
	if a := from.Report().Approximation; a != nil {
		to.list_size, to.error = C.int64_t(a.ListSize), C.double(a.Error)
	}
}
