package report

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/fastpald/fastpald/internal/draw/layout"
	"github.com/fastpald/fastpald/internal/draw/palette"
	"github.com/fastpald/fastpald/pald"
)

// mostListed is how many strong ties a page holds. Each takes about 7 bytes.
const mostListed = 1_500_000

// content is what assets/model.js reads.
type content struct {
	Title   string   `json:"title"`
	Notes   []string `json:"notes"`
	Command string   `json:"command"`
	Version string   `json:"version"`
	Licence string   `json:"licence"`

	Threshold float64 `json:"threshold"`
	TieCount  int     `json:"tieCount"`
	WeakCount int     `json:"weakCount"` // -1 if unknown
	Isolated  int     `json:"isolated"`

	// By point.
	Names  []string  `json:"names"`
	X      []float32 `json:"x"` // from 0 to 1
	Y      []float32 `json:"y"`
	Depth  []float32 `json:"depth"`
	Degree []int     `json:"degree"`

	// Partitions is the communities, and then any clusters and groups. Coloring is the one to show first.
	Partitions []partition `json:"partitions"`
	Coloring   int         `json:"coloring"`

	// Ties has Later[a] entries for each point a in turn: the step from the last b (at first,
	// from a) as a varint, and the cohesion as a little-endian float32.
	Ties  []byte `json:"ties"`
	Later []int  `json:"later"`
	// Drawn and Weak are the ties on the canvas: a, b, and cohesion in thresholds.
	Drawn [][3]float32 `json:"drawn"`
	Weak  [][3]float32 `json:"weak"`
}

// partition is a palette.Partition.
type partition struct {
	One     string   `json:"one"`
	Many    string   `json:"many"`
	Labels  []int    `json:"labels"`
	Names   []string `json:"names"`
	Colors  []string `json:"colors"`
	Repeats bool     `json:"repeats"`
}

func gather(ctx context.Context, net *pald.Network, depths []float64, o Options, listed int) (*content, error) {
	all, err := palette.NewPartitions(net.Communities(), o.Clusters, o.Groups)
	if err != nil {
		return nil, err
	}
	shown := all
	if o.ByCommunity {
		shown.Clusters = nil
	}
	l, err := layout.Arrange(ctx, layout.Network[pald.Tie]{Ties: net.Ties(), Labels: shown.Layout().Labels, Threshold: net.Threshold()}, o.layoutOptions())
	if err != nil {
		return nil, err
	}
	c := &content{
		Title: cmp.Or(o.Title, "Partitioned local depth"), Notes: o.Notes, Command: o.Command, Version: o.Version, Licence: d3Licence,
		Threshold: net.Threshold(), TieCount: len(net.Ties()), WeakCount: l.WeakCount, Isolated: len(net.Isolated()),
		Names: o.Names,
	}
	if o.WeakTies == nil {
		c.WeakCount = -1
	}
	c.addPoints(l, depths)
	c.addPartitions(all, shown.Coloring())
	for _, i := range l.First(layout.Legible(net.Len(), len(net.Ties()))) {
		c.Drawn = append(c.Drawn, c.line(layout.Tie(net.Ties()[i])))
	}
	for _, t := range l.Weak {
		c.Weak = append(c.Weak, c.line(t))
	}
	c.addTies(net, l.First(listed))
	return c, ctx.Err()
}

func (c *content) addPartitions(all palette.Partitions, coloring *palette.Partition) {
	for _, p := range []*palette.Partition{all.Communities, all.Clusters, all.Groups} {
		if p == nil {
			continue
		}
		if p == coloring {
			c.Coloring = len(c.Partitions)
		}
		colors := make([]string, len(p.Colors))
		for part, hue := range p.Colors {
			colors[part] = fmt.Sprintf("#%02x%02x%02x", hue.R, hue.G, hue.B)
		}
		c.Partitions = append(c.Partitions, partition{p.One, p.Many, p.Labels, p.Names, colors, p.Repeats})
	}
}

func (o Options) layoutOptions() layout.Options {
	xy := o.Coordinates
	options := layout.Options{Seed: o.Seed, Coordinates: layout.Points{Data: xy.Data, N: xy.N, Dim: xy.Dim}}
	if o.WeakTies != nil { // a nil pointer would make an interface that is not nil
		options.Cohesion = o.WeakTies
	}
	return options
}

func (c *content) line(t layout.Tie) [3]float32 {
	return [3]float32{float32(t.A), float32(t.B), float32(math.Round(100*t.Cohesion/c.Threshold) / 100)}
}

func (c *content) addPoints(l layout.Layout, depths []float64) {
	bounds := layout.Bounds(l.At)
	side := cmp.Or(max(bounds.Size().X, bounds.Size().Y), 1)
	for x, p := range l.At {
		c.X = append(c.X, float32((p.X-bounds.Min.X)/side))
		c.Y = append(c.Y, float32((bounds.Max.Y-p.Y)/side))
		c.Depth = append(c.Depth, float32(depths[x]))
	}
}

func (c *content) addTies(net *pald.Network, chosen []int) {
	listed := make([]bool, len(net.Ties()))
	for _, i := range chosen {
		listed[i] = true
	}
	c.Degree, c.Later, c.Ties = make([]int, net.Len()), make([]int, net.Len()), make([]byte, 0, 6*len(chosen))
	last := 0
	for i, t := range net.Ties() {
		c.Degree[t.A]++
		c.Degree[t.B]++
		if !listed[i] {
			continue
		}
		c.Later[t.A]++
		if c.Later[t.A] == 1 {
			last = t.A
		}
		c.Ties = binary.AppendUvarint(c.Ties, uint64(t.B-last))
		c.Ties = binary.LittleEndian.AppendUint32(c.Ties, math.Float32bits(float32(t.Cohesion)))
		last = t.B
	}
}
