package plot

import (
	"bytes"
	"context"
	"fmt"
	"image/color"
	"io"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fastpald/fastpald/internal/draw/figure"
	"github.com/fastpald/fastpald/internal/draw/palette"
	"github.com/fastpald/fastpald/pald"
)

// Lengths, in points.
const (
	margin    = 12.0
	smallText = 7.5
	bodyText  = 9.0
	hairline  = 0.5
)

var (
	ink   = color.NRGBA{R: 0x22, G: 0x22, B: 0x22, A: 255}
	quiet = color.NRGBA{R: 0x5C, G: 0x5C, B: 0x5C, A: 255}
	faint = color.NRGBA{R: 0xCC, G: 0xCC, B: 0xCC, A: 255}
	paper = color.NRGBA{R: 255, G: 255, B: 255, A: 255}
	none  color.NRGBA
)

// page is what all plots share: a title above, a caption below, and the colours of the points.
type page struct {
	*figure.Figure
	o   Options
	net *pald.Network
	// parts lie apart, and the parts of coloring differ in colour.
	parts, coloring *palette.Partition
	top             float64 // where the plot may start
	caption         []string
}

func newPage(ctx context.Context, w io.Writer, net *pald.Network, o Options) (*page, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	switch {
	case w == nil:
		return nil, invalid("the writer is nil")
	case net == nil || net.Len() == 0:
		return nil, invalid("the network is nil or empty")
	case o.Names != nil && len(o.Names) != net.Len():
		return nil, invalid("%d names for %d points", len(o.Names), net.Len())
	}
	all, err := palette.NewPartitions(net.Communities(), o.Clusters, o.Groups)
	if err != nil {
		return nil, err
	}
	f, err := figure.New(ctx, 72*o.inches())
	if err != nil {
		return nil, err
	}
	p := &page{Figure: f, o: o, net: net, parts: all.Layout(), coloring: all.Coloring(), top: margin}
	for _, line := range p.Wrap(12, p.room(), o.Title) {
		p.Text(figure.Style{Size: 12, Ink: ink}, r2.Vec{X: margin, Y: p.top + 6}, line)
		p.top += 17
	}
	if a := net.Report().Approximation; a != nil {
		p.say("This is %v; it lists only each point's strongest ties.", a)
	}
	return p, ctx.Err()
}

// newMatrixPage is newPage for a plot of a whole cohesion matrix.
func newMatrixPage(ctx context.Context, w io.Writer, c *pald.Result, o Options) (*page, error) {
	if c == nil || c.Threshold() == 0 { // a zero Result
		return nil, invalid("the cohesion is nil or empty")
	}
	analyzed, err := pald.Analyze(ctx, c, pald.WithThreads(1)) // unlike c.Network, it can be stopped
	if err != nil {
		return nil, err
	}
	return newPage(ctx, w, analyzed.Network(), o)
}

func (p *page) checkDistances(d pald.Matrix) error {
	if d == nil {
		return invalid("the distances are nil")
	}
	if rows, cols := d.Dims(); rows != p.net.Len() || cols != rows {
		return invalid("%d by %d distances for %d points", rows, cols, p.net.Len())
	}
	return nil
}

// room is the width between the margins.
func (p *page) room() float64 { return p.Width - 2*margin }

func (p *page) name(x int) string {
	if p.o.Names == nil {
		return strconv.Itoa(x + 1)
	}
	return p.o.Names[x]
}

func (p *page) colorOf(x int) color.NRGBA { return p.coloring.ColorOf(x) }

// say adds a sentence to the caption.
func (p *page) say(format string, args ...any) {
	p.caption = append(p.caption, fmt.Sprintf(format, args...))
}

// countTies counts strong ties, of which an estimate lists only some.
func (p *page) countTies(n int) string {
	if p.net.Report().Approximation != nil {
		return counted(n, "listed strong tie", "listed strong ties")
	}
	return counted(n, "strong tie", "strong ties")
}

// colorBetween returns the colour of a line or a dot that stands for two points.
func (p *page) colorBetween(x, z int) color.NRGBA {
	if p.coloring.Labels[x] != p.coloring.Labels[z] {
		return palette.Hex(0x909090)
	}
	return p.colorOf(x)
}

// write puts the caption under a plot that ends at bottom, and writes the file.
func (p *page) write(ctx context.Context, w io.Writer, bottom float64) error {
	if p.Unknown && (p.o.Format == PNG || p.o.Format == PDF) {
		p.say("Boxes stand for characters that no installed font has.")
	}
	bottom += 6
	for _, line := range p.Wrap(smallText, p.room(), strings.Join(p.caption, " ")) {
		p.Text(figure.Style{Size: smallText, Ink: quiet}, r2.Vec{X: margin, Y: bottom + 5}, line)
		bottom += 10
	}
	p.Height = float64(int(bottom + margin))
	if err := p.o.checkPixels(p.Height / 72); err != nil {
		return err
	}
	// One step on a large canvas can take seconds, so it gets a goroutine that a cancelled call
	// leaves behind. That touches nothing of the caller's, and ends at the next step.
	var file bytes.Buffer
	done := make(chan error, 1)
	go func() { done <- p.encode(ctx, &file) }()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case err := <-done:
		if err == nil {
			_, err = file.WriteTo(w)
		}
		return err
	}
}

func (p *page) encode(ctx context.Context, w io.Writer) error {
	switch p.o.Format {
	case PNG:
		return p.PNG(ctx, w, p.o.dpi())
	case PDF:
		return p.PDF(ctx, w)
	}
	return p.SVG(ctx, w)
}

// number writes a count with commas.
func number(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", number(n/1000), n%1000)
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return number(n) + " " + many
}
