// Package figure records a drawing, and plays it on one of gonum/plot's canvases. Recording
// lets a page be as tall as its caption needs, and lets a context stop the drawing.
//
// Lengths are in points, from the top left corner.
//
// Nothing here imports gonum/plot's root package, whose init parses twelve fonts in every process.
package figure

import (
	"bytes"
	"context"
	"image"
	"image/color"
	"image/png"
	"io"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Figure is a drawing. Height may be set last.
type Figure struct {
	Width, Height float64
	// Unknown is whether some text has a character that no font here has.
	Unknown bool

	steps []func(c vg.Canvas)
	fonts *fonts
}

// New returns an empty figure. The context stops any search for fonts.
func New(ctx context.Context, width float64) (*Figure, error) {
	fonts, err := newFonts(ctx)
	return &Figure{Width: width, fonts: fonts}, err
}

// Box returns the box with the given top left corner and size.
func Box(x, y, width, height float64) r2.Box {
	return r2.Box{Min: r2.Vec{X: x, Y: y}, Max: r2.Vec{X: x + width, Y: y + height}}
}

func (f *Figure) add(step func(c vg.Canvas)) { f.steps = append(f.steps, step) }

func (f *Figure) point(p r2.Vec) vg.Point {
	return vg.Point{X: vg.Length(p.X), Y: vg.Length(f.Height - p.Y)}
}

func (f *Figure) path(points []r2.Vec) (path vg.Path) {
	path.Move(f.point(points[0]))
	for _, p := range points[1:] {
		path.Line(f.point(p))
	}
	return path
}

// Line draws a line through the points.
func (f *Figure) Line(ink color.NRGBA, width float64, points ...r2.Vec) {
	f.add(func(c vg.Canvas) { stroke(c, f.path(points), ink, width) })
}

// Fill paints a box.
func (f *Figure) Fill(ink color.NRGBA, b r2.Box) {
	f.add(func(c vg.Canvas) { fill(c, f.outline(b), ink) })
}

// Frame draws the edge of a box.
func (f *Figure) Frame(ink color.NRGBA, width float64, b r2.Box) {
	f.add(func(c vg.Canvas) { stroke(c, f.outline(b), ink, width) })
}

func (f *Figure) outline(b r2.Box) vg.Path {
	return append(f.path(b.Vertices()), vg.PathComp{Type: vg.CloseComp})
}

// Dot draws a circle. Either colour may be transparent.
func (f *Figure) Dot(inside, edge color.NRGBA, centre r2.Vec, radius float64) {
	f.add(func(c vg.Canvas) {
		// Four cubic curves: the canvases do not agree about arcs.
		const bulge = 0.5523
		at := func(v r2.Vec) vg.Point { return f.point(r2.Add(centre, v)) }
		from := r2.Vec{X: radius}
		path := vg.Path{{Type: vg.MoveComp, Pos: at(from)}}
		for range 4 {
			to := r2.Vec{X: -from.Y, Y: from.X}
			path.CubeTo(at(r2.Add(from, r2.Scale(bulge, to))), at(r2.Add(to, r2.Scale(bulge, from))), at(to))
			from = to
		}
		path.Close()
		fill(c, path, inside)
		stroke(c, path, edge, min(0.6, radius/4))
	})
}

// Image stretches part of a picture over a box. It repeats pixels first, or viewers would blur them.
func (f *Figure) Image(img *image.NRGBA, part image.Rectangle, b r2.Box) {
	w, h := part.Dx(), part.Dy()
	repeats := func(length float64, pixels int) int { return 1 + int(min(2.5*length, 1500))/pixels }
	across, down := repeats(b.Size().X, w), repeats(b.Size().Y, h)
	f.add(func(c vg.Canvas) {
		sharp := image.NewNRGBA(image.Rect(0, 0, w*across, h*down))
		for y := range h * down {
			for x := range w * across {
				sharp.SetNRGBA(x, y, img.NRGBAAt(part.Min.X+x/across, part.Min.Y+y/down))
			}
		}
		c.DrawImage(vg.Rectangle{Min: f.point(r2.Vec{X: b.Min.X, Y: b.Max.Y}), Max: f.point(r2.Vec{X: b.Max.X, Y: b.Min.Y})}, sharp)
	})
}

func fill(c vg.Canvas, path vg.Path, ink color.NRGBA) {
	if ink.A > 0 {
		c.SetColor(ink)
		c.Fill(path)
	}
}

func stroke(c vg.Canvas, path vg.Path, ink color.NRGBA, width float64) {
	if ink.A > 0 {
		c.SetColor(ink)
		c.SetLineWidth(vg.Length(width))
		c.Stroke(path)
	}
}

func (f *Figure) play(ctx context.Context, c vg.Canvas) error {
	for _, step := range f.steps {
		if ctx.Err() != nil {
			break
		}
		step(c)
	}
	return ctx.Err()
}

// PNG writes the figure with dpi pixels to the inch.
func (f *Figure) PNG(ctx context.Context, w io.Writer, dpi int) error {
	c := vgimg.NewWith(vgimg.UseWH(vg.Length(f.Width), vg.Length(f.Height)), vgimg.UseDPI(dpi))
	if err := f.play(ctx, c); err != nil {
		return err
	}
	return png.Encode(stoppable{ctx, w}, c.Image())
}

// SVG writes the figure, with all its text as text.
func (f *Figure) SVG(ctx context.Context, w io.Writer) error {
	c := vgsvg.New(vg.Length(f.Width), vg.Length(f.Height))
	fill(c, f.outline(Box(0, 0, f.Width, f.Height)), color.NRGBA{R: 255, G: 255, B: 255, A: 255})
	if err := f.play(ctx, c); err != nil {
		return err
	}
	var out bytes.Buffer
	if _, err := c.WriteTo(&out); err != nil {
		return err
	}
	// vgsvg names no font to fall back on, calls a PNG a JPEG, and does not let it stretch. It
	// escapes quotes in text, so these patterns match markup only.
	svg := bytes.ReplaceAll(out.Bytes(), []byte(`"font-family:Liberation Sans;`), []byte(`"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`))
	_, err := w.Write(bytes.ReplaceAll(svg, []byte(`xlink:href="data:image/jpg;`), []byte(`preserveAspectRatio="none" xlink:href="data:image/png;`)))
	return err
}

// PDF writes the figure as one page.
func (f *Figure) PDF(ctx context.Context, w io.Writer) error {
	c := newPDF(f.Width, f.Height)
	if err := f.play(ctx, c); err != nil {
		return err
	}
	return c.doc.Output(w)
}

// stoppable is a writer that fails once the context is done.
type stoppable struct {
	ctx context.Context
	to  io.Writer
}

func (s stoppable) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.to.Write(p)
}
