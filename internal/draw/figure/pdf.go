package figure

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"strconv"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfCanvas is the part of a vg.Canvas that a Figure uses. gonum's own, on the same library,
// garbles all text but ASCII, darkens translucent colours, and stamps each file with the time.
type pdfCanvas struct {
	vg.Canvas // nil
	doc       *fpdf.Fpdf
	height    float64
	images    int
}

func newPDF(width, height float64) *pdfCanvas {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width, Ht: height}})
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetAutoPageBreak(false, 0)
	doc.AddUTF8FontFromBytes("sans", "", bytes.Clone(liberationsansregular.TTF)) // subsetting writes to it
	doc.AddPage()
	doc.SetFont("sans", "", 10)
	return &pdfCanvas{doc: doc, height: height}
}

func (c *pdfCanvas) xy(p vg.Point) (x, y float64) { return float64(p.X), c.height - float64(p.Y) }

func (c *pdfCanvas) SetLineWidth(w vg.Length) { c.doc.SetLineWidth(float64(w)) }
func (c *pdfCanvas) Push()                    { c.doc.TransformBegin() }
func (c *pdfCanvas) Pop()                     { c.doc.TransformEnd() }
func (c *pdfCanvas) Rotate(radians float64)   { c.doc.TransformRotate(radians*180/math.Pi, 0, c.height) }
func (c *pdfCanvas) Translate(p vg.Point)     { c.doc.TransformTranslate(float64(p.X), -float64(p.Y)) }
func (c *pdfCanvas) Stroke(p vg.Path)         { c.draw(p, "D") }
func (c *pdfCanvas) Fill(p vg.Path)           { c.draw(p, "F") }

func (c *pdfCanvas) SetColor(ink color.Color) {
	n, _ := color.NRGBAModel.Convert(ink).(color.NRGBA)
	c.doc.SetDrawColor(int(n.R), int(n.G), int(n.B))
	c.doc.SetFillColor(int(n.R), int(n.G), int(n.B))
	c.doc.SetTextColor(int(n.R), int(n.G), int(n.B))
	c.doc.SetAlpha(float64(n.A)/255, "Normal")
}

func (c *pdfCanvas) draw(path vg.Path, style string) {
	for _, part := range path {
		switch x, y := c.xy(part.Pos); part.Type {
		case vg.MoveComp:
			c.doc.MoveTo(x, y)
		case vg.LineComp:
			c.doc.LineTo(x, y)
		case vg.CurveComp:
			x1, y1 := c.xy(part.Control[0])
			x2, y2 := c.xy(part.Control[1])
			c.doc.CurveBezierCubicTo(x1, y1, x2, y2, x, y)
		case vg.CloseComp:
			c.doc.ClosePath()
		}
	}
	c.doc.DrawPath(style)
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	x, y := c.xy(at)
	c.doc.SetFontSize(float64(face.Font.Size))
	c.doc.Text(x, y, text)
}

func (c *pdfCanvas) DrawImage(r vg.Rectangle, img image.Image) {
	var encoded bytes.Buffer
	c.doc.SetError(png.Encode(&encoded, img))
	c.images++
	name, options := strconv.Itoa(c.images), fpdf.ImageOptions{ImageType: "png"}
	c.doc.RegisterImageOptionsReader(name, options, &encoded)
	c.doc.SetAlpha(1, "Normal")
	x, y := c.xy(vg.Point{X: r.Min.X, Y: r.Max.Y})
	c.doc.ImageOptions(name, x, y, float64(r.Size().X), float64(r.Size().Y), false, options, 0, "")
}
