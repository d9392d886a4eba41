// Package passtest runs one method by itself, without a plan.
package passtest

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/focus/reference"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
)

// With calls body with the inputs of a problem, whose size and blocks are set, on distances of a kind.
func With(t *testing.T, k workload.Kind, p pass.Problem, body func(*pass.Inputs)) {
	t.Helper()
	src := matrix.Dense[float32]{Data: workload.Make[float32](k, p.N, 1), N: p.N, Stride: p.N}
	p.Elem, p.Kernels, p.Threads, p.Processes = src.Elem(), dispatch.Available()[0], 2, 1
	require.NoError(t, sched.Run(t.Context(), sched.Config{Threads: p.Threads, Heap: true}, func(pool *sched.Pool) {
		facts := matrix.Scan(pool, p.Kernels, src, 0, 1)
		p.Asymmetric = facts.Asymmetric != nil
		body(&pass.Inputs{Problem: p, Pool: pool, Team: process.NewTeam(nil, p.N), Src: src, Facts: facts, Order: order.Identity(p.N), Begin: func(int) {}})
	}))
}

// Sizes runs a focus pass, so many rows at a time and the last first, as a resumed run may.
func Sizes(in *pass.Inputs, m focus.Method, step int) focus.Rows {
	return m.Run(in, nil, func(count func(*focus.Sizes, int, int)) *focus.Sizes {
		sizes := focus.New(nil, in.Kernels, in.N, in.Wide)
		for lo := (in.N - 1) / step * step; lo >= 0; lo -= step {
			count(sizes, lo, min(lo+step, in.N))
		}
		return sizes
	})
}

// CheckSizes holds focus sizes to the definition.
func CheckSizes(t *testing.T, in *pass.Inputs, got focus.Rows) {
	t.Helper()
	for x := range in.N {
		for y := range x {
			if want := reference.Size(in.Src.At, in.N, x, y); got.At(x, y) != want {
				t.Fatalf("|U(%d,%d)| = %d, want %d", x, y, got.At(x, y), want)
			}
		}
	}
}

// Kind returns the hostile kind of that name.
func Kind(t *testing.T, name string) workload.Kind {
	t.Helper()
	for _, k := range workload.Hostile() {
		if k.Name == name {
			return k
		}
	}
	t.Fatalf("no kind is called %s", name)
	return workload.Kind{}
}
