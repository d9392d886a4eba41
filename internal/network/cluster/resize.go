package cluster

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/sched"
)

// resize makes count groups, where the joining of patches has left too few or too many.
func (net *network) resize(groups []group, count int) []group {
	if len(groups) > count {
		return net.joinNearest(groups, count)
	}
	labels, places := labelsOf(groups, net.len()), placesOf(groups, net.len())
	net.pool.Each(1, func(w *sched.Worker, _ int) {
		for len(groups) < count {
			largest := 0
			for i, members := range groups {
				if len(members) > len(groups[largest]) {
					largest = i
				}
			}
			members := groups[largest]
			b := bisect(w, net.within(members, labels, places))
			for i, place := range b.order {
				v := members[place]
				b.order[i], places[v] = v, uint32(i)
				if i >= b.first {
					labels[v], places[v] = len(groups), uint32(i-b.first)
				}
			}
			groups[largest] = b.order[:b.first:b.first]
			groups = append(groups, b.order[b.first:])
		}
	})
	return groups
}

// joinNearest joins the two nearest groups until count are left. Groups that can reach no other
// go first, the smallest together, so that they do not use up the count.
func (net *network) joinNearest(groups []group, count int) []group {
	labels, gaps := labelsOf(groups, net.len()), make([]gap, len(groups))
	live := make([]int, len(groups))
	for i, members := range groups {
		live[i], gaps[i] = i, net.gapAround(members, labels)
	}
	for len(live) > count {
		net.pool.Check()
		slices.SortStableFunc(live, func(a, b int) int { return len(groups[a]) - len(groups[b]) })
		apart := slices.DeleteFunc(slices.Clone(live), func(i int) bool { return !math.IsInf(gaps[i].distance, 1) })
		from := slices.MinFunc(live, func(a, b int) int { return compareGaps(gaps[a], gaps[b]) })
		to := labels[gaps[from].to]
		if len(apart) >= 2 {
			from, to = apart[0], apart[1]
		}
		for _, v := range groups[from] {
			labels[v] = to
		}
		groups[to], groups[from] = append(groups[to], groups[from]...), nil
		live = slices.DeleteFunc(live, func(i int) bool { return i == from })
		if len(apart) < 2 {
			gaps[to] = net.gapAround(groups[to], labels)
		}
	}
	return slices.DeleteFunc(groups, func(members group) bool { return members == nil })
}
