package palette

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strconv"

	"github.com/fastpald/fastpald/internal/errs"
)

// Partition divides the points into parts, and gives each part a colour.
type Partition struct {
	// One and Many say what a part is: "community" and "communities".
	One, Many string
	Labels    []int // by point
	// By part. Names is nil if the parts need no legend.
	Sizes  []int
	Names  []string
	Colors []color.NRGBA
	// Repeats says that some colour is used twice.
	Repeats bool
}

// Partitions are those that a picture can show. Only Communities is never nil.
type Partitions struct{ Communities, Clusters, Groups *Partition }

// NewPartitions takes each point's community and, unless they are nil, its cluster and the user's own label for it.
func NewPartitions(communities, clusters []int, groups []string) (all Partitions, err error) {
	n := len(communities)
	switch {
	case clusters != nil && len(clusters) != n:
		return all, fmt.Errorf("%w: %d cluster labels for %d points", errs.ErrOption, len(clusters), n)
	case slices.ContainsFunc(clusters, func(c int) bool { return c < 0 || c >= n }):
		return all, fmt.Errorf("%w: a cluster label is not from 0 to %d; pass the Labels of a Clustering", errs.ErrOption, n-1)
	case groups != nil && len(groups) != n:
		return all, fmt.Errorf("%w: %d group labels for %d points", errs.ErrOption, len(groups), n)
	}
	all.Communities = numbered("community", "communities", communities)
	if clusters != nil {
		all.Clusters = numbered("cluster", "clusters", clusters)
		for c := range all.Clusters.Sizes {
			all.Clusters.Names = append(all.Clusters.Names, strconv.Itoa(c+1))
		}
	}
	if groups != nil {
		all.Groups = named(groups)
	}
	return all, nil
}

// Layout returns the partition whose parts are to lie apart. The user's groups never are, or the picture would only repeat them.
func (all Partitions) Layout() *Partition { return cmp.Or(all.Clusters, all.Communities) }

// Coloring returns the partition to colour by.
func (all Partitions) Coloring() *Partition { return cmp.Or(all.Groups, all.Layout()) }

// ColorOf returns a point's colour.
func (p *Partition) ColorOf(x int) color.NRGBA { return p.Colors[p.Labels[x]] }

func numbered(one, many string, labels []int) *Partition {
	p := &Partition{One: one, Many: many, Labels: labels, Sizes: sizesOf(labels)}
	p.Colors, p.Repeats = byRank(p.Sizes, func(part int) bool { return p.Sizes[part] <= 1 })
	return p
}

// named sorts the labels, by value if they are numbers. An empty one is no label.
func named(groups []string) *Partition {
	type label struct {
		value float64
		text  string
	}
	var distinct []label
	parts := map[string]int{}
	for _, group := range groups {
		if _, seen := parts[group]; !seen {
			value, _ := strconv.ParseFloat(group, 64)
			parts[group], distinct = 0, append(distinct, label{value, group})
		}
	}
	slices.SortFunc(distinct, func(a, b label) int { return cmp.Or(cmp.Compare(a.value, b.value), cmp.Compare(a.text, b.text)) })
	p := &Partition{One: "label", Many: "labels", Labels: make([]int, len(groups))}
	for part, l := range distinct {
		parts[l.text], p.Names = part, append(p.Names, l.text)
	}
	for x, group := range groups {
		p.Labels[x] = parts[group]
	}
	p.Sizes = sizesOf(p.Labels)
	p.Colors, p.Repeats = byRank(p.Sizes, func(part int) bool { return p.Names[part] == "" })
	if i := slices.Index(p.Names, ""); i >= 0 {
		p.Names[i] = "(none)"
	}
	return p
}

func sizesOf(labels []int) []int {
	sizes := make([]int, slices.Max(labels)+1)
	for _, label := range labels {
		sizes[label]++
	}
	return sizes
}
