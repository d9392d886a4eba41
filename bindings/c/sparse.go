//go:build unix

package main

// #include "call.h"
import "C"

import (
	"unsafe"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
)

// sparseTable views the caller's table, and says where its values lie. It copies only what has another type in Go.
func sparseTable[T pald.Float](t *C.pald_points) (table distance.Sparse, held extent, err error) {
	starts, err := buffer[int64](unsafe.Pointer(t.starts), "points.starts", int64(t.n)+1)
	if err != nil {
		return table, held, err
	}
	table = distance.Sparse{Starts: make([]int, len(starts)), Dim: int(t.dim)}
	for i, start := range starts {
		if i == 0 && start != 0 || i > 0 && start < starts[i-1] {
			return table, held, badArgument("points.starts[%d] is %d; begin at 0, and add each point's number of entries", i, start)
		}
		table.Starts[i] = int(start)
	}
	count := starts[t.n]
	if count == 0 {
		return table, held, nil
	}
	if table.Columns, err = buffer[uint32](unsafe.Pointer(t.columns), "points.columns", count); err != nil {
		return table, held, err
	}
	values, err := buffer[T](t.data, "points.data", count)
	if err != nil {
		return table, held, err
	}
	table.Values, _ = any(values).([]float64)
	if table.Values == nil {
		table.Values = make([]float64, count)
		for k, v := range values {
			table.Values[k] = float64(v)
		}
	}
	return table, extentOf(values), checkColumns(table)
}

func checkColumns(table distance.Sparse) error {
	for k, column := range table.Columns {
		if column >= uint32(table.Dim) {
			return badArgument("points.columns[%d] is %d; count columns from 0 to %d, or raise dim", k, int32(column), table.Dim-1)
		}
	}
	return nil
}
