// Package popcount sizes the foci by counting bits. A focus is the union of two balls, so all
// points are in it but those that package balls finds outside both.
package popcount

import (
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/focus/balls"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
)

// Method implements focus.Method.
type Method struct{}

func (Method) Ranked() bool                 { return true }
func (Method) Windows() bool                { return true }
func (Method) Supports(p pass.Problem) bool { return balls.Supports(p) }

func (Method) Bytes(p pass.Problem) int {
	s, foreign := shape(p), p.ForeignRows()
	return balls.PlaneBytes(p, s.Panel) + 2*foreign*foreign*p.CounterBytes() + p.Threads*p.Mapping(workerBytes(s))
}

func (Method) Seconds(p pass.Problem) float64 {
	return p.Cubed(p.Kernels.Cost.Count)*(1-p.Structure.FocusSkipped)*(0.1+0.3*balls.Digits(p)) + p.Sweeps(0.5)
}

// shape is the CPU's, for this problem. It does not affect the result.
func shape(p pass.Problem) kernel.Blocking {
	s := p.Kernels.Focus
	s.Rows, s.Cols = p.Block(0, s.Rows, edge), p.Block(min(p.FocusBlock, 1024), s.Cols, edge)
	s.Window = p.Block(0, p.Shrink(s.Window, edge, func(cols int) int { return p.N / s.Rows * p.N / cols / 2 }), edge)
	return s
}

func (Method) Run(in *pass.Inputs, held *sched.Arena, fill focus.Filler) focus.Rows {
	c := newCounter(in)
	defer c.scratch.Free()
	in.Begin(in.N * (in.N + c.shape.Rows) / 2 * pass.CeilDiv(in.N, c.shape.Panel) / in.Processes)
	switch {
	case in.Processes == 1: // which has the mirror image of every row, and so needs only a triangle
		return fill(func(sizes *focus.Sizes, lo, hi int) {
			c.count(in.Ranks, in.Ranks, matrix.Band{RowLo: lo, RowHi: hi, ColLo: lo, ColHi: in.N}, func(x, z0 int, outside []uint32) {
				focus.PutOutside(sizes, x, z0, outside)
			})
		})
	case in.Wide:
		return ownRows(c, held, in.Kernels.Move32)
	}
	return ownRows(c, held, in.Kernels.Move16)
}

// ownRows counts each pair once. The process that does sends the other its copy.
func ownRows[C focus.Counter](c *counter, held *sched.Arena, move kernel.Movers[C]) focus.Rows {
	lo, hi := c.Own()
	sizes := focus.Stripe[C]{N: c.N, Lo: lo, Data: sched.Make[C](held, (hi-lo)*c.N), Move: move}
	c.Ranks.EachShare(c.Pool, c.Team, func(s rank.Share) {
		if s.Ranks == c.Ranks {
			c.count(c.Ranks, c.Ranks, matrix.Band{RowLo: lo, RowHi: hi, ColLo: lo, ColHi: hi}, sizes.PutOutside)
			sizes.Mirror(c.Pool, hi)
			return
		}
		here, there := c.Team.Bands(s.Round)
		c.count(c.Ranks, s.Ranks, here, sizes.PutOutside)
		reply, answer := sched.Make[C](s.Arena, here.Area()), sched.Make[C](s.Arena, there.Area())
		sizes.Transposed(c.Pool, here, reply)
		process.Swap(c.Team, reply, s.Round.From, answer, s.Round.To)
		sizes.Paste(there, answer)
	})
	return sizes
}
