package layout

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// packFamilies is pack in two steps: the groups that ties connect, and then those families. A large network may have hundreds
// of groups, and packed by size alone they would lie far from those that they border.
func packFamilies(ctx context.Context, groups []*group, crossing, weak []Tie, at []r2.Vec) error {
	var wholes []*group
	for _, family := range families(groups, crossing, len(at)) {
		if len(family) == 1 {
			wholes = append(wholes, family[0])
			continue
		}
		if err := pack(ctx, family, crossing, at); err != nil {
			return err
		}
		whole := new(group)
		for _, g := range family {
			whole.points, whole.at = append(whole.points, g.points...), append(whole.at, g.at...)
		}
		wholes = append(wholes, whole)
	}
	slices.SortStableFunc(wholes, func(a, b *group) int { return cmp.Compare(len(b.points), len(a.points)) })
	return pack(ctx, wholes, weak, at)
}

// families returns the sets of groups that ties connect, each breadth first from its earliest.
func families(groups []*group, ties []Tie, points int) (all [][]*group) {
	groupOf := make([]*group, points)
	for _, g := range groups {
		for _, x := range g.points {
			groupOf[x] = g
		}
	}
	borders, seen := map[*group][]*group{}, map[*group]bool{}
	for _, t := range ties {
		a, b := groupOf[t.A], groupOf[t.B]
		borders[a], borders[b] = append(borders[a], b), append(borders[b], a)
	}
	for _, first := range groups {
		if seen[first] {
			continue
		}
		family := []*group{first}
		seen[first] = true
		for i := 0; i < len(family); i++ {
			for _, g := range borders[family[i]] {
				if !seen[g] {
					seen[g], family = true, append(family, g)
				}
			}
		}
		all = append(all, family)
	}
	return all
}
