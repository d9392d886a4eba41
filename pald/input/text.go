package input

import (
	"bufio"
	"bytes"
	"slices"

	"github.com/fastpald/fastpald/internal/read/coords"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/links"
	"github.com/fastpald/fastpald/internal/read/phylip"
	"github.com/fastpald/fastpald/internal/read/square"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/internal/read/text"
	"github.com/fastpald/fastpald/internal/read/vectors"
)

// readText tries the formats that mark themselves, and takes any other text for a table.
func (l *loader) readText(src source) error {
	lines, err := text.Open(l.ctx, src.r, l.options.Encoding, &l.notes)
	if err != nil {
		return err
	}
	o := l.options
	plain := o.Delimiter == 0 && o.Decimal != ','
	if links.IsMarket(lines.Preview()) {
		return l.readMarket(lines)
	}
	if plain && (o.Kind == "" || o.Kind == Matrix) && phylip.Detect(lines.Preview()) {
		return l.readPhylip(lines)
	}
	if plain && (o.Kind == "" || o.Kind == Points) {
		layout, ok := vectors.Detect(lines.Preview(), slices.Contains([]string{".vec", ".w2v", ".emb"}, src.extension()))
		if ok && (layout.Count > 0 || (len(o.Columns) == 0 && o.Header != WithHeader)) {
			return l.readVectors(lines, layout)
		}
	}
	edgeList := slices.Contains([]string{".edges", ".edgelist", ".el", ".ncol"}, src.extension())
	return l.readTable(lines, l.hints(), edgeList)
}

func (l *loader) hints() table.Hints {
	hints := l.options.hints()
	if l.reference != nil {
		hints.Names = l.reference.wanted().Expected()
	}
	return hints
}

// readRendered reads a table that another format has been turned into.
func (l *loader) readRendered(content []byte, hints table.Hints) error {
	lines, err := text.Open(l.ctx, bufio.NewReader(bytes.NewReader(content)), "", &l.notes)
	if err != nil {
		return err
	}
	return l.readTable(lines, hints, false)
}

func (l *loader) readPhylip(lines *text.Lines) error {
	m, part, err := phylip.Read(lines)
	if err != nil {
		return err
	}
	l.say("PHYLIP %s", orMatrix(part))
	return takeMatrix(l, m)
}

func orMatrix(part string) string {
	if part == "" {
		return "matrix"
	}
	return part
}

func (l *loader) readTable(lines *text.Lines, hints table.Hints, edgeList bool) error {
	t, err := table.Open(lines, hints, &l.notes)
	if err != nil {
		return err
	}
	if t.Mark == ',' {
		defer l.say("decimal commas")
	}
	kind := l.options.Kind
	if kind == "" && edgeList {
		kind = Graph
	} else if kind == "" {
		if kind, err = l.detectLinks(t); err != nil {
			return err
		}
	}
	if kind == Pairs || (kind == Graph && (len(l.options.Columns) > 0 || !links.IsAdjacency(t))) {
		return l.readLinks(t, kind)
	}
	return l.readGrid(t, kind)
}

// detectLinks returns Graph or Pairs, or "" for a matrix or points.
func (l *loader) detectLinks(t *table.Table) (Kind, error) {
	verdict := links.Detect(t)
	switch {
	case verdict == links.Neither && !l.options.LargestComponent && l.options.WeightColumn == "":
		return "", nil
	case l.options.LargestComponent || (l.options.WeightColumn != "" && !l.options.MissingIsInf):
		return Graph, nil
	case l.options.prefer(Points, Graph, Pairs) != "":
		return l.options.prefer(Points, Graph, Pairs), nil
	case verdict == links.Graph:
		return Graph, nil
	case verdict == links.Pairs:
		return Pairs, nil
	case len(l.options.Columns) > 0:
		return Points, nil
	}
	advice := "pass --kind graph or --kind points"
	if t.Width() > 2 {
		advice = "pass --kind graph, --kind pairs or --kind points"
	}
	return "", fault.New(fault.ErrAmbiguous, "the first two columns are whole numbers, which may be the ends of edges or coordinates").Try("%s", advice)
}

// readGrid reads a matrix, of distances or of a graph's edges, or points.
func (l *loader) readGrid(t *table.Table, kind Kind) (err error) {
	nameColumn, width := -1, max(t.Width(), len(t.Sample[0].Cells))
	if name := l.options.NameColumn; name != "" && name != NoNames {
		if nameColumn, err = t.Header.Find("--name-column", name, width); err != nil {
			return err
		}
	}
	groupColumn, err := l.groupColumn(t.Header, width)
	if err != nil {
		return err
	}
	grid, err := t.Load(nameColumn, groupColumn)
	if err != nil {
		return err
	}
	if kind != Points {
		block := square.Locate(grid, nameColumn)
		if kind == "" {
			if kind, err = l.matrixOrPoints(block.IsMatrix()); err != nil {
				return err
			}
		}
		if kind != Points {
			return l.readBlock(block, grid.Header)
		}
	}
	return l.readPoints(grid, coords.Choice{NameColumn: nameColumn, GroupColumn: groupColumn + 1})
}

// matrixOrPoints lets the options resolve a doubt.
func (l *loader) matrixOrPoints(isMatrix bool, doubt *fault.Error) (Kind, error) {
	switch preferred := l.options.prefer(Matrix, Points); {
	case doubt != nil && preferred != "" && (preferred == Matrix || doubt.Err == fault.ErrAmbiguous):
		return preferred, nil
	case doubt != nil:
		return "", doubt
	case isMatrix:
		return Matrix, nil
	}
	return Points, nil
}

func (l *loader) readBlock(block *square.Block, header table.Header) error {
	m, part, err := block.Build(l.unnamed(), &l.notes)
	if err != nil {
		return err
	}
	l.ignored = header.Labels(block.Ignored)
	l.say("%s", orMatrix(part))
	if m.Names == nil {
		l.adoptSidecar()
	}
	return takeMatrix(l, m)
}

func (l *loader) readPoints(grid *table.Grid, choice coords.Choice) error {
	if l.reference != nil {
		return l.readNew(grid, nil)
	}
	choice.Columns, choice.Unnamed = l.options.Columns, l.unnamed()
	set, err := coords.FromGrid(grid, choice, &l.notes)
	if err != nil {
		return err
	}
	l.say("%s", fault.Count(len(set.Columns), "column"))
	if set.NamesFrom != "" {
		l.say("names from %s", set.NamesFrom)
	}
	if set.Groups != nil {
		l.say("labels from %s", grid.Header.Label(choice.GroupColumn-1))
	}
	l.ignored = set.Ignored
	return l.takePoints(set)
}
