package approximate

import (
	"github.com/fastpald/fastpald/internal/approximate/sample"
	"github.com/fastpald/fastpald/internal/approximate/space"
)

// shell is what one level tells of a site's weights: those of the members that the level below does not reach.
type shell struct {
	// sum adds up the weights, and slope is how fast it falls if the site's ball is larger than the sample says.
	sum, slope float32
	// inner and total are the weight of the ball where the shell begins and ends.
	inner, total uint32
}

// add returns the weight of so many points, given the sizes of the site's ball and of their focus. If the sample has too few
// points in the ball, it is likely to have too few in the rest of the focus too: a quarter as much proves best.
func (s *shell) add(points, ball, focus uint32) float32 {
	b, f := float32(ball), float32(focus)
	both := 1 / (b * f)
	weight := float32(points) * b * both
	s.sum += weight
	s.slope += weight * (0.25*f + 0.75*b) * both
	return weight
}

// tail is what the levels above the current one add to a site's weights.
type tail struct {
	// factor corrects the weights of the coarse shell. far is the sum of all shells beyond that, and all that of the coarse one too.
	factor, far, all float32
}

// tailOf adds up the shells above the current level. Most of a shell's error is in how many points it takes to be nearer. The level
// below has counted those better, so each sum is corrected by the difference. The last shell has all the points that are left.
func (r *run) tailOf(x uint32) (t tail) {
	t.factor = 1
	ball, all := float32(r.shells[r.fine.index][x].total), float32(r.N*sample.One)
	for l := r.fine.index + 1; l < len(r.levels); l++ {
		s, stretch := &r.shells[l][x], float32(1)
		if s.sum == 0 {
			continue
		}
		points := float32(s.total - s.inner)
		if r.profiles[l][x][len(knotShares)].key == space.Beyond-1 {
			stretch = max(all-ball, 1) / points
		}
		factor := 1 / max(1+(ball/stretch-float32(s.inner))*s.slope/s.sum, 0.25)
		ball += points
		if t.all += factor * s.sum; l == r.fine.index+1 {
			t.factor = factor
		} else {
			t.far += factor * s.sum
		}
	}
	return t
}

// diagonal returns C[x,x] by site. A point at distance 0 has half of its weight.
func (r *run) diagonal() []float64 {
	diagonal := make([]float64, r.space.Len())
	for x := range diagonal {
		_, keys := r.fine.Of(uint32(x))
		diagonal[x] = float64(r.shells[0][x].sum) + float64(r.tails[x].all)
		for i := 0; i < len(keys) && keys[i] == 0; i++ {
			diagonal[x] -= float64(r.fine.weights[r.fine.Spans[x].Start+i]) / (2 * fixedOne)
		}
	}
	return diagonal
}
