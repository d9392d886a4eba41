package dispatch_test

import (
	"math"
	"testing"

	"github.com/fastpald/fastpald/internal/kernel"
)

// The weights are any fractions, so the sums agree only if they are taken in one order.
func testPlace(t *testing.T, set *kernel.Set) {
	const lanes = kernel.PlaceLanes
	toNew := func(m maker, n int) []float64 {
		values := distances[float64](m, n)
		for i, v := range values {
			if v < 0 {
				values[i] = math.Inf(1)
			}
		}
		return values
	}
	agree(t, "PlaceFoci", set.PlaceFoci, kernel.PlaceFociGo, func(m maker) *kernel.PlaceFoci {
		rows, cols := 2+2*m.r.IntN(5), lanes*(1+m.r.IntN(5))
		count := func() uint64 { return m.r.Uint64N(9)*kernel.OneOutside + m.r.Uint64N(9) }
		return &kernel.PlaceFoci{
			P: toNew(m, rows), Q: toNew(m, cols), D: distances[float64](m, rows*cols), Loss: filled(m, rows*cols, m.r.Float64),
			RowCounts: filled(m, rows, count), ColCounts: filled(m, cols, count), Lost: filled(m, lanes, m.r.Float64),
		}
	})
	agree(t, "PlaceSupport", set.PlaceSupport, kernel.PlaceSupportGo, func(m maker) *kernel.PlaceSupport {
		count := lanes * (8 + m.r.IntN(9))
		return &kernel.PlaceSupport{
			FromX: distances[float64](m, count), FromZ: distances[float64](m, count), Weights: filled(m, count, m.r.Float64),
			Radius: float64(m.r.IntN(3)), Beyond: filled(m, lanes, m.r.Float64), AtLeast: filled(m, lanes, m.r.Float64),
		}
	})
}
