package layout

import "context"

// arm is a tie, seen from one end.
type arm struct {
	to     int32
	weight float32
}

// arms is the arms of each point, or of each cell.
type arms struct {
	all   []arm
	start []int
}

func (a arms) of(x int) []arm { return a.all[a.start[x]:a.start[x+1]] }

// collect sorts arms by their owners. It calls list twice for each tie, to count and to fill.
func collect(ctx context.Context, owners, ties int, list func(tie int, add func(owner int, a arm))) (arms, error) {
	next := make([]int, owners+2)
	count := func(owner int, _ arm) { next[owner+2]++ }
	if err := each(ctx, ties, func(i int) { list(i, count) }); err != nil {
		return arms{}, err
	}
	for owner := range owners {
		next[owner+2] += next[owner+1]
	}
	all := make([]arm, next[owners+1])
	fill := func(owner int, a arm) {
		all[next[owner+1]] = a
		next[owner+1]++
	}
	return arms{all, next[:owners+1]}, each(ctx, ties, func(i int) { list(i, fill) })
}
