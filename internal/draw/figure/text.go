package figure

import (
	"image/color"
	"math"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// The values of [Style.Align].
const (
	Left   = 0.0
	Centre = 0.5
	Right  = 1.0
)

// Style is how text is set.
type Style struct {
	Size float64
	Ink  color.NRGBA
	// Align is the share of the text's length that comes before its anchor.
	Align float64
	// Upward turns the text to read from the bottom.
	Upward bool
}

// Text draws one line, whose middle is level with the anchor.
func (f *Figure) Text(s Style, anchor r2.Vec, text string) {
	text = clean(text)
	if text == "" {
		return
	}
	line := f.fonts.set(text)
	f.Unknown = f.Unknown || line.unknown
	start := vg.Point{X: vg.Length(-s.Align * line.width * s.Size), Y: vg.Length(-0.33 * s.Size)}
	f.add(func(c vg.Canvas) {
		at := f.point(anchor).Add(start)
		c.SetColor(s.Ink)
		if s.Upward {
			c.Push()
			defer c.Pop()
			c.Translate(f.point(anchor))
			c.Rotate(math.Pi / 2)
			at = start
		}
		line := line
		switch c.(type) {
		case *vgsvg.Canvas: // the viewer shapes text
			line.runs = nil
		case *vgimg.Canvas: // its own kerning is wrong at most sizes
			line = f.fonts.shape([]rune(text))
		}
		if line.runs == nil {
			c.FillString(f.fonts.face(s.Size), at, text)
		} else if path := line.outline(at, s.Size); len(path) > 0 {
			c.Fill(path)
		}
	})
}

// Measure returns the length of a line.
func (f *Figure) Measure(size float64, text string) float64 {
	return size * f.fonts.set(clean(text)).width
}

// Shorten cuts the middle out of text that is longer than room. Long names tend to differ at
// one end or the other.
func (f *Figure) Shorten(size, room float64, text string) string {
	const most = 120
	runes := []rune(clean(text))
	if len(runes) <= 2*most && f.Measure(size, text) <= room {
		return string(runes)
	}
	for keep := min(len(runes)-1, most); keep > 0; keep -= 1 + keep/16 {
		if short := string(runes[:keep-keep/3]) + "…" + string(runes[len(runes)-keep/3:]); f.Measure(size, short) <= room {
			return short
		}
	}
	return "…"
}

// Wrap breaks text into lines no longer than room.
func (f *Figure) Wrap(size, room float64, text string) (lines []string) {
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && f.Measure(size, lines[last]+" "+word) <= room {
			lines[last] += " " + word
		} else {
			lines = append(lines, f.Shorten(size, room, word))
		}
	}
	return lines
}

// clean makes text one line of characters that XML allows.
func clean(text string) string {
	return strings.Join(strings.FieldsFunc(strings.ToValidUTF8(text, "?"), func(r rune) bool {
		return unicode.IsControl(r) || unicode.IsSpace(r) || r == 0xFFFE || r == 0xFFFF
	}), " ")
}
