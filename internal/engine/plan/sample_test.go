package plan

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fastpald/fastpald/internal/kernel"
)

func TestASampleTellsTheKindsOfInputApart(t *testing.T) {
	const n = 8192
	tuning, random := kernel.Go(0).Tuning, rand.New(rand.NewPCG(1, 2))
	x, y := make([]float64, n), make([]float64, n)
	for i := range x {
		x[i], y[i] = random.Float64(), random.Float64()
	}
	plane := func(i, j int) float64 { return math.Hypot(x[i]-x[j], y[i]-y[j]) }
	if s := Sample(n, plane, tuning); s.FocusSkipped < 0.3 || s.CohesionSkipped < 0.3 || s.ManyEqual || s.RankBits != 0 {
		t.Errorf("points in the plane: %+v", s)
	}
	noise := func(i, j int) float64 { return rand.New(rand.NewPCG(uint64(min(i, j)), uint64(max(i, j)))).Float64() }
	if s := Sample(n, noise, tuning); s.FocusSkipped > 0.05 || s.CohesionSkipped > 0.05 {
		t.Errorf("random distances: %+v", s)
	}
	hops := func(i, j int) float64 { return math.Ceil(7 * noise(i, j)) }
	if s := Sample(n, hops, tuning); !s.ManyEqual || s.RankBits != 3 {
		t.Errorf("seven different distances: %+v", s)
	}
}
