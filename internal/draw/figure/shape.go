package figure

import (
	"cmp"
	"math"
	"slices"
	"unicode"

	"github.com/go-text/typesetting/di"
	textfont "github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/vg"
)

// em is the size at which text is shaped.
const em = 1000

// line is text that has been measured.
type line struct {
	width float64 // at size 1
	// runs are the glyphs, from left to right, of text that the canvases cannot set themselves:
	// they know one font, and neither join letters nor write from the right.
	runs    []shaping.Output
	unknown bool
}

func (f *fonts) set(text string) line {
	l, ok := f.lines[text]
	if ok {
		return l
	}
	if runes := []rune(text); slices.ContainsFunc(runes, f.needsShaping) {
		l = f.shape(runes)
	} else {
		face := f.face(em)
		l.width = float64(face.Width(text)) / em
	}
	f.lines[text] = l
	return l
}

func (f *fonts) needsShaping(r rune) bool {
	return r > unicode.MaxASCII && (r > 0xFFFF || !f.covers(f.sans, r) || unicode.In(r, unicode.Hebrew, unicode.M, unicode.Cf))
}

func (f *fonts) shape(text []rune) (l line) {
	input := shaping.Input{Text: text, RunEnd: len(text), Direction: di.DirectionLTR, Size: fixed.I(em)}
	var runs []shaping.Output
	for _, part := range new(shaping.Segmenter).Split(input, f) {
		runs = append(runs, f.shaper.Shape(part))
	}
	wrapped, _ := new(shaping.LineWrapper).WrapParagraph(shaping.WrapConfig{}, math.MaxInt32>>7, text, shaping.NewSliceIterator(runs))
	for _, part := range wrapped {
		slices.SortFunc(part, func(a, b shaping.Output) int { return cmp.Compare(a.VisualIndex, b.VisualIndex) })
		l.runs = append(l.runs, part...)
	}
	for _, run := range l.runs {
		for _, g := range run.Glyphs {
			if g.GlyphID == 0 { // an SVG viewer may have it, and then it is likely to be wide
				l.unknown, l.width = true, l.width+1
			} else {
				l.width += ems(g.Advance)
			}
		}
	}
	return l
}

func ems(v fixed.Int26_6) float64 { return float64(v) / 64 / em }

// outline returns the shapes of the glyphs, with the baseline starting at the pen.
func (l line) outline(pen vg.Point, size float64) (path vg.Path) {
	for _, run := range l.runs {
		for _, g := range run.Glyphs {
			origin := pen.Add(vg.Point{X: vg.Length(size * ems(g.XOffset)), Y: vg.Length(size * ems(g.YOffset))})
			if glyph, ok := run.Face.GlyphData(g.GlyphID).(textfont.GlyphOutline); ok {
				trace(&path, glyph, origin, vg.Length(size/float64(run.Face.Upem())))
			}
			pen.X += vg.Length(size * ems(g.Advance))
		}
	}
	return path
}

func trace(path *vg.Path, glyph textfont.GlyphOutline, origin vg.Point, scale vg.Length) {
	for _, s := range glyph.Segments {
		var p [3]vg.Point
		for i, a := range s.Args {
			p[i] = origin.Add(vg.Point{X: vg.Length(a.X), Y: vg.Length(a.Y)}.Scale(scale))
		}
		switch s.Op {
		case opentype.SegmentOpMoveTo:
			path.Move(p[0])
		case opentype.SegmentOpLineTo:
			path.Line(p[0])
		case opentype.SegmentOpQuadTo: // PDF has only cubic curves
			from, control := (*path)[len(*path)-1].Pos.Scale(1.0/3), p[0].Scale(2.0/3)
			path.CubeTo(from.Add(control), p[1].Scale(1.0/3).Add(control), p[1])
		case opentype.SegmentOpCubeTo:
			path.CubeTo(p[0], p[1], p[2])
		}
	}
}
