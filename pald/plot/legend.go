package plot

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fastpald/fastpald/internal/draw/figure"
	"github.com/fastpald/fastpald/internal/draw/palette"
)

const mostInLegend = 40

// legend names the colours under a plot that ends at bottom, and returns where it ends itself.
func (p *page) legend(bottom float64) float64 {
	parts := p.coloring
	if parts.Repeats {
		p.say("Colours repeat after the %d largest %s.", palette.Colors, parts.Many)
	}
	if parts.Names == nil {
		return bottom
	}
	shown := slices.DeleteFunc(palette.BySize(parts.Sizes), func(part int) bool { return parts.Sizes[part] == 0 })
	if len(shown) > mostInLegend {
		p.say("The legend has the %d largest of %s %s.", mostInLegend, number(len(shown)), parts.Many)
		shown = shown[:mostInLegend]
	}
	slices.Sort(shown)
	const radius, line = 3.2, 12.0
	style, at := figure.Style{Size: bodyText, Ink: ink}, r2.Vec{X: margin, Y: bottom + line}
	p.Text(figure.Style{Size: bodyText, Ink: quiet}, at, parts.Many)
	left := margin + p.Measure(bodyText, parts.Many) + 8
	at.X = left
	for _, part := range shown {
		name := p.Shorten(bodyText, p.room()/3, parts.Names[part])
		width := 2*radius + 3 + p.Measure(bodyText, name)
		if at.X+width > p.Width-margin {
			at = r2.Vec{X: left, Y: at.Y + line}
		}
		p.Dot(parts.Colors[part], none, r2.Vec{X: at.X + radius, Y: at.Y}, radius)
		p.Text(style, r2.Vec{X: at.X + 2*radius + 3, Y: at.Y}, name)
		at.X += width + 10
	}
	return at.Y + line/2
}
