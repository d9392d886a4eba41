// Command chart draws the README's chart from the first table of docs/performance.md.
//
//	go run ./scripts/chart
package main

import (
	"bytes"
	"errors"
	"fmt"
	"image/color"
	"log"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/fastpald/fastpald/internal/draw/palette"
)

// row matches a job, an input, and the ratio on each instruction set.
var row = regexp.MustCompile(`(?m)^\| .(cohesion|ties). \| ([^|]+) \|` + strings.Repeat(` ([\d.]+)x, [\d.]+ s \|`, len(sets)))

var sets = [...]string{"AVX-512", "AVX2", "C, 128 bits", "pure Go"}

func main() {
	if err := chart("docs/performance.md", "docs/images/speed.svg"); err != nil {
		log.Fatal(err)
	}
}

func chart(from, to string) error {
	page, err := os.ReadFile(from)
	if err != nil {
		return fmt.Errorf("%w; run this at the top of the checkout", err)
	}
	rows := row.FindAllStringSubmatch(string(page), -1)
	if len(rows) == 0 {
		return errors.New(from + " has no table of times and ratios")
	}
	slices.Reverse(rows) // the axis runs upwards

	plot.DefaultFont.Variant, plotter.DefaultFont.Variant = "Sans", "Sans"
	p := plot.New()
	p.X.Label.Text = "times as fast as the published algorithm, on one core"
	p.Legend.Top, p.Legend.Padding = true, 3
	// A viewer without our font takes a wider one.
	p.Y.Padding, p.Legend.Left, p.Legend.XOffs = 14, true, 290
	const width = 9
	for i, set := range sets {
		values, labels := plotter.Values{}, plotter.XYLabels{}
		for y, r := range rows {
			ratio, err := strconv.ParseFloat(r[3+i], 64)
			if err != nil {
				return err
			}
			values = append(values, ratio)
			labels.XYs, labels.Labels = append(labels.XYs, plotter.XY{X: ratio, Y: float64(y)}), append(labels.Labels, r[3+i]+"x")
		}
		bars, barsErr := plotter.NewBarChart(values, width)
		ends, endsErr := plotter.NewLabels(labels)
		if err := errors.Join(barsErr, endsErr); err != nil {
			return err
		}
		bars.Horizontal, bars.LineStyle.Width, bars.Offset = true, 0, width*(1.5-vg.Length(i))
		bars.Color = palette.Hex([...]uint32{0x332288, 0x44AA99, 0xDDCC77, 0xCC6677}[i])
		ends.Offset = vg.Point{X: 3, Y: bars.Offset + 1.5}
		for k := range ends.TextStyle {
			ends.TextStyle[k].YAlign, ends.TextStyle[k].Font.Size = text.YCenter, 8
		}
		p.Add(bars, ends)
		p.Legend.Add(set, bars)
	}
	var names []string
	for _, r := range rows {
		names = append(names, r[1]+", "+r[2])
	}
	p.NominalY(names...)
	p.X.Max, p.Y.Min, p.Y.Max = 1.08*p.X.Max, -0.5, float64(len(rows))-0.5
	const margin = 10
	canvas := vgsvg.New(7*vg.Inch, 4.8*vg.Inch)
	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	p.Draw(draw.Crop(whole, margin, -margin, margin, -margin))
	var svg bytes.Buffer
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	return os.WriteFile(to, svg.Bytes(), 0o644)
}
