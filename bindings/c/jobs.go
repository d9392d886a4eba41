//go:build unix

package main

// #include "call.h"
import "C"

import (
	"fmt"
	"unsafe"

	"github.com/fastpald/fastpald/pald"
)

func (k call) run() error {
	if k.c.network != nil {
		// So that the caller can free it however the call ends.
		k.c.network.ties = nil
	}
	if k.c.placements != nil {
		k.c.placements.ties = nil
	}
	if k.c.picture != nil {
		k.c.picture.bytes, k.c.picture.byte_count = nil, 0
	}
	if base := k.c.options.index_base; base != 0 && base != 1 {
		return badArgument("options.index_base is %d; use 0 or 1", base)
	}
	if digits := k.c.options.digits; digits < C.PALD_NO_ROUNDING || digits > 15 {
		return badArgument("options.digits is %d; use 1 to 15, 0 for the default, or -1 for no rounding", digits)
	}
	if err := k.checkApproximate(); err != nil {
		return err
	}
	switch k.c.job {
	case C.JOB_DISTANCES:
		return k.distances()
	case C.JOB_METRICS:
		return k.metrics()
	case C.JOB_MEND:
		return k.mend()
	case C.JOB_DRAW:
		return k.draw()
	case C.JOB_MODEL_SIZE:
		return k.modelSize()
	case C.JOB_PLACE:
		return k.place()
	}
	if err := k.checkReceiver(); err != nil {
		return err
	}
	m, err := k.matrix(k.c.matrix)
	if err != nil {
		return err
	}
	single := k.c.out_type == C.PALD_FLOAT32
	switch job := k.c.job; {
	case job == C.JOB_COHESION && single:
		err = cohesion[float32](k, m)
	case job == C.JOB_COHESION:
		err = cohesion[float64](k, m)
	case job == C.JOB_DEPTHS && single:
		err = depths[float32](k, m, pald.Single)
	case job == C.JOB_DEPTHS:
		err = depths[float64](k, m, pald.Double)
	case job == C.JOB_ROWS:
		err = k.rows(m)
	case job == C.JOB_STRONG_TIES:
		err = k.strongTies(m)
	case job == C.JOB_CLUSTERS:
		err = k.clusters(m)
	case job == C.JOB_MODEL:
		err = k.model(m)
	default:
		err = k.analyze(m)
	}
	if err != nil {
		return err
	}
	// A request to stop holds even if it came with the last report.
	return k.ctx.Err()
}

// checkReceiver comes before the input is read, which for points can take long.
func (k call) checkReceiver() error {
	switch {
	case k.c.job == C.JOB_STRONG_TIES && k.c.network == nil:
		return badArgument("network is NULL; pass one that starts from PALD_NETWORK_INIT")
	case k.c.job == C.JOB_CLUSTERS && k.c.clustering == nil:
		return badArgument("clustering is NULL; pass one that starts from PALD_CLUSTERING_INIT")
	case k.c.job == C.JOB_MODEL:
		_, err := k.modelBytes()
		return err
	}
	return nil
}

func cohesion[T pald.Float](k call, d input) error {
	n, _ := d.Dims()
	out, err := output[T](k.c.out, "cohesion", n*n, d.extent)
	if err != nil {
		return err
	}
	result, err := pald.CohesionInto(k.ctx, out, d.Matrix, k.options()...)
	if err != nil || k.c.network == nil {
		return err
	}
	// Unlike result.Network, Analyze can be cancelled.
	if result, err = pald.Analyze(k.ctx, result, k.options()...); err != nil {
		return err
	}
	return k.deliver(result.Network())
}

func depths[T pald.Float](k call, d input, precision pald.Precision) error {
	n, _ := d.Dims()
	out, err := output[T](k.c.out, "depths", n, d.extent)
	if err != nil {
		return err
	}
	found, _, err := pald.Depths(k.ctx, d.Matrix, append(k.options(), pald.WithPrecision(precision))...)
	for x, depth := range found {
		out[x] = T(depth)
	}
	return err
}

