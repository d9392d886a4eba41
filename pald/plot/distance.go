package plot

import (
	"context"
	"fmt"
	"image"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fastpald/fastpald/internal/draw/figure"
	"github.com/fastpald/fastpald/internal/draw/footprint"
	"github.com/fastpald/fastpald/internal/draw/palette"
	"github.com/fastpald/fastpald/pald"
)

// infinityRoom is the width of the column for infinite distances.
const infinityRoom = 26.0

// Distance draws the cohesion c of every pair against its distance in d, with the threshold.
// Over 30,000 pairs are counted in bins instead.
func Distance(ctx context.Context, w io.Writer, c *pald.Result, d pald.Matrix, o Options) error {
	p, err := newMatrixPage(ctx, w, c, o)
	if err != nil {
		return err
	}
	if err := p.checkDistances(d); err != nil {
		return err
	}
	v := &distanceView{page: p, pairs: pairs{c, d, o.Mutual}}
	if v.extent, err = v.measure(ctx); err != nil {
		return err
	}
	draw, right := v.drawDots, 0.0
	if v.count() > footprint.MostDots {
		draw, right = v.drawBins, barRoom
	}
	v.fit(right)
	if err := draw(ctx); err != nil {
		return err
	}
	v.drawAxes()
	bottom := v.area.Max.Y + bottomAxisRoom
	if v.count() <= footprint.MostDots {
		bottom = p.legend(bottom)
	}
	return p.write(ctx, w, bottom)
}

type distanceView struct {
	*page
	pairs
	extent
	area       r2.Box
	across, up scale
}

func (v *distanceView) fit(right float64) {
	width := v.room() - leftAxisRoom - right
	v.area = figure.Box(margin+leftAxisRoom, v.top+4, width, 0.62*v.room())
	pad := 0.025 * v.farthest
	if v.stepped() {
		pad = 0.5
	}
	v.across = scale{-pad, v.farthest + pad, v.area.Min.X, v.area.Max.X}
	if v.infinite {
		v.across.to -= infinityRoom
	}
	v.up = scale{-0.03 * v.highest, 1.03 * v.highest, v.area.Max.Y, v.area.Min.Y}
}

// stepped reports whether the distances are a few whole numbers, as hop counts are.
func (v *distanceView) stepped() bool { return v.whole && v.farthest <= 150 }

func (v *distanceView) drawAxes() {
	leastStep, name := 0.0, "cohesion"
	if v.stepped() {
		leastStep = 1
	}
	if v.mutual {
		name = "mutual cohesion"
	}
	ticks := v.across.ticks(leastStep)
	if v.infinite {
		v.Line(faint, hairline, r2.Vec{X: v.across.to, Y: v.area.Min.Y}, r2.Vec{X: v.across.to, Y: v.area.Max.Y})
		ticks = append(ticks, tick{v.area.Max.X - infinityRoom/2, "∞"})
	}
	v.axes(v.area, ticks, v.up.ticks(0), [2]string{"distance", name})
	y, label := v.up.at(v.net.Threshold()), fmt.Sprintf("threshold %.3g", v.net.Threshold())
	v.Line(ink, 0.8, r2.Vec{X: v.area.Min.X, Y: y}, r2.Vec{X: v.area.Max.X, Y: y})
	width := v.Measure(smallText, label)
	v.Fill(palette.Fade(paper, 0.8), figure.Box(v.across.to-width-6, y-11, width+4, 10))
	v.Text(figure.Style{Size: smallText, Ink: ink, Align: figure.Right}, r2.Vec{X: v.across.to - 4, Y: y - 6}, label)
}

func (v *distanceView) drawDots(ctx context.Context) error {
	radius := min(max(110/math.Sqrt(float64(v.count())), 1.3), 3)
	part, strong := v.coloring.Labels, map[[2]int]bool{}
	for _, t := range v.net.Ties() {
		strong[[2]int{t.A, t.B}] = true
	}
	// Pairs within a part go on top of the far more numerous others.
	for _, within := range []bool{false, true} {
		if err := v.each(ctx, func(x, z int, distance, cohesion float64) {
			at := r2.Vec{X: v.across.at(distance), Y: v.up.at(cohesion)}
			if distance > v.farthest {
				at.X = v.area.Max.X - infinityRoom/2
			}
			switch {
			case (part[x] == part[z]) != within:
			case x == z:
				v.Dot(ink, none, at, radius)
			case strong[[2]int{min(x, z), max(x, z)}]:
				v.Dot(palette.Fade(v.colorBetween(x, z), 0.85), none, at, radius*1.1)
			case !within:
				v.Dot(none, palette.Alone(), at, radius)
			default:
				v.Dot(none, v.colorOf(x), at, radius)
			}
		}); err != nil {
			return err
		}
	}
	v.say("%s. Filled dots are strong ties, and rings are other pairs: in colour within a %s, grey between two.", v.describe(), v.coloring.One)
	v.say("Black dots are points with themselves.")
	return nil
}

func (v *distanceView) describe() string {
	if v.mutual {
		return number(v.count()) + " pairs of " + number(v.net.Len()) + " points"
	}
	return number(v.count()) + " ordered pairs of " + number(v.net.Len()) + " points"
}

func (v *distanceView) drawBins(ctx context.Context) error {
	const rows, lightest = 110, 0.15
	columns := 140
	if v.stepped() {
		columns = int(v.farthest) + 1
	}
	across, down := scale{v.across.lo, v.across.hi, 0, float64(columns)}, scale{v.up.hi, v.up.lo, 0, rows}
	counts := make([]int, (columns+1)*rows) // column by column; the last is for +Inf
	if err := v.each(ctx, func(_, _ int, distance, cohesion float64) {
		counts[int(min(across.at(distance), float64(columns)))*rows+int(down.at(cohesion))]++
	}); err != nil {
		return err
	}
	decades := max(math.Log10(float64(slices.Max(counts))), 1)
	img := image.NewNRGBA(image.Rect(0, 0, columns+1, rows))
	for i, count := range counts {
		shade := 0.0
		if count > 0 {
			shade = lightest + (1-lightest)*math.Log10(float64(count))/decades
		}
		img.SetNRGBA(i/rows, i%rows, palette.Ramp(shade))
	}
	height := v.area.Size().Y
	v.Image(img, image.Rect(0, 0, columns, rows), figure.Box(v.area.Min.X, v.area.Min.Y, v.across.to-v.across.from, height))
	if v.infinite {
		v.Image(img, image.Rect(columns, 0, columns+1, rows), figure.Box(v.across.to+5, v.area.Min.Y, infinityRoom-10, height))
	}
	var ticks []tick
	for decade := 0; float64(decade) <= decades; decade++ {
		ticks = append(ticks, tick{float64(decade) / decades, number(int(math.Pow10(decade)))})
	}
	v.colorBar(v.area, "pairs", lightest, ticks)
	v.say("%s, counted in bins because they are too many to draw.", v.describe())
	return nil
}
