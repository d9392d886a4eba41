// Package report writes the results of package pald as one HTML page: a summary, a network to pan,
// zoom and search, each point's depth and neighbours, and tables of the communities and clusters.
//
// The page works offline, and its Content-Security-Policy forbids every request. It holds a copy
// of D3, with its ISC licence.
package report

import (
	"context"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
)

// Options says what a page shows. The zero value is a page of numbered points. All text is
// shown as it is, never as markup.
type Options struct {
	// Names has a name for each point. Without it, they are numbered from 1.
	Names []string
	Title string
	// Notes are lines about the input, shown under the title.
	Notes []string
	// Command and Version say what made the page.
	Command, Version string

	// Clusters, the Labels of a [pald.Clustering], get a table. They take the place of the communities
	// in the layout and the colours, unless ByCommunity is set.
	Clusters    []int
	ByCommunity bool
	// Groups has the caller's own label for each point, or "" for none. It gets a table, and sets the colours.
	// The reader can change those to any of the three.
	Groups []string

	// Seed chooses one of the force layouts, and the sample of a large network.
	Seed uint64
	// Coordinates, two for each point, replace the force layout.
	Coordinates distance.Points
	// WeakTies is the cohesion from which weak ties are taken. They are drawn in grey, and
	// bring related communities together. Without it they are left out.
	WeakTies *pald.Result
}

var (
	//go:embed assets/page.html
	pageHTML string
	//go:embed assets/page.css
	pageCSS string
	//go:embed assets/model.js
	modelJS string
	//go:embed assets/view.js
	viewJS string
	//go:embed assets/page.js
	pageJS string
	//go:embed assets/d3/d3.min.js
	d3JS string
	//go:embed assets/d3/LICENSE
	d3Licence string
)

// Write writes the page of a network and its points' depths, which may be nil: an estimate has none, and its
// page says what it is. Of over 25,000 points a sample is drawn; the summary and the tables are still of all.
//
// The same call on the same machine writes the same bytes. A bad argument is an error that wraps [pald.ErrOption], and nothing is written.
func Write(ctx context.Context, w io.Writer, net *pald.Network, depths []float64, o Options) error {
	if err := check(w, net, depths, o); err != nil {
		return fmt.Errorf("%w: %w", pald.ErrOption, err)
	}
	c, err := gather(ctx, net, depths, o, pageLimits)
	if err != nil {
		return err
	}
	// Marshal escapes <, > and &, so no name can end the element that holds it. The scripts
	// put all text on the page, so nothing else here needs escaping.
	data, err := json.Marshal(c)
	if err != nil {
		return err
	}
	script := modelJS + viewJS + pageJS
	policy := fmt.Sprintf("default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src %s; script-src %s %s",
		digest(pageCSS), digest(d3JS), digest(script))
	_, err = strings.NewReplacer("{{policy}}", policy, "{{style}}", pageCSS, "{{data}}", string(data),
		"{{d3}}", d3JS, "{{script}}", script).WriteString(w, pageHTML)
	return err
}

func check(w io.Writer, net *pald.Network, depths []float64, o Options) error {
	switch {
	case w == nil:
		return errors.New("the writer is nil")
	case net == nil || net.Len() == 0:
		return errors.New("the network is nil or empty")
	case depths != nil && len(depths) != net.Len():
		return fmt.Errorf("%d depths for %d points", len(depths), net.Len())
	case slices.ContainsFunc(depths, func(v float64) bool { return !(math.Abs(v) <= math.MaxFloat32) }):
		return errors.New("a depth is not a finite number")
	case o.Names != nil && len(o.Names) != net.Len():
		return fmt.Errorf("%d names for %d points", len(o.Names), net.Len())
	}
	return nil
}

// digest names an inline script or style in a Content-Security-Policy.
func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