func (k call) rows(d input) error {
	n, _ := d.Dims()
	points, err := k.indexes(k.c.rows, "points", k.c.row_count, n)
	if err != nil {
		return err
	}
	if k.c.out != nil {
		out, err := output[float64](k.c.out, "cohesion", len(points)*n, d.extent)
		if err != nil {
			return err
		}
		rows, _, err := pald.CohesionRows(k.ctx, d.Matrix, points, k.options()...)
		if err != nil {
			return err
		}
		for i, row := range rows {
			copy(out[i*n:], row)
		}
	}
	if k.c.apart == nil {
		return nil
	}
	out, err := output[float64](unsafe.Pointer(k.c.apart), "distances", len(points)*n, d.extent)
	if err != nil {
		return err
	}
	progress := k.reporter("distances")
	for i, x := range points {
		for z := range n {
			out[i*n+z] = d.At(z, x)
		}
		if !progress.update(float64(i+1) / float64(len(points))) {
			break
		}
	}
	return nil
}

func (k call) strongTies(d input) error {
	network, err := pald.StrongTies(k.ctx, d.Matrix, k.options()...)
	if err != nil {
		return err
	}
	return k.deliver(network)
}

func (k call) clusters(d input) error {
	to := k.c.clustering
	found, err := pald.Clusters(k.ctx, d.Matrix, append(k.options(), pald.WithClusterCount(int(k.c.cluster_count)))...)
	if err != nil {
		return err
	}
	to.count, to.clear = C.int64_t(len(found.Sizes())), 0
	if found.Clear() {
		to.clear = 1
	}
	describe(&to.approximation, unsafe.Offsetof(to.approximation), to.size, found.Network())
	k.number(to.labels, found.Labels())
	if to.strengths != nil {
		copy(unsafe.Slice((*float64)(to.strengths), len(found.Strengths())), found.Strengths())
	}
	return nil
}

// number copies labels, counted as the caller counts, unless to is NULL.
func (k call) number(to *C.int64_t, labels []int) {
	if to == nil {
		return
	}
	out := unsafe.Slice(to, len(labels))
	for x, label := range labels {
		out[x] = C.int64_t(k.index(label))
	}
}

func (k call) analyze(c input) error {
	result, err := pald.Analyze(k.ctx, c.Matrix, k.options()...)
	if err != nil {
		return err
	}
	if k.c.out != nil {
		out, err := output[float64](k.c.out, "depths", result.Len(), c.extent)
		if err != nil {
			return err
		}
		copy(out, result.Depths())
	}
	if k.c.network == nil {
		return nil
	}
	return k.deliver(result.Network())
}

// deliver copies the parts of the network that the caller asked for.
func (k call) deliver(from *pald.Network) error {
	if err := k.ctx.Err(); err != nil {
		return err
	}
	to, ties := k.c.network, from.Ties()
	to.threshold = C.double(from.Threshold())
	to.tie_count, to.community_count = C.int64_t(len(ties)), C.int64_t(len(from.CommunitySizes()))
	describe(&to.approximation, unsafe.Offsetof(to.approximation), to.size, from)
	k.number(to.communities, from.Communities())
	if to.isolated != nil {
		isolated := unsafe.Slice(to.isolated, from.Len())
		clear(isolated)
		for _, x := range from.Isolated() {
			isolated[x] = 1
		}
	}
	var err error
	to.ties, err = k.deliverTies("network", to.allocate, to.user, ties)
	return err
}

// deliverTies returns a copy of the ties in the caller's memory, or nil if there are none or none are wanted.
func (k call) deliverTies(owner string, allocate *[0]byte, user unsafe.Pointer, ties []pald.Tie) (*C.pald_tie, error) {
	if allocate == nil || len(ties) == 0 {
		return nil, nil
	}
	bytes := C.size_t(len(ties)) * C.sizeof_pald_tie
	room := (*C.pald_tie)(C.call_allocate(allocate, user, bytes))
	if room == nil {
		return nil, &failure{C.PALD_NO_MEMORY, fmt.Sprintf("%s.allocate refused %d bytes for %d ties; give it more room, or set it to NULL", owner, bytes, len(ties))}
	}
	out := unsafe.Slice(room, len(ties))
	for i, t := range ties {
		out[i] = C.pald_tie{a: C.int64_t(k.index(t.A)), b: C.int64_t(k.index(t.B)), cohesion: C.double(t.Cohesion)}
	}
	return room, nil
}
