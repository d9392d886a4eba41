package approximate

import (
	"github.com/fastpald/fastpald/internal/approximate/sample"
	"github.com/fastpald/fastpald/internal/approximate/search"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/sched"
)

// With t = d[x,z], C[x,z] is the weight of the y that are at least t from x, less that of those within t of z; at t they count by half.
// A pair is evaluated in the level where it is in x's shell. But for groups of equal distances that are larger than a list, that is the lowest.

// cohesions is C[x,z] for the entries of the lowest level.
type cohesions struct {
	*run
	// forward is by entry, and 0 where z's list does not reach x.
	forward    []float32
	cut        float32 // or 0, until the threshold is known
	evaluators *sched.Scratch[evaluator]
}

// evaluator is one worker's state: by member of the fine level, the weight that it has for x, or its key plus 1; and 0 if it has none.
type evaluator struct {
	*cohesions
	scattered []uint32
	spans     []search.Span // of the members of x's list
	ball      kernel.BallSum
}

// evaluate offers the pairs of the current level as strongest ties.
func (r *run) evaluate(held *sched.Arena, cut float32) *cohesions {
	c := &cohesions{run: r, cut: cut}
	c.evaluators = sched.NewScratch(r.pool, func(a *sched.Arena) *evaluator {
		return &evaluator{cohesions: c, scattered: sched.Make[uint32](a, len(r.fine.Sites))}
	})
	if r.fine.index == 0 {
		c.forward = sched.Make[float32](held, len(r.fine.weights))
		c.eachSite((*evaluator).fillForward)
	} else {
		defer c.evaluators.Free()
	}
	c.eachSite(func(e *evaluator, x uint32) {
		weakest := &r.strongest.of(x)[r.strongest.each-1]
		e.eachMutual(x, func(_ uint32, bound float32) bool { return bound > weakest.cohesion }, func(z uint32, cohesion float32) { r.strongest.offer(x, z, cohesion) })
	})
	return c
}

func (c *cohesions) eachSite(visit func(e *evaluator, x uint32)) {
	c.pool.Ranges(c.space.Len(), sitesPerTask, func(w *sched.Worker, lo, hi int) {
		for x := lo; x < hi; x++ {
			visit(c.evaluators.Of(w), uint32(x))
			if c.forward != nil {
				w.Advance(1)
			}
		}
	})
}

// part is one of a site's two shells.
type part struct {
	members, keys, weights []uint32
}

func (l *level) shellOf(x uint32) part {
	if l == nil {
		return part{}
	}
	members, keys := l.Of(x)
	first := int(l.Spans[x].First)
	return part{members[first:], keys[first:], l.weights[l.Spans[x].Start+first:][:len(keys)-first]}
}

// from returns the entries whose keys are at least t, and upTo those whose keys are at most t.
func (p part) from(t uint32) part {
	i := search.Below(p.keys, t)
	return part{p.members[i:], p.keys[i:], p.weights[i:]}
}

func (p part) upTo(t uint32) part {
	i := search.Below(p.keys, t+1)
	return part{p.members[:i], p.keys[:i], p.weights[:i]}
}

func (p part) sum() (sum uint32) {
	for _, weight := range p.weights {
		sum += weight
	}
	return sum
}

// forget clears what was scattered for the entries of a site's two shells.
func (e *evaluator) forget(fine, coarse part) {
	for _, member := range fine.members {
		e.scattered[member] = 0
	}
	for _, member := range coarse.members {
		e.scattered[e.coarse.Down[member]] = 0
	}
}

// fillForward walks outwards from x, and takes the weights of the nearer points away as it goes.
func (e *evaluator) fillForward(x uint32) {
	fine, coarse, tail := e.fine.shellOf(x), e.coarse.shellOf(x), e.tails[x]
	e.spans = e.spans[:0]
	for i, z := range fine.members {
		e.scattered[z], e.spans = fine.weights[i], append(e.spans, e.fine.Spans[z])
	}
	for i, member := range coarse.members {
		e.scattered[e.coarse.Down[member]] = uint32(float32(coarse.weights[i]) * tail.factor)
	}
	forward, left, nearer := e.forward[e.fine.Spans[x].Start:], fine.sum(), 0
	a := &e.ball
	a.Weights = e.scattered
	for i, t := range fine.keys {
		for ; fine.keys[nearer] < t; nearer++ {
			left, e.scattered[fine.members[nearer]] = left-fine.weights[nearer], 0
		}
		bound := float32(left)/fixedOne + tail.all
		if bound < e.cut {
			break
		}
		if t < e.spans[i].Limit {
			const lookAhead = 3
			e.fine.Ball(a, &e.spans[i], t, e.spans[min(i+lookAhead, len(e.spans)-1)].Start)
			e.Kernels.BallSum(a)
			lost := 2 * a.Sum
			for k := a.Count; a.Keys[k] == t; k++ {
				lost += e.scattered[a.Members[k]]
			}
			forward[i] = bound - float32(lost)/(2*fixedOne)
		}
	}
	e.forget(fine, coarse)
}

