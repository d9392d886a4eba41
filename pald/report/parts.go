package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/fastpald/fastpald/internal/draw/palette"
)

const (
	// mostTabled is the rows of a table in the page of a sample.
	mostTabled = 1000
	// leadersPerPart is the points that a row names.
	leadersPerPart = 5
)

// partition is a palette.Partition for the points that a page holds. Its figures are of all points.
type partition struct {
	One     string `json:"one"`
	Many    string `json:"many"`
	Repeats bool   `json:"repeats"`
	Count   int    `json:"count"`
	// Parts starts with the table's, the largest first. Those after Tabled are there for some point's sake.
	Parts  []part `json:"parts"`
	Tabled int    `json:"tabled"`
	Labels []int  `json:"labels"` // by point, in Parts
}

type part struct {
	Name  string `json:"name"`
	Color string `json:"color"`
	// For the table.
	Size  int     `json:"size,omitempty"`
	Ties  float32 `json:"ties,omitempty"`  // a point
	Depth float32 `json:"depth,omitempty"` // the mean
}

// table is the rows for a partition.
type table struct {
	*palette.Partition
	rows  []int // parts, the largest first
	count int   // of all parts that have points
}

func newTables(all palette.Partitions, mostRows int) (tables []table) {
	for _, p := range []*palette.Partition{all.Communities, all.Clusters, all.Groups} {
		if p != nil {
			parts := slices.DeleteFunc(palette.BySize(p.Sizes), func(part int) bool { return p.Sizes[part] == 0 })
			tables = append(tables, table{p, parts[:min(len(parts), mostRows)], len(parts)})
		}
	}
	return tables
}

func (t table) name(part int) string {
	if t.Names == nil {
		return strconv.Itoa(part + 1)
	}
	return t.Names[part]
}

// leaders returns the points that the rows name: those of most standing, and of equals the first.
func (t table) leaders(standing func(x int) float32) (points []int) {
	best := make([][]int, len(t.Sizes))
	for _, part := range t.rows {
		best[part] = make([]int, 0, leadersPerPart+1)
	}
	for x, part := range t.Labels {
		if best[part] == nil {
			continue
		}
		place := len(best[part])
		for place > 0 && standing(best[part][place-1]) < standing(x) {
			place--
		}
		best[part] = slices.Insert(best[part], place, x)[:min(len(best[part])+1, leadersPerPart)]
	}
	for _, part := range t.rows {
		points = append(points, best[part]...)
	}
	return points
}

// partition returns the table, and the parts of the held points.
func (t table) partition(s *source, held []int) partition {
	ties, depth := make([]float64, len(t.Sizes)), make([]float64, len(t.Sizes))
	for x, part := range t.Labels {
		ties[part] += float64(s.degrees[x])
		if s.depths != nil {
			depth[part] += s.depths[x]
		}
	}
	p := partition{One: t.One, Many: t.Many, Repeats: t.Repeats, Count: t.count, Tabled: len(t.rows)}
	places := map[int]int{}
	placeOf := func(id int) int {
		if _, listed := places[id]; !listed {
			hue := t.Colors[id]
			places[id] = len(p.Parts)
			p.Parts = append(p.Parts, part{Name: s.clip(t.name(id)), Color: fmt.Sprintf("#%02x%02x%02x", hue.R, hue.G, hue.B)})
		}
		return places[id]
	}
	for _, id := range t.rows {
		place, size := placeOf(id), float64(t.Sizes[id])
		row := &p.Parts[place]
		row.Size, row.Ties, row.Depth = t.Sizes[id], float32(ties[id]/size), float32(depth[id]/size)
	}
	for _, x := range held {
		p.Labels = append(p.Labels, placeOf(t.Labels[x]))
	}
	return p
}
