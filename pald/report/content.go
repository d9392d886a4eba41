package report

import (
	"cmp"
	"context"
	"encoding/binary"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fastpald/fastpald/internal/draw/footprint"
	"github.com/fastpald/fastpald/internal/draw/layout"
	"github.com/fastpald/fastpald/internal/draw/palette"
	"github.com/fastpald/fastpald/pald"
)

// limits bound a page.
type limits struct {
	ties       int // each takes at most 9.4 bytes
	pointBytes int // for all the points in the page of a sample
}

// pageLimits keep the page of a sample under 30 MB.
var pageLimits = limits{ties: footprint.MostPageTies, pointBytes: footprint.MostPageBytes}

// content is what assets/model.js reads.
type content struct {
	Title   string   `json:"title"`
	Notes   []string `json:"notes"`
	Command string   `json:"command"`
	Version string   `json:"version"`
	Licence string   `json:"licence"`

	// Of the whole network.
	Estimate   *estimate `json:"estimate"`
	PointCount int       `json:"pointCount"`
	Threshold  float64   `json:"threshold"`
	TieCount   int       `json:"tieCount"`
	WeakCount  int       `json:"weakCount"` // -1 if unknown
	Isolated   int       `json:"isolated"`

	// By point that the page holds, which is how all below number them.
	Names   []string  `json:"names"`
	Numbers []int     `json:"numbers"` // in the network; nil if there are names, or no point is left out
	X       []float32 `json:"x"`       // from 0 to 1, or nowhere
	Y       []float32 `json:"y"`
	Depth   []float32 `json:"depth"` // nil if unknown
	Degree  []int     `json:"degree"`

	// Sample is the points on the canvas, or nil for all. ToppedUp says that small parts have more than their share.
	Sample   []int `json:"sample"`
	ToppedUp bool  `json:"toppedUp"`

	// Partitions is the communities, and then any clusters and groups. Coloring is the one to show first.
	Partitions []partition `json:"partitions"`
	Coloring   int         `json:"coloring"`

	// Ties has Later[a] entries for each point a in turn: the step from the last b (at first,
	// from a) as a varint, and the cohesion as a little-endian float32.
	Ties  []byte `json:"ties"`
	Later []int  `json:"later"`
	// Drawn and Weak are the lines on the canvas: a, b, and cohesion in thresholds.
	Drawn [][3]float32 `json:"drawn"`
	Weak  [][3]float32 `json:"weak"`
}

// estimate is a pald.Approximation.
type estimate struct {
	Text     string `json:"text"`
	ListSize int    `json:"listSize"`
	Seed     uint64 `json:"seed,string"` // JavaScript would round it
}

// nowhere is the X and Y of a point that no path joins to the sample.
const nowhere = -1

// source is what a page is made from.
type source struct {
	net     *pald.Network
	names   []string
	depths  []float64
	degrees []int
	tables  []table
	sampled bool
}

// standing orders the points of a part, as model.js does.
func (s *source) standing(x int) float32 {
	if s.depths == nil {
		return float32(s.degrees[x])
	}
	return float32(s.depths[x])
}

func gather(ctx context.Context, net *pald.Network, depths []float64, o Options, most limits) (*content, error) {
	all, err := palette.NewPartitions(net.Communities(), o.Clusters, o.Groups)
	if err != nil {
		return nil, err
	}
	first := all
	if o.ByCommunity {
		first.Clusters = nil
	}
	whole := layout.Network[pald.Tie]{Ties: net.Ties(), Labels: first.Layout().Labels, Threshold: net.Threshold()}
	shown, l, err := layout.Show(ctx, whole, o.layoutOptions(first.Coloring()))
	if err != nil {
		return nil, err
	}
	s, c := newSource(net, depths, o.Names, all, shown.Points != nil), newContent(net, l, o)
	held, err := s.points(ctx, shown, most.pointBytes)
	if err != nil {
		return nil, err
	}
	at, ties, priority := l.At, whole.Ties, l.Priority
	if s.sampled {
		c.ToppedUp = shown.ToppedUp
		for _, x := range shown.Points {
			i, _ := slices.BinarySearch(held, x)
			c.Sample = append(c.Sample, i)
		}
		if at, err = o.placesOf(ctx, held, whole, shown, l); err != nil {
			return nil, err
		}
		part := whole.Among(held)
		if priority, err = layout.Prioritize(ctx, part); err != nil {
			return nil, err
		}
		ties = part.Ties
	}
	c.addPoints(s, held, at)
	c.addLines(shown, l)
	c.addTies(ties, priority.First(most.ties))
	for i, t := range s.tables {
		if t.Partition == first.Coloring() {
			c.Coloring = i
		}
		c.Partitions = append(c.Partitions, t.partition(s, held))
	}
	return c, ctx.Err()
}

