package input

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/read/arff"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/jsondata"
	"github.com/fastpald/fastpald/internal/read/nodelink"
	"github.com/fastpald/fastpald/internal/read/npy"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/internal/read/text"
	"github.com/fastpald/fastpald/pald"
)

func (l *loader) readJSON(src source) error {
	o := l.options
	decoded, err := text.Decode(src.r, o.Encoding)
	if err != nil {
		return err
	}
	choice := jsondata.Choice{Member: l.takeSheet(), Weight: o.WeightColumn, ByKey: o.Kind == Points || o.Transpose}
	content, err := jsondata.Read(decoded, choice, l.budget(), &l.notes)
	if err != nil {
		return err
	}
	l.say("JSON %s", content.Form)
	switch {
	case content.Graph != nil:
		return l.takeNodeLink(content.Graph)
	case content.Frame != nil:
		return l.readFrame(content.Frame)
	}
	h := npy.Header{Kind: 'i', Vector: content.Width == 0, Cols: max(content.Width, 1)}
	if h.Rows = len(content.Array) / h.Cols; slices.ContainsFunc(content.Array, func(v float64) bool { return v != math.Trunc(v) }) {
		h.Kind = 'f'
	}
	return takeDecoded(l, h, content.Array, false)
}

func (l *loader) readGraphML(src source) error {
	decoded, err := text.Decode(src.r, "")
	if err != nil {
		return err
	}
	g := nodelink.New(l.options.WeightColumn, l.budget())
	if err := g.ReadGraphML(decoded); err != nil {
		return err
	}
	l.say("GraphML")
	return l.takeNodeLink(g)
}

func (l *loader) takeNodeLink(g *nodelink.Graph) error {
	o := l.options
	switch {
	case o.Kind == Matrix || o.Kind == Points:
		return fault.New(pald.ErrOption, "--kind %s does not apply to a file of nodes and edges", o.Kind).Try("drop it")
	case len(o.Columns) > 0:
		return fault.New(pald.ErrOption, "a file of nodes and edges has no columns to choose").Try("drop --columns, and name the lengths with --weight-column")
	case o.Kind == Pairs && g.Weight == "":
		return fault.New(pald.ErrOption, "--kind pairs needs a distance for each edge").Try("name its attribute with --weight-column")
	}
	list, err := g.List()
	if err != nil {
		return err
	}
	if o.Kind == Pairs {
		l.say("%s with distances from %s", fault.Count(len(list.Links), "pair"), g.Weight)
		l.valueTitle = g.Weight
		return l.takePairs(list, false)
	}
	l.ignored = slices.DeleteFunc(slices.Clone(g.Attributes), g.Declare)
	if g.Weight == "" && slices.ContainsFunc(l.ignored, func(name string) bool {
		return slices.Contains([]string{"weight", "length", "distance"}, table.Fold(name))
	}) {
		l.notes.Add("the weights of the edges were not used; if they are lengths, name their attribute with --weight-column")
	}
	if g.Directed {
		l.notes.Add("the graph is directed, and was read as undirected")
	}
	return l.takeGraph(list, g.Weight)
}

func (l *loader) readARFF(src source) error {
	lines, err := text.Open(l.ctx, src.r, l.options.Encoding, &l.notes)
	if err != nil {
		return err
	}
	l.say("ARFF")
	return l.readCSV(arff.CSV(lines), table.Yes)
}