// eachMutual visits pairs of x's shell with their mutual cohesion. It leaves out those that are sure to be below the cut, and those
// that are not wanted, given a bound on it. Pairs that have not been filled in are costly, so they come last, and only so many are evaluated.
func (e *evaluator) eachMutual(x uint32, wanted func(z uint32, bound float32) bool, visit func(z uint32, cohesion float32)) {
	spare := 2 * e.strongest.each
	if e.forward == nil && int(e.shells[e.fine.index][x].inner) > spare*sample.One {
		return // it has nearer points enough
	}
	own, worth := e.fine.shellOf(x), func(z uint32, bound float32) bool { return bound >= e.cut && z != x && wanted(z, bound) }
	for i := 0; e.forward != nil && i < len(own.keys); i++ {
		if z, forward := own.members[i], e.forward[e.fine.Spans[x].Start+i]; forward > 0 && worth(z, forward) {
			visit(z, min(forward, e.backward(x, z, own.keys[i])))
		}
	}
	left := own.sum()
	for i, nearer := 0, 0; i < len(own.keys) && spare > 0; i++ {
		z, t := e.fine.Sites[own.members[i]], own.keys[i]
		for ; own.keys[nearer] < t; nearer++ {
			left -= own.weights[nearer]
		}
		if !worth(z, float32(left)/fixedOne+e.tails[x].all) || e.forward != nil && t < e.fine.Spans[z].Limit || !e.reaches(z, t) {
			continue
		}
		if t >= e.fine.Spans[z].Limit && (!worth(z, e.tails[z].all) || !worth(z, e.bound(z, t))) {
			continue
		}
		spare--
		if back := e.entry(z, x, t); worth(z, back) {
			visit(z, min(back, e.entry(x, z, t)))
		}
	}
}

// bound is the weight of the points that are at least t from x, for a key in its coarse shell.
func (r *run) bound(x, t uint32) float32 {
	return float32(r.coarse.shellOf(x).from(t).sum())/fixedOne*r.tails[x].factor + r.tails[x].far
}

// backward returns C[z,x] for a z whose list reaches x, or 0 if that is below the cut.
func (e *evaluator) backward(x, z, t uint32) float32 {
	members, keys := e.fine.Of(z)
	for i := search.Below(keys, t); i < len(keys) && keys[i] == t; i++ {
		if members[i] == x {
			return e.forward[e.fine.Spans[z].Start+i]
		}
	}
	return e.entry(z, x, t) // the search missed x
}

// reaches reports whether a key is in one of the two shells of z.
func (r *run) reaches(z, t uint32) bool {
	return t >= r.fine.Spans[z].Inner && (t < r.fine.Spans[z].Limit || t < r.coarse.Spans[z].Limit)
}

// entry returns C[x,z] for any pair that is within the shells of both, in the time of a few lists.
func (e *evaluator) entry(x, z, t uint32) float32 {
	members, keys := e.fine.Of(z)
	fine, coarse := part{members, keys, keys}.upTo(t), e.coarse.shellOf(z).upTo(t)
	// What a point of z's ball loses of its weight, in halves. If z has only sampled it, it stands for others too.
	for i, member := range fine.members {
		e.scattered[member] = 1 + min(t-fine.keys[i], 1)
	}
	for i, member := range coarse.members {
		e.scattered[e.coarse.Down[member]] = (1 + min(t-coarse.keys[i], 1)) | sampled
	}
	own, kept := e.fine.shellOf(x).from(t), int64(0)
	for i, member := range own.members {
		lost := e.scattered[member]
		weight := int64(own.weights[i])
		kept += 2 * weight
		if lost&sampled != 0 {
			weight = weight * int64(e.coarse.Weights[e.fine.Up[member]]) / int64(e.fine.Weights[member])
		}
		kept -= weight * int64(lost&^sampled)
	}
	own, keptCoarse := e.coarse.shellOf(x).from(t), int64(0)
	for i, member := range own.members {
		keptCoarse += int64(own.weights[i]) * int64(2-e.scattered[e.coarse.Down[member]]&^sampled)
	}
	e.forget(fine, coarse)
	return (float32(kept)+float32(keptCoarse)*e.tails[x].factor)/(2*fixedOne) + e.tails[x].far
}

const sampled = 4
