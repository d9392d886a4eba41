package lookup

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sched"
)

// hostile gives the focus size of a point y among n.
var hostile = map[string]func(r *rand.Rand, y, n int) int{
	"random":      func(r *rand.Rand, _, n int) int { return 2 + r.IntN(n-1) },
	"all heavy":   func(*rand.Rand, int, int) int { return 2 },
	"all light":   func(_ *rand.Rand, _, n int) int { return n },
	"harmonic":    func(_ *rand.Rand, y, _ int) int { return y + 2 },
	"mostly zero": func(_ *rand.Rand, y, n int) int { return y / (n - 1) * n },
	// Equal weights all round the same way, in the coarsest unit that there is.
	"a heavy nibble in each panel": func(_ *rand.Rand, y, n int) int { return []int{2, n - 1}[min(y%256/4, 1)] },
	"the lightest by the heaviest": func(_ *rand.Rand, y, _ int) int { return []int{2, 1 << kernel.MaxRankBits}[min(y%256/4, 1)] },
}

func TestLimbsAreWithinWhatIsAllowed(t *testing.T) {
	const n = 3000
	for name, size := range hostile {
		for _, kernels := range dispatch.Available() {
			for _, double := range []bool{false, true} {
				t.Run(fmt.Sprint(name, " on ", kernels.Name, " double=", double), func(t *testing.T) {
					require.NoError(t, sched.Run(t.Context(), sched.Config{Threads: 1, Heap: true}, func(pool *sched.Pool) {
						p, r := pass.Problem{N: n, Kernels: kernels, Double: double}, rand.New(rand.NewPCG(1, 2))
						w := newWeights(pool.Shared(), p, kernels.Cohesion, 0)
						for y := range n {
							w.values[y] = focus.Weight(size(r, y, n))
						}
						for row, share := range []float64{1, 1e-4, 1e-5, p.Tolerance() / 16, p.Tolerance() / 1000} {
							w.allowed = share * total(w.values)
							w.loadRow(row)
							limbs := checkLimbs(t, w, row)
							require.True(t, share < 1 || limbs == w.panels, "one limb is enough, and %d panels have %d", w.panels, limbs)
						}
					}))
				})
			}
		}
	}
}

// checkLimbs holds the worst set of a row's points to the allowed error, and returns the number of limbs in all panels.
func checkLimbs(t *testing.T, w *weights, row int) (limbs int) {
	var above, below float64
	for panel := range w.panels {
		values, units := w.values[panel*w.panel:][:w.panel], w.unitsOf(panel, row)
		limbs += len(units)
		require.InDelta(t, total(values), w.totals[panel*w.rows+row], 1e-12*total(values))
		for y, value := range values {
			rest, zero := value, true
			for limb, unit := range units {
				ints := w.limbOf(panel, row, limb)
				if nibble := ints[y&^3:]; ints[y] < 0 || nibble[0]+nibble[1]+nibble[2]+nibble[3] >= 1<<kernel.SumBits {
					t.Fatalf("limb %d has the nibble %v, which the kernels cannot hold", limb, nibble[:4])
				}
				rest, zero = math.FMA(-unit, float64(ints[y]), rest), zero && ints[y] == 0
			}
			if zero != (value == 0) {
				t.Fatalf("the weight %g became %g", value, value-rest)
			}
			above, below = above+max(rest, 0), below+max(-rest, 0)
		}
	}
	roundings := 0x1p-51 * total(w.values) // of float64, which summing counts
	require.LessOrEqual(t, max(above, below), w.allowed+roundings)
	return limbs
}
