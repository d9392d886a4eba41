package graph

import "slices"

// LargestComponent returns the connected component with the most vertices; of equals, the one
// with the lowest vertex. Vertices keep their order, and old[v] is the number that v has in g.
// If g has an unusable length anywhere, [Graph.Lengths] reports it for the component too.
func (g *Graph) LargestComponent() (component *Graph, old []int) {
	var largest []int32
	components, _ := g.components()
	for _, members := range components {
		if len(members) > len(largest) {
			largest = members
		}
	}
	slices.Sort(largest)
	old = make([]int, len(largest))
	renamed := make([]int32, g.n)
	for v, was := range largest {
		old[v], renamed[was] = int(was), int32(v)
	}
	c := &Graph{n: len(largest), start: []int{0}, badLength: g.badLength}
	for _, was := range largest {
		for _, w := range g.neighbors(was) {
			c.to = append(c.to, renamed[w])
		}
		c.length = append(c.length, g.length[g.start[was]:g.start[was+1]]...)
		c.start = append(c.start, len(c.to))
	}
	c.listEnds()
	return c, old
}

// components searches breadth first from the lowest vertex of each component. It returns their
// members in the order found, and every vertex's hops from that lowest one.
func (g *Graph) components() (members [][]int32, hops []int32) {
	hops = slices.Repeat([]int32{-1}, g.n)
	queue := make([]int32, 0, g.n)
	for root := range int32(g.n) {
		if hops[root] >= 0 {
			continue
		}
		first := len(queue)
		hops[root], queue = 0, append(queue, root)
		for next := first; next < len(queue); next++ {
			v := queue[next]
			for _, w := range g.neighbors(v) {
				if hops[w] < 0 {
					hops[w], queue = hops[v]+1, append(queue, w)
				}
			}
		}
		members = append(members, queue[first:])
	}
	return members, hops
}
