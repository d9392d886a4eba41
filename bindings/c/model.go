//go:build unix

package main

// #include "call.h"
import "C"

import (
	"math"
	"unsafe"

	"github.com/fastpald/fastpald/internal/engine"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/online"
	"github.com/fastpald/fastpald/pald"
)

func (k call) modelSize() error {
	m, elem := k.c.matrix, matrix.Float64
	if m == nil || k.c.out == nil {
		return badArgument("the matrix or bytes is NULL; pass a pald_matrix, and where to put the size")
	}
	n, err := m.n, checkPoints(m.n)
	if m.layout == C.PALD_POINTS {
		err = k.takeTable()
		n = k.c.table.n
	} else if m._type == C.PALD_FLOAT32 {
		elem = matrix.Float32
	}
	if err == nil {
		*(*C.size_t)(k.c.out) = C.size_t(online.Bytes(int(n), elem))
	}
	return err
}

func (k call) modelBytes() ([]byte, error) {
	if k.c.model == nil || k.c.model_bytes > math.MaxInt {
		return nil, badArgument("the model is NULL, or bytes is %d; pass a buffer of the size that pald_model_size gives", k.c.model_bytes)
	}
	return unsafe.Slice((*byte)(k.c.model), k.c.model_bytes), nil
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
	k.number(k.c.communities, model.Communities())
	k.number(k.c.clusters, model.Clusters())
	return nil
}
