package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { families = append(families, family{"spin", both, spin}) }

// spin issues independent additions and logic, two to one, as fast as the ports take them.
// That is the mix of the kernels, and lets AVX2 use its third port, which has no adder.
func spin(g *generator) {
	a := g.begin("Spin", "Spin", "is described at kernel.Spin.")
	const width, unroll = 12, 4
	zero, sums := g.zero(), list(width, func(int) reg.VecVirtual { return g.zero() })
	g.repeat(g.load(a, "Rounds"), func() {
		for i := range width * unroll {
			if sum := sums[i%width]; i%3 == 2 {
				g.VANDPS(zero, sum, sum)
			} else {
				g.VADDPS(zero, sum, sum)
			}
		}
	})
	g.MOVQ(operand.U32(width*unroll*g.lanes32()), g.address(a.Field("Lanes")))
	g.end()
}
