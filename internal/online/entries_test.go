package online

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestReachAndNearestAgreeWithSorting(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		items, distances := make([]weighted, 1+r.IntN(80)), []float64{}
		for i := range items {
			items[i] = weighted{float64(r.IntN(40)), float64(1 + r.IntN(3))}
			distances = append(distances, items[i].distance)
		}
		room, want := float64(r.IntN(100)-5), -1.0
		for _, item := range items {
			less := 0.0
			for _, other := range items {
				if other.distance < item.distance {
					less += other.weight
				}
			}
			if less <= room {
				want = max(want, item.distance)
			}
		}
		require.InDelta(t, want, reach(items, room), 0)
		sorted := slices.Sorted(slices.Values(distances))
		require.InDelta(t, sorted[min(neighbors, len(sorted))-1], nearest(distances, func(int) bool { return true }), 0)
	}
}
