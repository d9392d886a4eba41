package graph

import (
	"context"
	"slices"
)

// batch is the number of sources that one search carries, a bit each.
const batch = 64

// mirror gives the bit of source k, and the source of bit k. Exchanging the two octal digits
// here saves a bytePanel from doing so for every vertex.
func mirror(k int) int { return k&7<<3 | k>>3&7 }

// search is a breadth-first search from up to 64 sources at once. While the frontier is thin it
// visits only that, so on a long path, where sources share no work, it costs what 64 plain searches do.
type search struct {
	*Graph
	state []vertexState
	// frontier lists the vertices that some source first reaches at this level, and fresh says which do.
	frontier, touched []int32
	fresh             []uint64
}

type vertexState struct {
	seen    uint64 // the sources that have reached the vertex
	offered uint64 // those that reach it on the level being built
}

func newSearch(g *Graph) *search {
	return &search{
		Graph: g, state: make([]vertexState, g.n),
		frontier: make([]int32, g.n+1), touched: make([]int32, g.n+1), fresh: make([]uint64, g.n),
	}
}

// begin sets level 0.
func (s *search) begin(sources []int32) {
	clear(s.state)
	s.frontier, s.fresh = s.frontier[:len(sources)], s.fresh[:len(sources)]
	for k, v := range sources {
		s.frontier[k], s.fresh[k], s.state[v].seen = v, 1<<mirror(k), 1<<mirror(k)
	}
}

// advance moves to the next level, and reports whether it has any vertex and ctx is still live.
func (s *search) advance(ctx context.Context) bool {
	if s.isCrowded() {
		s.sweep(ctx)
	} else {
		s.spread(ctx)
	}
	return len(s.frontier) > 0 && ctx.Err() == nil
}

// isCrowded reports that a sweep is the cheaper step. In units of what a sweep spends on a half-edge, it
// spends about 2 on a vertex; spread spends 3 on a half-edge, and 12 on the mispredicted end of a vertex's neighbours.
func (s *search) isCrowded() bool {
	cost := 12 * len(s.frontier)
	if cost < s.n/2 {
		return false
	}
	for _, v := range s.frontier {
		cost += 3 * (s.start[v+1] - s.start[v])
	}
	return cost > len(s.to)+2*s.n
}

// sweep takes a step along every edge of the graph, with no branch that depends on the data.
func (s *search) sweep(ctx context.Context) {
	state := s.state
	for part := range slices.Chunk(s.ends, 1<<16) {
		if ctx.Err() != nil {
			return
		}
		for _, e := range part {
			a, b := &state[e[0]], &state[e[1]]
			a.offered |= b.seen
			b.offered |= a.seen
		}
	}
	frontier, fresh, count := s.frontier[:s.n], s.fresh[:s.n], 0
	for v, at := range state {
		gained := at.offered &^ at.seen
		state[v] = vertexState{seen: at.seen | gained}
		frontier[count], fresh[count] = int32(v), gained
		count += nonZero(gained)
	}
	s.frontier, s.fresh = frontier[:count], fresh[:count]
}

// spread takes a step from the frontier alone.
func (s *search) spread(ctx context.Context) {
	const checkEvery = 1024
	state, touched, count := s.state, s.touched[:cap(s.touched)], 0
	for k := 0; k < len(s.frontier) && ctx.Err() == nil; k += checkEvery {
		count = s.offer(s.frontier[k:min(k+checkEvery, len(s.frontier))], s.fresh[k:], touched, count)
	}
	fresh := s.fresh[:count]
	for k, w := range touched[:count] {
		fresh[k], state[w].offered = state[w].offered, 0
	}
	s.frontier, s.touched, s.fresh = touched[:count], s.frontier, fresh
}

// offer passes sources on to neighbours, and lists each in touched the first time that it gains one.
// Whether it does is unpredictable, so it is always written, and kept by counting it.
func (s *search) offer(vertices []int32, sources []uint64, touched []int32, count int) int {
	state, start, to := s.state, s.start, s.to
	for k, v := range vertices {
		offered := sources[k]
		for _, w := range to[start[v]:start[v+1]] {
			at := &state[w]
			gained, before := offered&^at.seen, at.offered
			at.seen, at.offered = at.seen|gained, before|gained
			touched[count] = w
			count += nonZero(gained) &^ nonZero(before)
		}
	}
	return count
}

func nonZero(bits uint64) int { return int((bits | -bits) >> 63) }
