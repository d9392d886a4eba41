package approximate

import (
	"math"

	"github.com/fastpald/fastpald/internal/approximate/sample"
)

// Nearly all of a tie's error is in the weights of far points, which it shares with the diagonal. Each shell shows its
// causes: the sample miscounts the balls, and its members' foci are not those of the points that they stand for.

// audited is the sites whose errors are looked at.
const audited = 1024

// errors is the mean square of each cause, summed over the levels.
type errors struct{ counts, foci float64 }

// meanOver returns the mean of a function over some sites.
func (r *run) meanOver(of func(x uint32) float64) float64 {
	sum, count := 0.0, min(audited, r.space.Len())
	for i := range count {
		sum += of(uint32((2*i + 1) * r.space.Len() / (2 * count)))
	}
	return sum / float64(count)
}

// audit adds the errors that the current level shows.
func (r *run) audit() {
	r.errors.foci += r.meanOver(r.halvesDiffer)
	if r.coarse != nil {
		r.errors.counts += r.meanOver(r.miscounted)
	}
}

// miscounted returns the square of the error in the coarse shell, if all its balls were as far off as the current level finds its innermost.
func (r *run) miscounted(x uint32) float64 {
	own, above := r.shells[r.fine.index][x], r.shells[r.coarse.index][x]
	off := float64(above.sum) * (float64(own.total) - float64(above.inner)) / float64(max(own.total, above.inner, sample.One))
	return off * off
}

// halvesDiffer splits a shell's members in two, and returns the square of half the difference in what each half says of it.
func (r *run) halvesDiffer(x uint32) float64 {
	own, s := r.fine.shellOf(x), r.shells[r.fine.index][x]
	var shares, points [2]float64 // the ball's share of the focus
	ball, single := float64(s.inner), 0.0
	for i := 0; i < len(own.keys); {
		group := own.from(own.keys[i]).upTo(own.keys[i])
		for _, member := range group.members {
			ball += float64(r.fine.Weights[member])
		}
		for k, member := range group.members {
			shares[member%2] += float64(group.weights[k]) * ball
			points[member%2] += float64(r.fine.Weights[member])
			single += float64(r.levels[0].Weights[r.fine.Sites[member]])
		}
		i += len(group.keys)
	}
	if shares[0] == 0 || shares[1] == 0 {
		return 0
	}
	a, b := shares[0]/points[0], shares[1]/points[1]
	off := float64(s.sum) * (a - b) / (a + b)
	return off * off * max(1-single/(points[0]+points[1]), 0)
}

// likelyError returns the root-mean-square error of a tie's cohesion, as a share of the threshold. Most of a miscount is
// corrected, or cancels, so the share of each cause that remains is fitted, to exact runs on real and made-up sets.
func (r *run) likelyError(threshold float64) float64 {
	const counts, foci = 0.24, 0.72
	return math.Hypot(math.Sqrt(counts*counts*r.errors.counts+foci*foci*r.errors.foci)/threshold, r.missed)
}
