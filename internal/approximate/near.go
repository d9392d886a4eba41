package approximate

import (
	"slices"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/cluster"
	"github.com/fastpald/fastpald/internal/network/strong"
	"github.com/fastpald/fastpald/internal/sched"
)

// near returns each point's nearest few others.
func (r *run) near() *cluster.Near {
	near := make([][8]uint32, r.N)
	r.pool.Ranges(r.space.Len(), 1024, func(_ *sched.Worker, lo, hi int) {
		for x := lo; x < hi; x++ {
			members, _ := r.fine.Stored(uint32(x))
			for _, point := range r.space.Points(x) {
				for k := range near[point] {
					near[point][k] = uint32(r.space.First(int(members[min(k, len(members)-1)])))
				}
			}
		}
	})
	return &cluster.Near{Points: near, Order: r.space.Order()}
}

// isolated returns the points that have no cohesion with any of their nearest few. Two points have some if they
// are identical, or if a third is at least as far from both as they are apart. For all but the most remote, one of the first is.
func isolated[T ~strong.Tie](p *sched.Pool, src matrix.Source, ties []T, near *cluster.Near) (points []int) {
	n := src.Len()
	alone := slices.Repeat([]bool{true}, n)
	for _, t := range ties {
		alone[strong.Tie(t).A], alone[strong.Tie(t).B] = false, false
	}
	cohere := func(w *sched.Worker, x, z int) bool {
		defer matrix.Evict(src)
		apart := src.At(x, z)
		for y := range n {
			if apart == 0 || y != x && y != z && src.At(x, y) >= apart && src.At(z, y) >= apart {
				return true
			}
			if y%1024 == 0 {
				w.Advance(0)
			}
		}
		return false
	}
	p.Ranges(n, 1024, func(w *sched.Worker, lo, hi int) {
		for x := lo; x < hi; x++ {
			alone[x] = alone[x] && !slices.ContainsFunc(near.Points[x][:], func(z uint32) bool { return int(z) != x && cohere(w, x, int(z)) })
		}
	})
	for x, is := range alone {
		if is {
			points = append(points, x)
		}
	}
	return points
}
