package input

import (
	"bufio"
	"bytes"
	"cmp"
	"slices"

	"github.com/fastpald/fastpald/internal/read/links"
	"github.com/fastpald/fastpald/internal/read/phylip"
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
	l.memory.Follow(nil) // the place in the file says nothing of that in content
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
	l.say("PHYLIP %s", cmp.Or(part, "matrix"))
	return takeMatrix(l, m)
}
