//go:build unix

package main

// #include "call.h"
import "C"

import (
	"bytes"
	"io"
	"math"
	"unsafe"

	"github.com/fastpald/fastpald/internal/engine"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/online"
	"github.com/fastpald/fastpald/pald"
)

func (k call) modelSize() error {
	if k.c.matrix == nil || k.c.out == nil {
		return badArgument("the matrix or bytes is NULL; pass a pald_matrix, and where to put the size")
	}
	n, wide, err := k.shape(k.c.matrix)
	if err != nil {
		return err
	}
	elem := matrix.Float32
	if wide {
		elem = matrix.Float64
	}
	*(*C.size_t)(k.c.out) = C.size_t(online.Bytes(int(n), elem))
	return nil
}

// shape returns the number of points, and whether their distances are doubles, without computing those.
func (k call) shape(m *C.pald_matrix) (n C.int64_t, wide bool, _ error) {
	switch m.layout {
	case C.PALD_POINTS:
		points, err := k.takePoints((*C.pald_points)(m.data), 2)
		return points.n, true, err
	case C.PALD_GRAPH:
		g, err := k.takeGraph(m)
		return g.n, g.lengths != nil, err
	}
	return m.n, m._type != C.PALD_FLOAT32, checkPoints(m.n)
}

func (k call) modelBytes() ([]byte, error) {
	if k.c.model == nil || k.c.bytes > math.MaxInt {
		return nil, badArgument("the model is NULL, or bytes is %d; pass a buffer of the size that pald_model_size gives", k.c.bytes)
	}
	return unsafe.Slice((*byte)(k.c.model), k.c.bytes), nil
}

func (k call) model(d input) error {
	into, err := k.modelBytes()
	if err != nil {
		return err
	}
	if extentOf(into).overlaps(d.extent) {
		return badArgument("the buffer for the model overlaps the input; give it memory of its own")
	}
	model, err := pald.NewModel(k.ctx, d.Matrix, append(k.options(), pald.WithClusterCount(int(k.c.cluster_count)), func(s *engine.Settings) { s.Model.Into = into })...)
	if err != nil {
		return err
	}
	// A model that the checkpoint had is only mapped.
	if model.Report().Algorithm == "" {
		if size, _ := model.WriteTo(io.Discard); size != int64(len(into)) {
			return badArgument("the model needs exactly %d bytes, and was given %d", size, len(into))
		}
		if _, err := model.WriteTo(bytes.NewBuffer(into[:0])); err != nil {
			return err
		}
	}
	k.number(k.c.communities, model.Communities())
	k.number(k.c.clusters, model.Clusters())
	return nil
}
