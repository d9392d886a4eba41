package strong

import "github.com/fastpald/fastpald/internal/sched"

// Forest is disjoint sets of points. The root of a tree is always its least point.
type Forest []int

// NewForest returns n points, each by itself.
func NewForest(n int) Forest {
	f := make(Forest, n)
	for x := range f {
		f[x] = x
	}
	return f
}

func (f Forest) root(x int) int {
	for f[x] != x {
		f[x] = f[f[x]]
		x = f[x]
	}
	return x
}

// Join makes one set of those of two points, and reports whether they were two.
func (f Forest) Join(a, b int) bool {
	a, b = f.root(a), f.root(b)
	f[max(a, b)] = min(a, b)
	return a != b
}

// Labels returns each point's set, numbered from 0 by first appearance, and the size of each.
func (f Forest) Labels() (labels, sizes []int) {
	labels = make([]int, len(f))
	for x := range labels {
		if r := f.root(x); r == x {
			labels[x], sizes = len(sizes), append(sizes, 0)
		} else {
			labels[x] = labels[r]
		}
		sizes[labels[x]]++
	}
	return labels, sizes
}

// Communities returns the Labels of the connected components.
func Communities[T ~Tie](p *sched.Pool, n int, ties []T) (labels, sizes []int) {
	f := NewForest(n)
	p.Each(1, func(w *sched.Worker, _ int) {
		for i, t := range ties {
			f.Join(Tie(t).A, Tie(t).B)
			if i%(1<<16) == 0 {
				w.Advance(0)
			}
		}
	})
	return f.Labels()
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
