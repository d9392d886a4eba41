package pairwise

import (
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sched"
)

// Method implements focus.Method.
type Method struct{}

func (Method) Ranked() bool               { return false }
func (Method) Windows() bool              { return true }
func (Method) Supports(pass.Problem) bool { return true }

func (Method) Bytes(p pass.Problem) int {
	return p.Threads * p.Mapping(CounterBytes(block(p), focus.LaneBytes(p)))
}

func (Method) Seconds(p pass.Problem) float64 {
	return p.Cubed(p.Kernels.Cost.PairFocus * float64(focus.LaneBytes(p)/4))
}

// block is the side of a task's block of pairs.
func block(p pass.Problem) int {
	side := p.Largest(2*edge, func(b int) int { return 2 * b * b * focus.LaneBytes(p) })
	side = p.Shrink(side, edge, func(b int) int { return p.N / b * (p.N/b + 1) / 2 })
	return p.Block(min(p.FocusBlock, 2048), side, edge)
}

func (Method) Run(in *pass.Inputs, _ *sched.Arena, fill focus.Filler) focus.Rows {
	in.Begin(in.N * in.N / 2 * in.N / in.Processes)
	count := NewPass[float32](in).fill
	if focus.LaneBytes(in.Problem) == 8 {
		count = NewPass[float64](in).fill
	}
	return fill(func(sizes *focus.Sizes, lo, hi int) { count(sizes, block(in.Problem), lo, hi) })
}
