package plot

import (
	"cmp"
	"context"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fastpald/fastpald/internal/draw/figure"
	"github.com/fastpald/fastpald/internal/draw/layout"
	"github.com/fastpald/fastpald/internal/draw/palette"
	"github.com/fastpald/fastpald/pald"
)

// Network draws the points and their strong ties, coloured by community, cluster or group and wider for more
// mutual cohesion, with the names that fit. Of over 25,000 points it draws a sample, in which each
// stands for those closest to it in the network.
func Network(ctx context.Context, w io.Writer, net *pald.Network, o Options) error {
	p, err := newPage(ctx, w, net, o)
	if err != nil {
		return err
	}
	shown, l, err := layout.Show(ctx, p.layoutNetwork(), p.layoutOptions())
	if err != nil {
		return err
	}
	v := &networkView{page: p, Layout: l, shown: shown}
	bottom := v.fit()
	p.say("%s, %s, %s.", counted(net.Len(), "point", "points"), p.countTies(len(net.Ties())),
		counted(len(net.CommunitySizes()), "community", "communities"))
	if o.Clusters != nil {
		p.say("The strong ties form %s; clusters are no part of PaLD's definition.", counted(len(p.parts.Sizes), "cluster", "clusters"))
	}
	if shown.Points != nil {
		v.describeSample()
	}
	v.drawWeakTies()
	v.drawStrongTies()
	v.drawPoints()
	if err := v.drawLabels(ctx); err != nil {
		return err
	}
	return p.write(ctx, w, p.legend(bottom))
}

// layoutNetwork presents the network and its parts, without a copy.
func (p *page) layoutNetwork() layout.Network[pald.Tie] {
	return layout.Network[pald.Tie]{Ties: p.net.Ties(), Labels: p.parts.Labels, Threshold: p.net.Threshold()}
}

func (p *page) layoutOptions() layout.Options {
	o, xy := p.o, p.o.Coordinates
	options := layout.Options{Seed: o.Seed, Coordinates: layout.Points{Data: xy.Data, N: xy.N, Dim: xy.Dim}, Colors: p.coloring.Labels}
	if o.WeakTies != nil { // a nil pointer would make an interface that is not nil
		options.Cohesion = o.WeakTies
	}
	return options
}

// networkView is a layout on a page. After fit, At is in the page's units. Points are numbered as in shown.
type networkView struct {
	*page
	layout.Layout
	shown  layout.Sample[pald.Tie]
	area   r2.Box
	radius float64 // of a point
}

// fit scales the layout to the page, and returns where the plot ends.
func (v *networkView) fit() (bottom float64) {
	own := v.o.Coordinates.Data != nil
	left, width, pad := margin, v.room(), 8.0
	if own {
		left, width = left+leftAxisRoom, width-leftAxisRoom
	}
	padX := pad
	if v.labelled() && len(v.At) < int(v.room()*5) {
		pad, padX = 16, width*0.07
	}
	data := layout.Bounds(v.At)
	inner := r2.Vec{X: width - 2*padX, Y: width - 2*pad}
	unit := v.unit(data.Size(), inner, own)
	v.area = figure.Box(left, v.top, width, max(data.Size().Y*unit.Y+2*pad, 70))
	half, centre := r2.Scale(0.5, v.area.Size()), data.Center()
	across := scale{centre.X - half.X/unit.X, centre.X + half.X/unit.X, v.area.Min.X, v.area.Max.X}
	up := scale{centre.Y - half.Y/unit.Y, centre.Y + half.Y/unit.Y, v.area.Max.Y, v.area.Min.Y}
	for x, p := range v.At {
		v.At[x] = r2.Add(v.area.Center(), r2.Vec{X: (p.X - centre.X) * unit.X, Y: (centre.Y - p.Y) * unit.Y})
	}
	if !own {
		v.radius = min(max(0.36*unit.X, 0.6), 1.2+19/math.Sqrt(float64(len(v.At))), 4.5)
		return v.area.Max.Y
	}
	v.radius = min(max(width/8/math.Sqrt(float64(len(v.At))), 0.6), 4)
	v.axes(v.area, across.ticks(0), up.ticks(0), v.o.Axes)
	return v.area.Max.Y + bottomAxisRoom
}

