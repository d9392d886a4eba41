package triplet

import (
	"sync"

	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sched"
)

// Method implements focus.Method.
type Method struct{}

func (Method) Ranked() bool                 { return false }
func (Method) Windows() bool                { return false }
func (Method) Supports(p pass.Problem) bool { return Supports(p) }

func (Method) Bytes(p pass.Problem) int {
	return 2*p.Mapping(Bytes(p.N, Edge(p, p.FocusBlock), focus.LaneBytes(p))) + p.Scratch(0)
}

func (Method) Seconds(p pass.Problem) float64 {
	return p.Cubed(p.Kernels.Cost.TripletFocus * float64(focus.LaneBytes(p)/4))
}

func (Method) Run(in *pass.Inputs, _ *sched.Arena, fill focus.Filler) focus.Rows {
	in.Begin(Work(in.N))
	all := NewPass[float32](in, in.FocusBlock).fill
	if focus.LaneBytes(in.Problem) == 8 {
		all = NewPass[float64](in, in.FocusBlock).fill
	}
	// No size is final before the last triple, so the first step that is needed computes them all.
	var once sync.Once
	return fill(func(sizes *focus.Sizes, _, _ int) { once.Do(func() { all(sizes) }) })
}
