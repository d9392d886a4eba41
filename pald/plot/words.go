package plot

import (
	"context"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fastpald/fastpald/internal/draw/figure"
	"github.com/fastpald/fastpald/internal/draw/layout"
	"github.com/fastpald/fastpald/internal/draw/palette"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
)

const (
	mostWords = 60 // in a cloud
	// nearestAtLeast is how many nearest points are shown for one with fewer strong ties than that.
	nearestAtLeast            = 5
	largestWord, smallestWord = 36.0, 5.0
)

// word is a point in a cloud.
type word struct {
	point  int
	weight float64 // 1 for the first of a cloud
	shared bool    // with the other cloud
}

// Words draws two word clouds for each of the points: its strong neighbours, sized by mutual
// cohesion, beside as many of the points nearest to it in d, sized by inverse distance.
func Words(ctx context.Context, w io.Writer, net *pald.Network, d pald.Matrix, points []int, o Options) error {
	p, err := newPage(ctx, w, net, o)
	if err != nil {
		return err
	}
	if err := p.checkDistances(d); err != nil {
		return err
	}
	if len(points) == 0 || slices.Min(points) < 0 || slices.Max(points) >= net.Len() {
		return invalid("words need at least one point, each from 0 to %d", net.Len()-1)
	}
	top := p.top
	for _, x := range points {
		if err := ctx.Err(); err != nil {
			return err
		}
		top = p.drawClouds(x, d, top) + 8
	}
	p.say("Size is in proportion to mutual cohesion on the left, and to inverse distance on the right.")
	p.say("Names in colour are on one side only.")
	return p.write(ctx, w, top-8)
}

// drawClouds draws one point's row, and returns where it ends.
func (p *page) drawClouds(x int, d pald.Matrix, top float64) float64 {
	strong, near := neighbourhoods(p.net, d, x)
	width := (p.room() - 10) / 2
	height := min(max(27*math.Sqrt(float64(len(near))*235/width), 70), 200)
	p.Text(figure.Style{Size: 12, Ink: ink}, r2.Vec{X: margin, Y: top + 8}, p.Shorten(12, p.room(), p.name(x)))
	headings := [2]string{p.countTies(len(strong)), number(len(near)) + " nearest"}
	if len(near) > 0 {
		headings[1] += fmt.Sprintf(", within %.4g", d.At(near[len(near)-1].point, x))
	}
	bottom, note := top+30+height, figure.Style{Size: smallText, Ink: quiet}
	for side, words := range [2][]word{strong, near} {
		b := figure.Box(margin+float64(side)*(width+10), top+30, width, height)
		p.Text(note, r2.Vec{X: b.Min.X, Y: top + 23}, headings[side])
		p.Frame(faint, hairline, b)
		hue := palette.Hex([2]uint32{0x0072B2, 0xD55E00}[side])
		shown := p.drawCloud(b, words[:min(len(words), mostWords)], hue)
		if shown < len(words) {
			p.Text(note, r2.Vec{X: b.Min.X, Y: b.Max.Y + 7}, fmt.Sprintf("Only the first %d are shown.", shown))
			bottom = b.Max.Y + 12
		}
	}
	return bottom
}

// neighbourhoods returns a point's strong neighbours and its nearest points, the closest first.
func neighbourhoods(net *pald.Network, d pald.Matrix, x int) (strong, near []word) {
	neighbors := net.Neighbors(x)
	nearest := slices.DeleteFunc(distance.Nearest(d, x, max(len(neighbors), nearestAtLeast)), func(z int) bool {
		return !(d.At(z, x) <= math.MaxFloat64)
	})
	isStrong, isNear, unit := make([]bool, net.Len()), make([]bool, net.Len()), 0.0
	for _, n := range neighbors {
		isStrong[n.Point] = true
	}
	for _, z := range nearest {
		w := word{z, 1, isStrong[z]}
		if away := d.At(z, x); unit > 0 {
			w.weight = unit / away
		} else { // a duplicate of x is as large as the nearest other point
			unit = away
		}
		isNear[z], near = true, append(near, w)
	}
	for _, n := range neighbors {
		strong = append(strong, word{n.Point, n.Cohesion / neighbors[0].Cohesion, isNear[n.Point]})
	}
	return strong, near
}

// drawCloud draws the words as large as lets them all fit, or else the first that do. It returns how many.
func (p *page) drawCloud(area r2.Box, words []word, hue color.NRGBA) int {
	if len(words) == 0 {
		return 0
	}
	var set []setWord
	for size := min(max(12/words[len(words)-1].weight, 20), largestWord); size > smallestWord && len(set) < len(words); size *= 0.9 {
		set = p.arrange(area, words, size)
	}
	corners := []r2.Vec{area.Center()}
	for _, s := range set {
		corners = append(corners, s.box.Min, s.box.Max)
	}
	shift := r2.Sub(area.Center(), layout.Bounds(corners).Center())
	for i, s := range set {
		style := figure.Style{Size: s.size, Ink: hue, Align: figure.Centre}
		if words[i].shared {
			style.Ink = ink
		}
		p.Text(style, r2.Add(s.box.Center(), shift), s.text)
	}
	return len(set)
}

type setWord struct {
	text string
	size float64
	box  r2.Box
}

// arrange puts each word at the first free place on a spiral, until one finds none.
func (p *page) arrange(area r2.Box, words []word, largest float64) (set []setWord) {
	const places = 2500
	var taken boxes
	size := area.Size()
	for _, w := range words {
		s := setWord{size: max(largest*w.weight, smallestWord)}
		s.text = p.Shorten(s.size, 14*s.size, p.name(w.point))
		halfWidth, found := p.Measure(s.size, s.text)/2+0.2*s.size, false
		for i := 0.0; i < places && !found; i++ {
			sin, cos := math.Sincos(i * math.Pi * (3 - math.Sqrt(5))) // the golden angle spreads places evenly
			centre := r2.Add(area.Center(), r2.Scale(0.62*math.Sqrt(i/places), r2.Vec{X: cos * size.X, Y: sin * size.Y}))
			s.box = around(centre, halfWidth, 0.58*s.size)
			found = area.Contains(s.box.Min) && area.Contains(s.box.Max) && taken.count(s.box) == 0
		}
		if !found {
			break
		}
		taken.add(s.box)
		set = append(set, s)
	}
	return set
}
