package distance

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/read/compressed"
	"github.com/fastpald/fastpald/pald"
)

func places(n int, spread float64) Points {
	r := rand.New(rand.NewPCG(1, 2))
	p := Points{N: n, Dim: 2}
	for range n {
		p.Data = append(p.Data, spread*(180*r.Float64()-90), spread*(720*r.Float64()-360))
	}
	return p
}

func TestHaversineFollowsItsDefinition(t *testing.T) {
	for _, p := range []Points{places(90, 1), places(90, 1e-7)} {
		o := Options{Metric: Haversine, Digits: NoRounding}
		d := compute(t, p, o)
		lazy, err := OnDemand(p, o)
		require.NoError(t, err)
		require.Equal(t, d, entries(lazy))
		sparse, err := Sparse(compressed.FromDense(p.Data, 2)).Compute(t.Context(), o)
		require.NoError(t, err)
		require.Equal(t, d, entries(sparse))

		points := lazy.(onDemand).Points()
		for k, got := range d {
			a, b := scaled(p, math.Pi/180).point(k/p.N), scaled(p, math.Pi/180).point(k%p.N)
			h := math.Pow(math.Sin((a[0]-b[0])/2), 2) + math.Cos(a[0])*math.Cos(b[0])*math.Pow(math.Sin((a[1]-b[1])/2), 2)
			want := 2 * earthRadius * math.Asin(math.Sqrt(h))
			require.InDelta(t, want, got, 1e-12*want, "entry %d", k)

			var u, v [3]float64
			points.Row(k/p.N, u[:])
			points.Row(k%p.N, v[:])
			require.InDelta(t, 2*math.Sqrt(h), math.Hypot(math.Hypot(u[0]-v[0], u[1]-v[1]), u[2]-v[2]), 1e-14, "the chord of entry %d", k)
		}
	}
}

func TestHaversineKeepsTrueTies(t *testing.T) {
	d := compute(t, pointsOf([]float64{51.3, 179.999}, []float64{51.3, -179.999}, []float64{51.3, 179.997}, []float64{51.3, 180.001}), Options{Metric: Haversine})
	assert.Equal(t, []float64{0, d[1], d[1], d[1]}, d[:4])
	assert.InDelta(t, 0.139, d[1], 1e-3)
	assert.Zero(t, d[4+3], "one place by two longitudes")

	d = compute(t, pointsOf([]float64{90, 10}, []float64{90, -75}, []float64{0, 0}, []float64{0, 133.3}, []float64{-90, 0}), Options{Metric: Haversine})
	quarter := Round(earthRadius*math.Pi/2, 0)
	assert.Equal(t, []float64{0, 0, quarter, quarter, Round(earthRadius*math.Pi, 0)}, d[:5])
}

func TestHaversineMeasuresNewPlacesAsOldOnes(t *testing.T) {
	p, o := places(20, 1), Options{Metric: Haversine}
	r, err := NewReference(t.Context(), Points{Data: p.Data[:38], N: 19, Dim: 2}, 0, o)
	require.NoError(t, err)
	rows, err := r.Measure(t.Context(), pointsOf(p.point(19)))
	require.NoError(t, err)
	assert.Equal(t, compute(t, p, o)[19*20:][:19], rows[0])
}

func TestHaversineRefusesWhatIsNoPlace(t *testing.T) {
	o := Options{Metric: Haversine}
	_, err := OnDemand(pointsOf([]float64{0, 0}, []float64{151.2, -33.9}), o)
	assert.Equal(t, &PointError{Point: 1, Other: -1, Value: 151.2, Err: ErrNotDegrees}, err)
	_, err = OnDemand(pointsOf([]float64{0, math.NaN()}), o)
	assert.ErrorIs(t, err, ErrNotFinite)
	_, err = OnDemand(pointsOf([]float64{1, 2, 3}), o)
	assert.ErrorIs(t, err, ErrShape)
	_, err = Sparse{Starts: []int{0, 0}, Dim: 1 << 30}.OnDemand(o)
	assert.ErrorIs(t, err, ErrShape)
	_, err = NewReference(t.Context(), places(5, 1), 2, o)
	assert.ErrorIs(t, err, pald.ErrOption)
	m, err := ParseMetric("Haversine")
	require.NoError(t, err)
	assert.Equal(t, Haversine, m)
}

func BenchmarkHaversine(b *testing.B) {
	p := places(2048, 1)
	for b.Loop() {
		if _, err := Compute(b.Context(), p, Options{Metric: Haversine, Threads: 1}); err != nil {
			b.Fatal(err)
		}
	}
}
