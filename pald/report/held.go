package report

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/fastpald/fastpald/pald"
)

const (
	// What a point, and a part that only it brings in, take at most besides their names.
	pointBytes, partBytes = 72, 30
	// mostNameBytes bounds a name in the page of a sample, as JSON, so that the points that it must hold always fit.
	mostNameBytes = 150
)

// holding is the points that the page of a sample knows of: they can be searched for, and have their ties.
type holding struct {
	*source
	held   []bool
	listed [][]bool // [table][part]
	room   int      // in bytes
}

// hold returns the sample and the points that the tables name, with all others if there is room,
// and else with the sample's strongest neighbours. They are in order.
func (s *source) hold(ctx context.Context, sample []int, room int) (points []int, err error) {
	h := &holding{source: s, held: make([]bool, s.net.Len()), room: room}
	for _, t := range s.tables {
		h.listed = append(h.listed, make([]bool, len(t.Sizes)))
	}
	for _, t := range s.tables {
		h.addAll(t.leaders(s.standing))
	}
	h.addAll(sample)
	if err := h.addNeighbors(ctx, sample); err != nil {
		return nil, err
	}
	rest := *h
	rest.held = slices.Clone(h.held)
	for x := 0; x < len(h.held) && rest.room >= 0; x++ {
		rest.add(x)
	}
	if rest.room >= 0 {
		h = &rest
	}
	for x, held := range h.held {
		if held {
			points = append(points, x)
		}
	}
	return points, ctx.Err()
}

// addNeighbors adds each sampled point's strongest neighbour, then each one's second, and so on while there is room.
func (h *holding) addNeighbors(ctx context.Context, sample []int) error {
	waiting := make([][]pald.Neighbor, len(sample))
	for i, x := range sample {
		if err := ctx.Err(); err != nil {
			return err
		}
		waiting[i] = h.net.Neighbors(x)
	}
	for rank := 0; len(waiting) > 0; rank++ {
		waiting = slices.DeleteFunc(waiting, func(neighbors []pald.Neighbor) bool { return len(neighbors) <= rank })
		for _, neighbors := range waiting {
			if h.room <= 0 {
				return nil
			}
			h.add(neighbors[rank].Point)
		}
	}
	return nil
}

func (h *holding) addAll(points []int) {
	for _, x := range points {
		h.add(x)
	}
}

func (h *holding) add(x int) {
	if h.held[x] {
		return
	}
	h.held[x], h.room = true, h.room-pointBytes
	if h.names != nil {
		h.room -= jsonBytes(h.clip(h.names[x]))
	}
	for i, t := range h.tables {
		if part := t.Labels[x]; !h.listed[i][part] {
			h.listed[i][part], h.room = true, h.room-partBytes-jsonBytes(h.clip(t.name(part)))
		}
	}
}

// clip cuts the middle out of a name that is too long for the page of a sample.
func (s *source) clip(name string) string {
	if !s.sampled || jsonBytes(name) <= mostNameBytes {
		return name
	}
	letters := []rune(name)
	for keep := min(len(letters)/2, mostNameBytes/3); ; keep = keep * 2 / 3 {
		short := string(letters[:keep]) + "…" + string(letters[len(letters)-keep:])
		if jsonBytes(short) <= mostNameBytes {
			return short
		}
	}
}

func jsonBytes(text string) int {
	quoted, _ := json.Marshal(text) // a string always can be
	return len(quoted)
}
