package online

import (
	"cmp"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/network/exact"
)

// From cohesion to a group, a label and an outlier score. These rules are our own, and no part of PaLD's definition.

const (
	// neighbors is the nearest points that vote, and among which an outlier's best cohesion is sought. Any as near as the last count too.
	neighbors = 16
	// power sharpens the votes. Plain cohesion falls so slowly with distance that large classes would win.
	power = 8
)

// Vote is a label's share of the vote.
type Vote struct {
	Label int
	Share float64
}

// count adds up votes by label, and puts the greatest share first. Of shares that only rounding tells apart, the least label leads.
func count(votes []Vote) (shares []Vote) {
	slices.SortFunc(votes, func(a, b Vote) int { return cmp.Or(cmp.Compare(a.Label, b.Label), cmp.Compare(a.Share, b.Share)) })
	total, most := 0.0, 0.0
	for _, v := range votes {
		if len(shares) == 0 || shares[len(shares)-1].Label != v.Label {
			shares = append(shares, Vote{Label: v.Label})
		}
		shares[len(shares)-1].Share += v.Share
		total, most = total+v.Share, max(most, shares[len(shares)-1].Share)
	}
	for i := range shares {
		if shares[i].Share >= exact.Cut(most) {
			shares[i].Share = most
		}
		shares[i].Share /= total
	}
	slices.SortStableFunc(shares, func(a, b Vote) int { return cmp.Compare(b.Share, a.Share) })
	return shares
}

// mostTied returns the group with which some ties have the most cohesion, or -1.
func mostTied(ties []Tie, groups []int32) int {
	if len(ties) == 0 {
		return -1
	}
	votes := make([]Vote, len(ties))
	for i, tie := range ties {
		votes[i] = Vote{int(groups[tie.Point]), tie.Cohesion}
	}
	return count(votes)[0].Label
}

// vote weighs each voter x by C[t,x]. If t is so far off that none of them supports it, the nearest decide.
func (r *run) vote(t *newcomer) []Vote {
	most, least := 0.0, math.Inf(1)
	for _, e := range t.entries {
		if e.votes {
			most, least = max(most, e.forward), min(least, t.from[e.position])
		}
	}
	var votes []Vote
	for _, e := range t.entries {
		switch label := r.Labels[r.points[e.position]]; {
		case e.votes && e.forward > 0:
			votes = append(votes, Vote{label, math.Pow(e.forward/most, power)})
		case e.votes && most == 0 && t.from[e.position] == least:
			votes = append(votes, Vote{label, 1})
		}
	}
	return count(votes)
}

// outlierScore falls as the greatest mutual cohesion rises, and is a half where that reaches the threshold.
// From three quarters up there is none, and it says how much the reference looks like one point from t.
func outlierScore(t *newcomer, n int) float64 {
	cut, best := exact.Cut(t.threshold), 0.0
	for _, e := range t.entries {
		if e.near || e.mutual() >= cut {
			best = max(best, e.mutual())
		}
	}
	switch {
	case best >= cut:
		return cut / (cut + best)
	case best > 0:
		return max(0.75-best/cut/4, math.Nextafter(0.5, 1))
	}
	nearest, farthest := math.Inf(1), 0.0
	for _, d := range t.from[:n] {
		if !math.IsInf(d, 1) {
			nearest, farthest = min(nearest, d), max(farthest, d)
		}
	}
	return 0.75 + min(nearest/farthest, 1)/4
}
