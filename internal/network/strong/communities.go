package strong

import "github.com/fastpald/fastpald/internal/sched"

// Communities returns each point's connected component, numbered from 0 by first appearance,
// and the size of each.
func Communities[T ~Tie](p *sched.Pool, n int, ties []T) (labels, sizes []int) {
	// The root of a tree is always its least point.
	parent := make([]int, n)
	for x := range parent {
		parent[x] = x
	}
	root := func(x int) int {
		for parent[x] != x {
			parent[x] = parent[parent[x]]
			x = parent[x]
		}
		return x
	}
	p.Each(1, func(w *sched.Worker, _ int) {
		for i, t := range ties {
			a, b := root(Tie(t).A), root(Tie(t).B)
			parent[max(a, b)] = min(a, b)
			if i%(1<<16) == 0 {
				w.Advance(0)
			}
		}
	})
	labels = make([]int, n)
	for x := range labels {
		if r := root(x); r == x {
			labels[x], sizes = len(sizes), append(sizes, 0)
		} else {
			labels[x] = labels[r]
		}
		sizes[labels[x]]++
	}
	return labels, sizes
}

// Isolated returns the points whose mutual cohesion with every other point is 0. supports says
// whether C[x,z] > 0. Only a point without strong ties can be isolated, and for all but the
// most remote of those one of the first z settles it.
func Isolated(p *sched.Pool, labels, sizes []int, supports func(w *sched.Worker, x, z int) bool) []int {
	alone := make([]bool, len(labels))
	p.Ranges(len(labels), pointsPerTask, func(w *sched.Worker, lo, hi int) {
		for x := lo; x < hi; x++ {
			alone[x] = sizes[labels[x]] == 1
			for z := 0; alone[x] && z < len(labels); z++ {
				alone[x] = z == x || !supports(w, x, z) || !supports(w, z, x)
				w.Advance(0)
			}
		}
	})
	var isolated []int
	for x, is := range alone {
		if is {
			isolated = append(isolated, x)
		}
	}
	return isolated
}