// unit returns the points to one unit of the layout. It is the same both ways, so that distances
// are true, unless that would squeeze the data's own coordinates into a sliver.
func (v *networkView) unit(size, room r2.Vec, own bool) r2.Vec {
	const tiny, widestSpacing = 1e-300, 70
	across, up := room.X/max(size.X, tiny), room.Y/max(size.Y, tiny)
	same := min(across, up)
	switch {
	case !own:
		same = min(same, widestSpacing*v.o.inches()/7)
	case max(size.X, size.Y) < tiny:
		same = room.X
	case min(size.X, size.Y) > tiny && max(across, up) > 6*same:
		v.say("The axes differ in scale.")
		return r2.Vec{X: across, Y: up * 0.7}
	}
	return r2.Vec{X: same, Y: same}
}

func (v *networkView) describeSample() {
	v.say("A sample of %s points is drawn.", number(v.shown.Len()))
	if v.shown.ToppedUp {
		v.say("Small groups have more than their share of it.")
	}
	v.say("Each stands for the points closest to it in the network, and lines join the sets that are most strongly tied.")
}

func (v *networkView) drawWeakTies() {
	switch {
	case v.o.WeakTies == nil:
		v.say("Weak ties are left out.")
	case len(v.Weak) > 0 && v.shown.Points != nil:
		v.say("Grey lines are the strongest %s of %s weak ties within the sample.", number(len(v.Weak)), number(v.WeakCount))
	case len(v.Weak) < v.WeakCount:
		v.say("Grey lines are the strongest %s of %s weak ties.", number(len(v.Weak)), number(v.WeakCount))
	case len(v.Weak) > 0:
		v.say("Grey lines are weak ties.")
	}
	opacity := min(0.6, 14/math.Sqrt(float64(len(v.Weak))))
	for _, t := range slices.Backward(v.Weak) {
		share := t.Cohesion / v.net.Threshold()
		v.Line(palette.Fade(palette.Hex(0x909090), opacity*(0.2+share*share)), v.radius*(0.06+0.14*share), v.At[t.A], v.At[t.B])
	}
}

func (v *networkView) drawStrongTies() {
	all := v.shown.Ties
	chosen := slices.Clone(v.First(cmp.Or(v.o.MaxTies, layout.Legible(v.shown.Len(), len(all)))))
	switch {
	case len(chosen) == len(all):
	case v.shown.Points == nil:
		v.say("Only %s of the strong ties are drawn, favouring each point's strongest.", number(len(chosen)))
	case v.o.MaxTies != 0:
		v.say("Only %s lines are drawn.", number(len(chosen)))
	}
	slices.SortStableFunc(chosen, func(a, b int) int { return cmp.Compare(all[a].Cohesion, all[b].Cohesion) })
	// The more ink the ties would take, the lighter they are, so that a dense community has shading.
	length, strongest := 0.0, 2*v.net.Threshold()
	for _, i := range chosen {
		length += r2.Norm(r2.Sub(v.At[all[i].A], v.At[all[i].B]))
		strongest = max(strongest, all[i].Cohesion)
	}
	cover := length * v.radius * 0.3 / (v.area.Size().X * v.area.Size().Y)
	opacity := min(max(0.2/math.Sqrt(cover), 0.12), 0.85)
	for _, i := range chosen {
		t := all[i]
		share := (t.Cohesion - v.net.Threshold()) / (strongest - v.net.Threshold())
		// The long ties of a large network cross everything, and would hide its local shape.
		far := 1.0
		if len(chosen) > 1000 {
			far = max(1, r2.Norm(r2.Sub(v.At[t.A], v.At[t.B]))/(20*v.radius))
		}
		// A small community has too few ties to show at that opacity.
		few := 6 / float64(v.parts.Sizes[v.shown.Labels[t.A]])
		hue := v.colorBetween(v.shown.Point(t.A), v.shown.Point(t.B))
		v.Line(palette.Fade(hue, max(opacity, min(few, 0.85))/min(far, 3)), v.radius*(0.2+0.7*share), v.At[t.A], v.At[t.B])
	}
}

func (v *networkView) drawPoints() {
	edge := palette.Fade(ink, 0.8)
	if v.radius < 1.5 {
		edge = none
	}
	for x, at := range v.At {
		v.Dot(v.colorOf(v.shown.Point(x)), edge, at, v.radius)
	}
	if v.coloring.Names == nil && slices.Contains(v.coloring.Sizes, 1) {
		v.say("Grey points have no strong tie.")
	}
}
