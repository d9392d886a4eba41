package approximate

import "github.com/fastpald/fastpald/internal/approximate/search"

// profile is what is kept of a list: the weight of the site's ball at a few keys, the last of which ends the list.
type profile [4]knot

type knot struct{ key, ball uint32 }

// knotShares are those of a list's weight, in sixteenths, at which it has a knot. Each is about 1.4 times the one before.
var knotShares = [len(profile{}) - 1]uint64{6, 8, 11}

// profileOf takes a list, with the weight of the ball at each key.
func profileOf(keys, balls []uint32, limit uint32) (p profile) {
	end := knot{key: max(limit, 1) - 1}
	if len(keys) == 0 {
		return profile{end, end, end, end}
	}
	end.ball = balls[len(balls)-1]
	for k, share := range knotShares {
		i := search.Below(balls, uint32(share*uint64(end.ball)/16))
		p[k] = knot{keys[i], balls[i]}
	}
	p[len(knotShares)] = end
	return p
}

// ballOf returns about the weight of a ball that is beyond the site's coarse list.
func (r *run) ballOf(y, key uint32) uint32 {
	before := r.profiles[r.coarse.index][y][len(knotShares)]
	for _, profiles := range r.profiles[r.coarse.index+1:] {
		for _, k := range &profiles[y] {
			k.ball = max(k.ball, before.ball)
			if k.key >= key {
				return before.ball + uint32(uint64(k.ball-before.ball)*uint64(key-before.key)/uint64(max(k.key-before.key, 1)))
			}
			if k.key > before.key {
				before = k
			}
		}
	}
	return before.ball
}
