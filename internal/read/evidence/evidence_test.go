package evidence

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fastpald/fastpald/internal/read/fault"
)

func TestTheHeaviestSignDecides(t *testing.T) {
	for name, c := range map[string]struct {
		weight    weight
		closed    Reading
		want      Reading
		note, ask string
	}{
		"no sign":            {want: Points},
		"a hint":             {weight: hint, want: Points, note: "it is odd; pass --matrix"},
		"a doubt":            {weight: doubt, ask: "it is odd; pass --matrix, or --points"},
		"likely":             {weight: likely, want: Matrix, note: "it is odd; pass --points"},
		"plain":              {weight: plain, want: Matrix},
		"a flag settles it":  {weight: doubt, closed: Points, want: Matrix},
		"a flag outweighs":   {weight: plain, closed: Matrix, want: Points},
		"but not everything": {weight: certain, closed: Matrix, want: Matrix},
		"no flag fits":       {closed: Matrix | Points, want: Points},
	} {
		q := question[bool]{
			ways:  []way{{Points, "--points"}, {Matrix, "--matrix"}},
			signs: []sign[bool]{{Matrix, c.weight, func(seen bool) bool { return seen }, "it is $what"}, {Matrix, certain, func(seen bool) bool { return !seen }, ""}},
		}
		var notes fault.Notes
		got, err := q.weigh(true, Case{Closed: c.closed, Notes: &notes}, "$what", "odd")
		assert.Equal(t, c.want, got, name)
		assert.Equal(t, c.note, append(notes, "")[0], name)
		if c.ask == "" {
			assert.NoError(t, err, name)
		} else {
			assert.EqualError(t, err, c.ask, name)
		}
	}
}

// cloud returns the distances between random points, each stretched by a factor of its own.
func cloud(r *rand.Rand, n, dim int) func(i, j int) float64 {
	points := make([]float64, n*dim)
	for i := range n {
		stretch := 0.5 + r.Float64()
		for k := range dim {
			points[i*dim+k] = stretch * r.NormFloat64()
		}
	}
	return func(i, j int) (d float64) {
		for k := range dim {
			d = math.Hypot(d, points[i*dim+k]-points[j*dim+k])
		}
		return d
	}
}

func TestLikenessTellsSimilaritiesFromDistances(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, dim := range []int{1, 2, 5, 20} {
		d := cloud(r, 30, dim)
		assert.Less(t, likeness(30, d), -clearLikeness, dim)
		assert.Greater(t, likeness(30, func(i, j int) float64 { return math.Exp(-d(i, j)) }), clearLikeness, dim)
	}
	assert.Zero(t, likeness(30, func(int, int) float64 { return 7 }))
}

func TestDistancesSeldomLookLikeSimilarities(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	const files = 300
	var faint, refused int
	for k := range files {
		n := 4 + k%37
		assert.Less(t, likeness(n, cloud(r, n, 1+k%50)), faintLikeness)
		var noise [sampled][sampled]float64
		for i := range n * n {
			noise[i/n][i%n] = r.Float64()
		}
		if l := likeness(n, func(i, j int) float64 { return noise[i][j] }); l > clearLikeness {
			refused++
		} else if l > faintLikeness {
			faint++
		}
	}
	assert.Zero(t, refused)
	assert.Less(t, faint, files/20)
}
