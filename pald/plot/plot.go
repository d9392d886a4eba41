// Package plot draws the results of package pald, as SVG, PNG or PDF: the [Network] of strong
// ties, cohesion against [Distance], a [Heatmap] of cohesion, and the [Words] near chosen points.
//
// A community or a cluster has one colour in every plot, from a scheme that suits colour-blind readers. When
// ties or names are left out, or the network is an estimate, the caption says so. The same call on the same
// machine writes the same bytes. A bad argument is an error that wraps [pald.ErrOption], and nothing is written.
package plot

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
)

// Format is a kind of picture file.
type Format string

// The formats. Their values are their extensions.
const (
	SVG Format = "svg"
	PNG Format = "png"
	PDF Format = "pdf"
)

// FormatOf returns the format that a file's extension names.
func FormatOf(path string) (Format, error) {
	f := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")))
	if !f.known() {
		return "", invalid("%q does not end in .svg, .png or .pdf", path)
	}
	return f, nil
}

func (f Format) known() bool { return f == SVG || f == PNG || f == PDF }

// Options says how to draw. The zero value is an SVG, 7 inches wide, of numbered points.
// A plot ignores the fields that are for another.
type Options struct {
	Format Format
	// Names has a name for each point. Without it, they are numbered from 1.
	Names []string
	Title string
	// Width is in inches, from 3 to 40; 0 means 7. The height follows from what is drawn.
	// Text keeps its size, so a wider picture has room for more names.
	Width float64
	// DPI is the pixels to an inch of a PNG, from 30 to 1200; 0 means 200.
	DPI int
	// NoLabels leaves the names out of a [Network] or a [Heatmap].
	NoLabels bool
	// Clusters, the Labels of a [pald.Clustering], take the place of the communities in the colours,
	// in the layout of a [Network] and in the order of a [Heatmap].
	Clusters []int
	// Groups has the caller's own label for each point, or "" for none. It sets the colours, and nothing else.
	Groups []string

	// Seed chooses one of the force layouts of a [Network], and the sample of a large one.
	Seed uint64
	// Coordinates, two for each point, replace the force layout of a [Network].
	Coordinates distance.Points
	// Axes names the two coordinates.
	Axes [2]string
	// WeakTies is the cohesion from which a [Network] draws weak ties, in grey.
	// Without it they are left out.
	WeakTies *pald.Result
	// MaxTies is the most strong ties that a [Network] draws; 0 means all up to 12,000, and else
	// three for each point. It keeps those that hold each community together, and then each
	// point's strongest.
	MaxTies int

	// Mutual makes [Distance] show each pair once, at the smaller of its two cohesions.
	Mutual bool
}

// mostPixels bounds the memory of a PNG, to about a gigabyte.
const mostPixels = 100e6

// Validate reports a value out of range, so that a caller can know before a long computation.
// Every plot calls it.
func (o Options) Validate() error {
	switch {
	case o.Format != "" && !o.Format.known():
		return invalid("the format is %q; use svg, png or pdf", o.Format)
	case o.Width != 0 && !(o.Width >= 3 && o.Width <= 40):
		return invalid("the width is %g; use 3 to 40 inches", o.Width)
	case o.DPI != 0 && (o.DPI < 30 || o.DPI > 1200):
		return invalid("the DPI is %d; use 30 to 1200", o.DPI)
	case o.MaxTies < 0:
		return invalid("the most ties to draw is %d; use a positive number, or 0 for the default", o.MaxTies)
	}
	return o.checkPixels(o.inches())
}

func (o Options) inches() float64 { return cmp.Or(o.Width, 7) }
func (o Options) dpi() int        { return cmp.Or(o.DPI, 200) }

func (o Options) checkPixels(height float64) error {
	if dpi := float64(o.dpi()); o.Format == PNG && o.inches()*height*dpi*dpi > mostPixels {
		return invalid("the PNG would have over 100 million pixels; use a lower DPI, or SVG or PDF")
	}
	return nil
}

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", pald.ErrOption, fmt.Sprintf(format, args...))
}
