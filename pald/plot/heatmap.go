package plot

import (
	"context"
	"fmt"
	"image"
	"io"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fastpald/fastpald/internal/draw/figure"
	"github.com/fastpald/fastpald/internal/draw/footprint"
	"github.com/fastpald/fastpald/internal/draw/layout"
	"github.com/fastpald/fastpald/internal/draw/palette"
	"github.com/fastpald/fastpald/pald"
)

const (
	// darkest is the top of the colour scale, in thresholds. The diagonal averages 2.
	darkest    = 2.5
	stripRoom  = 7.0
	leastLabel = 3.6
)

// Heatmap draws the cohesion matrix, with the communities or clusters in order of size and close points side
// by side. With over 1,000 points, a cell is the mean of several entries.
func Heatmap(ctx context.Context, w io.Writer, c *pald.Result, o Options) error {
	p, err := newMatrixPage(ctx, w, c, o)
	if err != nil {
		return err
	}
	priority, err := layout.Prioritize(ctx, p.layoutNetwork())
	if err != nil {
		return err
	}
	order := priority.Seriation
	img, err := shade(ctx, c, order)
	if err != nil {
		return err
	}
	p.say("The cohesion of each column to each row, for %s points in %s, largest first.",
		number(len(order)), counted(len(p.parts.Sizes), p.parts.One, p.parts.Many))
	if len(order) > footprint.MostCells {
		p.say("Each cell is a mean over about %.2g points each way.", float64(len(order))/footprint.MostCells)
	}
	area := p.nameRows(order)
	p.Image(img, img.Rect, area)
	p.markParts(area, order)
	p.Frame(ink, hairline, area)
	p.colorBar(area, "cohesion", 0, []tick{
		{0, "0"}, {1 / darkest, fmt.Sprintf("%.3g\nthreshold", c.Threshold())}, {1, fmt.Sprintf("≥ %.3g", darkest*c.Threshold())},
	})
	return p.write(ctx, w, p.legend(area.Max.Y+2))
}

// shade paints the matrix with its points in the given order.
func shade(ctx context.Context, c *pald.Result, order []int) (*image.NRGBA, error) {
	n, cells := len(order), min(len(order), footprint.MostCells)
	cellOf, members := make([]int, n), make([]float64, cells)
	for i, x := range order {
		cellOf[x] = i * cells / n
		members[cellOf[x]]++
	}
	sums, row := make([]float64, cells*cells), make([]float64, n)
	for x := range n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c.FillRow(x, 0, row)
		sum := sums[cellOf[x]*cells:][:cells]
		for z, v := range row {
			sum[cellOf[z]] += v
		}
	}
	img := image.NewNRGBA(image.Rect(0, 0, cells, cells))
	for i, sum := range sums {
		x, y := i%cells, i/cells
		img.SetNRGBA(x, y, palette.Ramp(sum/members[x]/members[y]/(darkest*c.Threshold())))
	}
	return img, nil
}

// nameRows names the rows and columns if all names fit, and returns the room left for the matrix.
func (p *page) nameRows(order []int) r2.Box {
	n, room := float64(len(order)), p.room()-barRoom-stripRoom
	size := min(0.95*room*0.85/n, bodyText)
	if p.o.NoLabels || size < leastLabel {
		p.say("Names are left out.")
		return figure.Box(margin+stripRoom, p.top+stripRoom, room, room)
	}
	names, longest := make([]string, len(order)), 0.0
	for i, x := range order {
		names[i] = p.Shorten(size, room*0.22, p.name(x))
		longest = max(longest, p.Measure(size, names[i])+2)
	}
	side := min(room-longest, max(40*n, 130))
	area := figure.Box(margin+longest+stripRoom, p.top+longest+stripRoom, side, side)
	for i, name := range names {
		along := (float64(i) + 0.5) * side / n
		p.Text(figure.Style{Size: size, Ink: ink, Align: figure.Right}, r2.Vec{X: area.Min.X - stripRoom - 2, Y: area.Min.Y + along}, name)
		p.Text(figure.Style{Size: size, Ink: ink, Upward: true}, r2.Vec{X: area.Min.X + along, Y: area.Min.Y - stripRoom - 2}, name)
	}
	return area
}

// markParts draws each point's colour beside its row and column, and boxes the block of each part.
func (p *page) markParts(area r2.Box, order []int) {
	cell := area.Size().X / float64(len(order))
	for first, end := 0, 0; first < len(order); first = end {
		hue := p.colorOf(order[first])
		for end < len(order) && p.colorOf(order[end]) == hue {
			end++
		}
		from, length := float64(first)*cell, float64(end-first)*cell
		p.Fill(hue, figure.Box(area.Min.X-stripRoom, area.Min.Y+from, stripRoom-2, length))
		p.Fill(hue, figure.Box(area.Min.X+from, area.Min.Y-stripRoom, length, stripRoom-2))
	}
	for first, size := 0, 0; first < len(order); first += size {
		size = p.parts.Sizes[p.parts.Labels[order[first]]]
		if from, length := float64(first)*cell, float64(size)*cell; size > 1 && length > 4 {
			p.Frame(quiet, hairline, figure.Box(area.Min.X+from, area.Min.Y+from, length, length))
		}
	}
	if p.coloring.Names == nil && slices.Contains(p.coloring.Sizes, 1) {
		p.say("Grey marks the points with no strong tie.")
	}
}
