package plot

import (
	"image"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fastpald/fastpald/internal/draw/figure"
	"github.com/fastpald/fastpald/internal/draw/palette"
)

// The room that axes and a colour bar take beside a plot.
const (
	leftAxisRoom   = 44.0
	bottomAxisRoom = 30.0
	barRoom        = 68.0
)

// scale maps values from lo to hi onto places on the page.
type scale struct{ lo, hi, from, to float64 }

func (s scale) at(v float64) float64 { return s.from + (v-s.lo)/(s.hi-s.lo)*(s.to-s.from) }

type tick struct {
	at    float64
	label string
}

// ticks marks multiples of 1, 2 or 5 times a power of ten, at least leastStep apart.
func (s scale) ticks(leastStep float64) (ticks []tick) {
	rough := max((s.hi-s.lo)/max(math.Abs(s.to-s.from)/42, 3), leastStep)
	exponent := math.Floor(math.Log10(rough))
	step := math.Pow(10, exponent)
	switch ratio := rough / step; {
	case ratio > 5:
		step, exponent = step*10, exponent+1
	case ratio > 2:
		step *= 5
	case ratio > 1:
		step *= 2
	}
	for i := range 200 {
		v := (math.Ceil(s.lo/step) + float64(i)) * step
		if !(v <= s.hi) {
			break
		}
		label := strconv.FormatFloat(v, 'f', max(0, -int(exponent)), 64)
		if v == 0 {
			label = "0"
		} else if math.Abs(exponent) > 5 {
			label = strconv.FormatFloat(v, 'g', 6, 64)
		}
		ticks = append(ticks, tick{s.at(v), label})
	}
	return ticks
}

// axes frames a box, and marks its bottom and left sides.
func (p *page) axes(b r2.Box, across, up []tick, names [2]string) {
	p.Frame(ink, hairline, b)
	for _, t := range across {
		p.Line(ink, hairline, r2.Vec{X: t.at, Y: b.Max.Y}, r2.Vec{X: t.at, Y: b.Max.Y + 3})
		p.Text(figure.Style{Size: smallText, Ink: ink, Align: figure.Centre}, r2.Vec{X: t.at, Y: b.Max.Y + 9}, t.label)
	}
	widest := 0.0
	for _, t := range up {
		widest = max(widest, p.Measure(smallText, t.label))
		p.Line(ink, hairline, r2.Vec{X: b.Min.X, Y: t.at}, r2.Vec{X: b.Min.X - 3, Y: t.at})
		p.Text(figure.Style{Size: smallText, Ink: ink, Align: figure.Right}, r2.Vec{X: b.Min.X - 5, Y: t.at}, t.label)
	}
	style := figure.Style{Size: bodyText, Ink: ink, Align: figure.Centre}
	p.Text(style, r2.Vec{X: b.Center().X, Y: b.Max.Y + 22}, p.Shorten(bodyText, b.Size().X, names[0]))
	style.Upward = true
	p.Text(style, r2.Vec{X: b.Min.X - min(widest+16, leftAxisRoom), Y: b.Center().Y}, p.Shorten(bodyText, b.Size().Y, names[1]))
}

// colorBar draws the ramp, from the shade lightest up, to the right of a box. Ticks are at shares of its length.
func (p *page) colorBar(beside r2.Box, title string, lightest float64, ticks []tick) {
	const shades = 128
	ramp := image.NewNRGBA(image.Rect(0, 0, 1, shades))
	for y := range shades {
		ramp.SetNRGBA(0, y, palette.Ramp(1-(1-lightest)*float64(y)/(shades-1)))
	}
	b := figure.Box(beside.Max.X+10, beside.Min.Y+16, 9, min(150, beside.Size().Y-16))
	p.Image(ramp, ramp.Rect, b)
	p.Frame(ink, hairline, b)
	p.Text(figure.Style{Size: bodyText, Ink: ink}, r2.Vec{X: b.Min.X, Y: beside.Min.Y + 4}, title)
	for _, t := range ticks {
		y := b.Max.Y - t.at*b.Size().Y
		p.Line(ink, hairline, r2.Vec{X: b.Max.X, Y: y}, r2.Vec{X: b.Max.X + 3, Y: y})
		for i, line := range strings.Split(t.label, "\n") {
			p.Text(figure.Style{Size: smallText, Ink: ink}, r2.Vec{X: b.Max.X + 5, Y: y + 8.5*float64(i)}, line)
		}
	}
}
