package rank_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
	"github.com/fastpald/fastpald/internal/testutil/teamtest"
)

const edge = kernel.Edge

// eachWidth gives n points whose ranks take one, two and four bytes. Each has +Inf, and rows with few equal distances and with many.
func eachWidth(t *testing.T, n int, check func(*testing.T, request)) {
	r, hops, rows := rand.New(rand.NewPCG(5, 6)), matrix.Hops{Data: make([]uint8, n*n), N: n}, make(matrix.Rows[float32], n)
	for x := range rows {
		rows[x] = make([]float32, n)
		for y := range n {
			hops.Data[x*n+y], rows[x][y] = uint8(1+r.IntN(20)), float32(1+r.IntN([]int{5, 20 * n, 20 * n}[x%3]))
		}
		hops.Data[x*n+(x+1)%n], rows[x][(x+1)%n] = matrix.Unreachable, float32(math.Inf(1))
		hops.Data[x*n+x], rows[x][x] = 0, 0
	}
	for _, kernels := range dispatch.Available() {
		for i, src := range []matrix.Source{hops, rows, rows} {
			t.Run(fmt.Sprint(1<<i, " bytes on ", kernels.Name), func(t *testing.T) {
				check(t, request{kernels: kernels, src: src, order: order.Identity(n), hi: n, pairs: n, wide: i == 2})
			})
		}
	}
}

func (r request) compute(p *sched.Pool) *rank.Matrix {
	return rank.Compute(p, p.Shared(), r.kernels, r.src, r.order, r.lo, r.hi, r.pairs, r.wide)
}

func inPool(t *testing.T, body func(*sched.Pool)) {
	assert.NoError(t, sched.Run(t.Context(), sched.Config{Threads: 1, Heap: true}, body))
}

func checkPlanes(t *testing.T, p *sched.Pool, m *rank.Matrix, width int) {
	planes, words := m.Planes(p, width), width/64
	for first := 0; first < m.N; first += width {
		for lo := m.Lo; lo < m.Hi; lo += edge {
			want, bounds := make([]uint64, edge*m.Bits()*words), kernel.Bounds{Least: math.MaxUint32}
			for x := range min(edge, m.Hi-lo) {
				for y := range min(width, m.N-first) {
					r := m.At(lo+x, first+y)
					bounds = bounds.Union(kernel.Bounds{Least: r, Greatest: r})
					for bit := range m.Bits() {
						want[(x*m.Bits()+bit)*words+y/64] |= uint64(r>>bit&1) << (y % 64)
					}
				}
			}
			assert.True(t, slices.Equal(want, planes.Of(first/width, lo)), "the planes from (%d, %d) on", lo, first)
			assert.Equal(t, bounds, planes.Bounds(first/width, lo))
		}
	}
}

func TestPlanesHoldTheBitsOfTheRanks(t *testing.T) {
	eachWidth(t, 523, func(t *testing.T, r request) {
		r.lo, r.hi = 32, 69
		inPool(t, func(p *sched.Pool) {
			m := r.compute(p)
			for _, panel := range []int{r.kernels.Focus.Panel, r.kernels.Cohesion.Panel} {
				checkPlanes(t, p, m, panel)
				kept := m.Planes(p, panel)
				assert.Same(t, kept, m.Planes(p, panel))
			}
		})
	})
}

func TestTilesRepeatTheLastRowAndColumn(t *testing.T) {
	eachWidth(t, 75, func(t *testing.T, r request) {
		r.lo, r.hi = 16, 53
		ranked(t, r, func(m *rank.Matrix) {
			reader := rank.TileReader{Fields: kernel.DigitsOf(m.Bits(), 5).Fields(8)}
			for x := m.Lo; x < m.Hi; x += edge {
				for y := 0; y < m.N; y += edge {
					want := kernel.Radii[uint32]{Stride: edge, Top: m.Top, Fields: reader.Fields, Places: new(kernel.Places)}
					for i := range edge * edge {
						want.Ranks = append(want.Ranks, m.At(min(x+i/edge, m.Hi-1), min(y+i%edge, m.N-1)))
					}
					kernel.RadiiGo(&want)
					for _, next := range []rank.Direction{rank.Across, rank.Down} {
						var got kernel.Places
						require.Equal(t, kernel.Bounds{Least: slices.Min(want.Ranks), Greatest: slices.Max(want.Ranks)}, reader.Read(m, x, y, next, &got))
						require.Equal(t, *want.Places, got, "the tile at (%d, %d)", x, y)
					}
				}
			}
		})
	})
}

func TestEachShareBringsEveryRowOnce(t *testing.T) {
	const n = 100
	eachWidth(t, n, func(t *testing.T, r request) {
		ranked(t, r, func(whole *rank.Matrix) {
			for _, size := range []int{1, 2, 3, 5} { // the last has empty halves
				teamtest.Run(size, func(c process.Comm) error {
					inPool(t, func(p *sched.Pool) {
						team, own, times := process.NewTeam(c, n), r, make([]int, n)
						own.lo, own.hi = team.Rows(team.Self())
						m := own.compute(p)
						m.Include(whole.Extent)
						m.EachShare(p, team, func(s rank.Share) {
							for x := s.Ranks.Lo; x < s.Ranks.Hi; x++ {
								times[x]++
								want, got := whole.Equals[x], s.Ranks.Equals[x-s.Ranks.Lo]
								assert.True(t, want.Many == got.Many && slices.Equal(want.Pairs, got.Pairs), "the equal distances of row %d", x)
								assert.Equal(t, whole.Codes(x, x+1), s.Ranks.Codes(x, x+1))
							}
							assert.Equal(t, whole.Top, s.Ranks.Top)
							checkPlanes(t, p, s.Ranks, r.kernels.Focus.Panel)
						})
						assert.Equal(t, slices.Repeat([]int{1}, n), times)
					})
					return nil
				})
			}
		})
	})
}
