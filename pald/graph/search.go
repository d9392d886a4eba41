package graph

import "context"

// batch is the number of sources that one search carries, a bit each.
const batch = 64

// search is a breadth-first search from up to 64 sources at once. It visits only the frontier, so
// on a long path, where sources share no work, it costs what 64 plain searches do.
type search struct {
	*Graph
	state []vertexState
	// frontier lists the vertices that some source first reaches at this level, and fresh says which do.
	frontier, touched []int32
	fresh             []uint64
}

type vertexState struct {
	seen    uint64 // the sources that have reached the vertex
	offered uint64 // those of them that did so on the level being built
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
		s.frontier[k], s.fresh[k], s.state[v].seen = v, 1<<k, 1<<k
	}
}

// advance moves to the next level, and reports whether it has any vertex and ctx is still live.
func (s *search) advance(ctx context.Context) bool {
	state, touched, count := s.state, s.touched[:cap(s.touched)], 0
	for k, v := range s.frontier {
		if k%1024 == 0 && ctx.Err() != nil {
			return false
		}
		count = offer(state, s.neighbors(v), s.fresh[k], touched, count)
	}
	fresh := s.fresh[:count]
	for k, w := range touched[:count] {
		fresh[k], state[w].offered = state[w].offered, 0
	}
	s.frontier, s.touched, s.fresh = touched[:count], s.frontier, fresh
	return count > 0
}

// offer passes sources on to neighbours, and lists each in touched the first time that it gains one.
// Whether it does is unpredictable, so it is always written, and kept by counting it.
func offer(state []vertexState, neighbors []int32, sources uint64, touched []int32, count int) int {
	for _, w := range neighbors {
		at := &state[w]
		gained, before := sources&^at.seen, at.offered
		at.seen, at.offered = at.seen|gained, before|gained
		touched[count] = w
		count += nonZero(gained) &^ nonZero(before)
	}
	return count
}

func nonZero(bits uint64) int { return int((bits | -bits) >> 63) }
