// Command cutoff draws the README's first picture: made-up groups of very different density, under two cut-offs and under PaLD.
// It fails if some cut-off does find the groups, or if PaLD does not.
//
//	go run ./scripts/cutoff
package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image/color"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fastpald/fastpald/internal/draw/figure"
	"github.com/fastpald/fastpald/internal/draw/palette"
	"github.com/fastpald/fastpald/internal/network/strong"
	"github.com/fastpald/fastpald/pald"
)

// The size of a panel, and of the text above it.
const width, height, heading = 250.0, 170.0, 34.0

var discs = []struct {
	x, y, radius float64
	points       int
}{{26, 40, 9, 24}, {54, 30, 9, 24}, {48, 61, 9, 24}, {48, 128, 26, 28}, {178, 85, 66, 44}}

// scatter fills each disc evenly, along a sunflower's spiral that is a little shaken.
func scatter() (points []r2.Vec, groups []int) {
	r := rand.New(rand.NewPCG(1, 2))
	for group, d := range discs {
		for k := range d.points {
			radius, angle := d.radius*math.Sqrt((float64(k)+r.Float64())/float64(d.points)), 2.4*float64(k)+0.5*r.Float64()
			points, groups = append(points, r2.Vec{X: d.x + radius*math.Cos(angle), Y: d.y + radius*math.Sin(angle)}), append(groups, group)
		}
	}
	return points, groups
}

func components(n int, ties []pald.Tie) (labels, sizes []int) {
	forest := strong.NewForest(n)
	for _, t := range ties {
		forest.Join(t.A, t.B)
	}
	return forest.Labels()
}

// cutOffs returns the pairs within the largest distance that joins no two groups, and within the least that splits none.
func cutOffs(points []r2.Vec, groups []int) (tight, loose []pald.Tie) {
	var pairs []pald.Tie
	for a := range points {
		for b := range a {
			pairs = append(pairs, pald.Tie{A: a, B: b})
		}
	}
	length := func(t pald.Tie) float64 { return r2.Norm(r2.Sub(points[t.A], points[t.B])) }
	slices.SortFunc(pairs, func(s, t pald.Tie) int { return cmp.Compare(length(s), length(t)) })
	within, whole := strong.NewForest(len(points)), 0
	for i, t := range pairs {
		if groups[t.A] == groups[t.B] && within.Join(t.A, t.B) {
			whole = i + 1
		}
	}
	return pairs[:slices.IndexFunc(pairs, func(t pald.Tie) bool { return groups[t.A] != groups[t.B] })], pairs[:whole]
}

func panel(f *figure.Figure, column int, title, verdict string, points []r2.Vec, ties []pald.Tie) {
	labels, sizes := components(len(points), ties)
	parts, err := palette.NewPartitions(labels, nil, nil)
	if err != nil {
		log.Fatal(err)
	}
	corner := r2.Vec{X: float64(column)*(width+8) + 2, Y: heading}
	ink := func(x int) color.NRGBA { return parts.Coloring().Colors[labels[x]] }
	f.Text(figure.Style{Size: 13, Ink: palette.Hex(0x111111)}, r2.Add(corner, r2.Vec{Y: -25}), title)
	f.Text(figure.Style{Size: 10, Ink: palette.Hex(0x555555)}, r2.Add(corner, r2.Vec{Y: -10}), fmt.Sprintf("%d groups: %s", len(sizes), verdict))
	f.Frame(palette.Alone(), 0.5, figure.Box(corner.X, corner.Y, width, height))
	for _, t := range ties {
		f.Line(palette.Fade(ink(t.A), 0.45), 0.5, r2.Add(corner, points[t.A]), r2.Add(corner, points[t.B]))
	}
	for x, at := range points {
		f.Dot(ink(x), color.NRGBA{}, r2.Add(corner, at), 1.7)
	}
}

func draw(ctx context.Context) error {
	points, groups := scatter()
	var distances []float64
	for i, a := range points {
		for _, b := range points[i+1:] {
			distances = append(distances, r2.Norm(r2.Sub(a, b)))
		}
	}
	net, err := pald.StrongTies(ctx, pald.Condensed(distances))
	if err != nil {
		return err
	}
	tight, loose := cutOffs(points, groups)
	if len(loose) <= len(tight) || !slices.Equal(net.Communities(), groups) {
		return errors.New("the points do not show what the picture says; move the discs")
	}
	f, err := figure.New(ctx, 3*width+20)
	if err != nil {
		return err
	}
	f.Height = heading + height + 2
	panel(f, 0, "A short cut-off", "the sparse one falls apart", points, tight)
	panel(f, 1, "A long cut-off", "the dense ones merge", points, loose)
	panel(f, 2, "PaLD's strong ties", "all of them, with no parameter", points, net.Ties())
	var picture bytes.Buffer
	if err := f.PNG(ctx, &picture, 150); err != nil {
		return err
	}
	return os.WriteFile("docs/images/cutoff.png", picture.Bytes(), 0o644)
}

func main() {
	if err := draw(context.Background()); err != nil {
		log.Fatal(err)
	}
}