func newSource(net *pald.Network, depths []float64, names []string, all palette.Partitions, sampled bool) *source {
	s := &source{net: net, names: names, depths: depths, degrees: make([]int, net.Len()), sampled: sampled}
	for _, t := range net.Ties() {
		s.degrees[t.A]++
		s.degrees[t.B]++
	}
	rows := net.Len()
	if sampled {
		rows = mostTabled
	}
	s.tables = newTables(all, rows)
	return s
}

// points returns those that the page holds, in order.
func (s *source) points(ctx context.Context, shown layout.Sample[pald.Tie], room int) ([]int, error) {
	if s.sampled {
		return s.hold(ctx, shown.Points, room)
	}
	all := make([]int, s.net.Len())
	for x := range all {
		all[x] = x
	}
	return all, nil
}

func newContent(net *pald.Network, l layout.Layout, o Options) *content {
	c := &content{
		Title: cmp.Or(o.Title, "Partitioned local depth"), Notes: o.Notes, Command: o.Command, Version: o.Version, Licence: d3Licence,
		PointCount: net.Len(), Threshold: net.Threshold(), TieCount: len(net.Ties()), WeakCount: l.WeakCount, Isolated: len(net.Isolated()),
	}
	if o.WeakTies == nil {
		c.WeakCount = -1
	}
	if a := net.Report().Approximation; a != nil {
		c.Estimate = &estimate{a.String(), a.ListSize, a.Seed}
	}
	return c
}

func (o Options) layoutOptions(coloring *palette.Partition) layout.Options {
	xy := o.Coordinates
	options := layout.Options{Seed: o.Seed, Coordinates: layout.Points{Data: xy.Data, N: xy.N, Dim: xy.Dim}, Colors: coloring.Labels}
	if o.WeakTies != nil { // a nil pointer would make an interface that is not nil
		options.Cohesion = o.WeakTies
	}
	return options
}

// placesOf returns where some points lie, of a network whose sample has the layout l.
func (o Options) placesOf(ctx context.Context, points []int, whole layout.Network[pald.Tie], sample layout.Sample[pald.Tie], l layout.Layout) (at []r2.Vec, err error) {
	if xy := o.Coordinates.Data; xy != nil {
		for _, x := range points {
			at = append(at, r2.Vec{X: xy[2*x], Y: xy[2*x+1]})
		}
		return at, nil
	}
	all, err := sample.Spread(ctx, whole, l.At)
	if err != nil {
		return nil, err
	}
	for _, x := range points {
		at = append(at, all[x])
	}
	return at, nil
}

func (c *content) addPoints(s *source, held []int, at []r2.Vec) {
	unplaced := func(p r2.Vec) bool { return math.IsNaN(p.X) }
	bounds := layout.Bounds(slices.DeleteFunc(slices.Clone(at), unplaced))
	side := cmp.Or(max(bounds.Size().X, bounds.Size().Y), 1)
	for i, x := range held {
		p := r2.Vec{X: (at[i].X - bounds.Min.X) / side, Y: (bounds.Max.Y - at[i].Y) / side}
		if unplaced(p) {
			p = r2.Vec{X: nowhere, Y: nowhere}
		}
		c.X, c.Y, c.Degree = append(c.X, float32(p.X)), append(c.Y, float32(p.Y)), append(c.Degree, s.degrees[x])
		if s.depths != nil {
			c.Depth = append(c.Depth, float32(s.depths[x]))
		}
		if s.names != nil {
			c.Names = append(c.Names, s.clip(s.names[x]))
		}
	}
	if s.names == nil && len(held) < c.PointCount {
		c.Numbers = held
	}
}

func (c *content) addLines(shown layout.Sample[pald.Tie], l layout.Layout) {
	line := func(t layout.Tie) [3]float32 {
		if c.Sample != nil {
			t.A, t.B = c.Sample[t.A], c.Sample[t.B]
		}
		return [3]float32{float32(t.A), float32(t.B), float32(math.Round(100*t.Cohesion/c.Threshold) / 100)}
	}
	for _, i := range l.First(layout.Legible(shown.Len(), len(shown.Ties))) {
		c.Drawn = append(c.Drawn, line(layout.Tie(shown.Ties[i])))
	}
	for _, t := range l.Weak {
		c.Weak = append(c.Weak, line(t))
	}
}

func (c *content) addTies(ties []pald.Tie, chosen []int) {
	listed := make([]bool, len(ties))
	for _, i := range chosen {
		listed[i] = true
	}
	c.Later, c.Ties = make([]int, len(c.X)), make([]byte, 0, 6*len(chosen))
	last := 0
	for i, t := range ties {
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
