package cluster

import "github.com/fastpald/fastpald/internal/sched"

// patches labels the vertices so that modularity is high. It is the Louvain method (Blondel and others, 2008),
// with the vertices of every level moved once more on the way back (Rotta and Noack, 2011).
func patches[W uint16 | int64](p *sched.Pool, g *graph[W]) []int {
	labels := make([]int, g.len())
	for v := range labels {
		labels[v] = v
	}
	g.move(p, labels)
	groups := groupsOf(labels)
	if len(groups) == g.len() {
		return labels
	}
	coarse := patches(p, g.contract(p, groups, labels))
	for v, label := range labels {
		labels[v] = coarse[label]
	}
	g.move(p, labels)
	return labels
}

// maxRounds is far more than moves take to settle. It stops a cycle that rounding might keep up.
const maxRounds = 100

// move gives each vertex the label that raises modularity most, until none does.
// After the first round, it visits only the vertices with a neighbour that has moved away.
func (g *graph[W]) move(p *sched.Pool, labels []int) {
	volumes, total := make([]int64, g.len()), int64(0)
	for v, degree := range g.degrees {
		volumes[labels[v]] += degree
		total += degree
	}
	settled, t := make([]bool, g.len()), newTally(g.len())
	for round, moved := 0, true; moved && round < maxRounds; round++ {
		moved = false
		for v, degree := range g.degrees {
			if settled[v] || degree == 0 {
				continue
			}
			p.Check()
			t.reset()
			g.count(t, uint32(v), labels)
			own, share := labels[v], float64(degree)/float64(total)
			volumes[own] -= degree
			// The outer conversion forbids a fused multiply-add, which only some CPUs would make.
			gain := func(label int) float64 { return float64(t.weights[label]) - float64(share*float64(volumes[label])) }
			best, most := own, gain(own)
			for _, label := range t.labels {
				if this := gain(label); this > most || this == most && best != own && label < best {
					best, most = label, this
				}
			}
			volumes[best] += degree
			labels[v], settled[v] = best, true
			if best == own {
				continue
			}
			moved = true
			to, _ := g.edges(uint32(v))
			for _, u := range to {
				settled[u] = settled[u] && labels[u] == best
			}
		}
	}
}
