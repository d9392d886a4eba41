package compressed

import (
	"context"
	"slices"
)

// fromEntries makes n rows of entries that come in any order, and keeps that order within a row. It may keep columns and values.
func fromEntries(ctx context.Context, n, dim int, rows, columns []uint32, values []float64) Rows {
	r := Rows{Starts: startsOf(rows, n), Columns: columns, Values: values, Dim: dim}
	if slices.IsSorted(rows) {
		return r
	}
	next := slices.Clone(r.Starts)
	r.Columns, r.Values = make([]uint32, len(rows)), make([]float64, len(rows))
	for k, i := range rows {
		if k%(1<<16) == 0 && ctx.Err() != nil {
			break
		}
		r.Columns[next[i]], r.Values[next[i]] = columns[k], values[k]
		next[i]++
	}
	return r
}

// startsOf returns where each of n rows starts, given the row of every entry.
func startsOf(rows []uint32, n int) []int {
	starts := make([]int, n+1)
	for _, i := range rows {
		starts[int(i)+1]++
	}
	for i := range n {
		starts[i+1] += starts[i]
	}
	return starts
}

// transpose returns the columns as rows, each in the order of the old rows. If ctx ends, the result is of no use.
func (r Rows) transpose(ctx context.Context) Rows {
	t := Rows{startsOf(r.Columns, r.Dim), make([]uint32, len(r.Values)), make([]float64, len(r.Values)), r.Len()}
	next := slices.Clone(t.Starts)
	for i := 0; i < r.Len() && ctx.Err() == nil; i++ {
		columns, values := r.Of(i)
		for k, column := range columns {
			t.Columns[next[column]], t.Values[next[column]] = uint32(i), values[k]
			next[column]++
		}
	}
	return t
}
