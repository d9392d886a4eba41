package balls

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
)

func TestVerdictsAreThoseOfEveryRankAndRadius(t *testing.T) {
	var ranges []kernel.Bounds
	for greatest := range uint32(5) {
		for least := range greatest + 1 {
			ranges = append(ranges, kernel.Bounds{Least: least, Greatest: greatest})
		}
	}
	for _, ranks := range ranges {
		for _, radii := range ranges {
			for margin := range uint32(2) {
				seen := map[bool]bool{}
				for r := ranks.Least; r <= ranks.Greatest; r++ {
					for radius := radii.Least; radius <= radii.Greatest; radius++ {
						seen[r >= radius+margin] = true
					}
				}
				want := map[[2]bool]verdict{{true, false}: all, {true, true}: some, {false, true}: none}[[2]bool{seen[true], seen[false]}]
				require.Equal(t, want, outside(ranks, radii, margin), "ranks %v, radii %v, margin %d", ranks, radii, margin)
			}
		}
	}
}

// counter is a Visitor that counts the points that it is given for each pair, but not those that fill up the last panel.
type counter struct {
	*Walk
	n         int
	counts    map[int]*[edge][edge]float64 // by tile
	all, some int
}

func (c *counter) tile(number int) *[edge][edge]float64 {
	if c.counts[number] == nil {
		c.counts[number] = new([edge][edge]float64)
	}
	return c.counts[number]
}

func (c *counter) points(panel int) int { return min(c.shape.Panel, c.n-panel*c.shape.Panel) }

func (c *counter) All(panel, block, group int, share float64) {
	c.all++
	counts := c.tile(c.Tile(block, group))
	for at := range edge * edge {
		counts[at/edge][at%edge] += share * float64(c.points(panel))
	}
}

func (c *counter) Some(panel, block int, xs *kernel.Balls, sets []uint64) {
	words := c.shape.Panel / 64
	for _, v := range xs.Visits {
		c.some++
		counts := c.tile(c.Tile(block, int(v.Column)/edge))
		for at := range c.RowsOf(block) * edge {
			x, z := at/edge, at%edge
			theirs := sets[v.Sets:]
			if c.sharesTiles() {
				theirs = theirs[xs.Places[v.Tile][x][z]>>16:]
			} else {
				theirs = theirs[(z*kernel.SetStride+x)*words:]
			}
			row := c.RowLo + block*edge + x
			radius := c.xs.Ranks.At(row, min(c.ColLo+int(v.Column)+z, c.n-1)) + c.Margin
			for y := range c.points(panel) {
				if c.xs.Ranks.At(row, panel*c.shape.Panel+y) >= radius {
					counts[x][z] += v.Share * float64(theirs[y/64]>>(y%64)&1)
				}
			}
		}
	}
}

// check compares the counts of some pairs in each tile with those by the definition.
func (c *counter) check(t *testing.T, m *rank.Matrix, upper bool) {
	for x := c.RowLo; x < c.RowHi; x++ {
		for z := c.ColLo + x%11; z < c.ColHi; z += 11 {
			want, halves := 0.0, c.Halves && m.ManyEqual(z/edge*edge, edge)
			for y := range c.n {
				switch {
				case upper && z/edge < x/edge, m.At(x, y) < m.At(x, z)+c.Margin:
				case m.At(z, y) > m.At(z, x):
					want++
				case m.At(z, y) == m.At(z, x) && halves:
					want += 0.5
				}
			}
			if got := c.tile(c.Tile((x-c.RowLo)/edge, (z-c.ColLo)/edge))[x%edge][z%edge]; got != want {
				t.Errorf("(%d, %d) has %g points outside, and should have %g", x, z, got, want)
				return
			}
		}
	}
}

func TestAWalkFindsThePointsOutsideBothBalls(t *testing.T) {
	const n = 555
	line := func(i, j int) float64 { return math.Abs(math.Pow(float64(i), 1.1) - math.Pow(float64(j), 1.1)) }
	for name, distance := range map[string]func(i, j int) float64{
		"line":  line,
		"steps": func(i, j int) float64 { return math.Ceil(line(i, j) / 40) },
		"scattered": func(i, j int) float64 {
			return float64(min(i^j, 1) * (1 + (i*j*7919+i+j)%100003))
		},
		"components": func(i, j int) float64 {
			if i/260 != j/260 {
				return math.Inf(1)
			}
			return line(i, j)
		},
	} {
		for _, k := range dispatch.Available() {
			t.Run(fmt.Sprint(name, " on ", k.Name), func(t *testing.T) {
				require.NoError(t, sched.Run(t.Context(), sched.Config{Threads: 1, Heap: true}, func(p *sched.Pool) {
					m := rank.Compute(p, p.Shared(), k, matrix.Func{N: n, Symmetric: true, Entry: distance}, order.Identity(n), 0, n, n, false)
					walk := func(panel int, run func(*kernel.Outside), rule Rule, upper bool) {
						shape := kernel.Blocking{Panel: panel, Rows: 48, Cols: 32, Window: 560, DigitX: 6, DigitZ: 5}
						c, planes := &counter{Walk: NewWalk(p.Shared(), shape, m.Bits(), run, rule), n: n}, m.Planes(p, panel)
						for _, band := range []matrix.Band{{RowLo: 32, RowHi: 80, ColHi: n}, {RowLo: 528, RowHi: n, ColLo: 400, ColHi: n}} {
							c.counts = map[int]*[edge][edge]float64{}
							p.Each(1, func(w *sched.Worker, _ int) { c.Run(w, planes, planes, band, upper, c) })
							c.check(t, m, upper)
						}
						require.Positive(t, c.some)
						require.True(t, c.all > 0 || name == "scattered", "bounds settle no tile")
					}
					walk(k.Focus.Panel, k.FocusOutside, Rule{Margin: 1}, true)
					walk(k.Cohesion.Panel, k.CohesionOutside, Rule{Halves: true}, false)
				}))
			})
		}
	}
}
