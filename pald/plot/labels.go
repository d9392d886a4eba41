package plot

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fastpald/fastpald/internal/draw/figure"
	"github.com/fastpald/fastpald/internal/draw/layout"
	"github.com/fastpald/fastpald/internal/draw/palette"
)

const (
	// mostNumbered is how many points without names still get their numbers.
	mostNumbered = 60
	// Smaller points are so close that a name could belong to any of several.
	leastLabelledRadius = 1.2
)

func (v *networkView) labelled() bool {
	return !v.o.NoLabels && (v.o.Names != nil || len(v.At) <= mostNumbered)
}

// label is a name that has found room.
type label struct {
	text   string
	box    r2.Box
	leader []r2.Vec // to the point, if the name is not next to it
}

// drawLabels names the points beside which a name fits, covering no point and no other name.
func (v *networkView) drawLabels(ctx context.Context) error {
	if !v.labelled() || v.radius < leastLabelledRadius {
		v.say("Names are left out.")
		return nil
	}
	order, away := v.byImportance(), v.awayFromTies()
	size := min(4.6+v.radius*0.7, bodyText)
	labels := v.placeLabels(ctx, order, away, size)
	// Slightly smaller type is worth it if it names every point.
	for smaller := size - 0.5; smaller >= 5.5 && len(labels) < len(v.At); smaller -= 0.5 {
		more := v.placeLabels(ctx, order, away, smaller)
		if len(more) == len(v.At) {
			labels, size = more, smaller
		}
	}
	for _, l := range labels {
		if l.leader != nil {
			v.Line(ink, 0.35, l.leader...)
		}
		v.Fill(palette.Fade(paper, 0.75), around(l.box.Center(), l.box.Size().X/2, size*0.46))
		v.Text(figure.Style{Size: size, Ink: ink, Align: figure.Centre}, l.box.Center(), l.text)
	}
	if len(labels) < len(v.At) {
		v.say("%s of %s names fit.", number(len(labels)), number(len(v.At)))
	}
	return ctx.Err()
}

func (v *networkView) placeLabels(ctx context.Context, order []int, away []r2.Vec, size float64) (placed []label) {
	var points, labels boxes
	for _, at := range v.At {
		points.add(around(at, v.radius, v.radius))
	}
	for _, x := range order {
		if ctx.Err() != nil {
			break
		}
		text := v.Shorten(size, min(16*size, v.room()/3), v.name(v.shown.Point(x)))
		half := r2.Vec{X: v.Measure(size, text)/2 + 0.8, Y: size * 0.54}
		if b, leader, ok := v.findRoom(x, half, away[x], &points, &labels); ok {
			if leader != nil {
				labels.add(layout.Bounds(leader))
			}
			labels.add(around(b.Center(), half.X+1, half.Y))
			placed = append(placed, label{text, b, leader})
		}
	}
	return placed
}

// byImportance orders the points by their share of strong cohesion: the centres of communities first.
func (v *networkView) byImportance() []int {
	weight := make([]float64, len(v.At))
	for _, t := range v.shown.Ties {
		weight[t.A] += t.Cohesion
		weight[t.B] += t.Cohesion
	}
	order := slices.Clone(v.Seriation)
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(weight[b], weight[a]) })
	return order
}

// awayFromTies returns for each point the direction in which a name hides the fewest of its ties.
func (v *networkView) awayFromTies() []r2.Vec {
	away := make([]r2.Vec, len(v.At))
	for _, i := range v.First(6 * len(v.At)) {
		if t := v.shown.Ties[i]; v.At[t.A] != v.At[t.B] {
			u := r2.Unit(r2.Sub(v.At[t.A], v.At[t.B]))
			away[t.A], away[t.B] = r2.Add(away[t.A], u), r2.Sub(away[t.B], u)
		}
	}
	return away
}

// findRoom returns the best free box around a point, and a line to it if it is not adjacent.
func (v *networkView) findRoom(x int, half, away r2.Vec, points, labels *boxes) (best r2.Box, leader []r2.Vec, ok bool) {
	const directions = 16
	least := math.Inf(1)
	for _, reach := range []float64{0, 2 * v.radius, 4 * v.radius} {
		for i := range directions {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / directions)
			u := r2.Vec{X: cos, Y: sin}
			// The box slides round a square, so that it touches the point with a side or a corner.
			slide := r2.Vec{X: min(max(1.5*cos, -1), 1), Y: min(max(1.5*sin, -1), 1)}
			gap := v.radius + 0.6 + reach
			b := around(r2.Add(v.At[x], r2.Vec{X: slide.X * (half.X + gap), Y: slide.Y * (half.Y + gap)}), half.X, half.Y)
			if !v.area.Contains(b.Min) || !v.area.Contains(b.Max) || points.count(b)+labels.count(b) > 0 {
				continue
			}
			// Other points close to the name would make it unclear whose it is.
			rivals := points.count(around(b.Center(), half.X+v.radius, half.Y+v.radius))
			cost := float64(rivals) - 0.6*r2.Dot(u, away)/max(r2.Norm(away), 1) + 0.4*math.Abs(sin*cos) - 0.01*cos
			if line := v.leader(x, b); cost < least && (reach == 0 || labels.count(layout.Bounds(line)) == 0) {
				best, least, ok = b, cost, true
				if reach > 0 {
					leader = line
				}
			}
		}
		if ok || v.radius < 2.5 {
			break
		}
	}
	return best, leader, ok
}

// leader returns the shortest line from the edge of a point to a box.
func (v *networkView) leader(x int, b r2.Box) []r2.Vec {
	at := v.At[x]
	end := r2.Vec{X: min(max(at.X, b.Min.X), b.Max.X), Y: min(max(at.Y, b.Min.Y), b.Max.Y)}
	return []r2.Vec{r2.Add(at, r2.Scale(v.radius, r2.Unit(r2.Sub(end, at)))), end}
}
