package input

import (
	"github.com/fastpald/fastpald/internal/matrix/standard"
	"github.com/fastpald/fastpald/internal/read/coords"
	"github.com/fastpald/fastpald/internal/read/evidence"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/namelist"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/internal/read/text"
	"github.com/fastpald/fastpald/internal/read/vectors"
	"github.com/fastpald/fastpald/pald/distance"
)

func (l *loader) readPoints(grid *table.Grid, choice coords.Choice) error {
	if l.options.Transpose {
		return l.readTransposed(grid, choice.NameColumn)
	}
	if l.reference != nil {
		return l.readNew(grid, nil)
	}
	choice.Columns, choice.Unnamed, choice.GroupFlag = l.options.Columns, l.unnamed(), l.options.groupFlag()
	if l.vector != nil {
		choice.Columns = l.vector
	}
	set, err := coords.FromGrid(grid, choice, &l.notes)
	if err != nil {
		return err
	}
	l.ignored = set.Ignored
	if l.vector == nil {
		read := evidence.Table{Rows: len(set.Rows), Cols: len(set.Columns), Titles: set.Titles(), Corner: grid.Header.Cell(0), Names: set.Names}
		evidence.NoteOrientation(read, l.weighing())
	}
	if err := l.chooseDegrees(set); err != nil {
		return err
	}
	l.say("%s", fault.Count(len(set.Columns), "column"))
	if set.NamesFrom != "" {
		l.say("names from %s", set.NamesFrom)
	}
	if set.Groups != nil {
		l.say("labels from %s", grid.Header.Label(choice.GroupColumn-1))
	}
	return l.takePoints(set)
}

// readTransposed takes each column of numbers for a point. --columns and --color-column then speak of the file's rows.
func (l *loader) readTransposed(grid *table.Grid, nameColumn int) error {
	turned, err := coords.Transpose(grid, nameColumn, l.memory)
	if err != nil {
		return err
	}
	l.say("transposed")
	if err := label.Check(turned.Names, nil); err != nil && !l.unnamed() {
		return err
	}
	if l.reference != nil {
		return l.readNew(turned.Grid, turned.Names)
	}
	l.ignored = turned.Ignored
	set := &coords.Set{Rows: turned.Rows, Flat: turned.Flat, Names: turned.Names, Header: turned.Header, Columns: coords.All(len(turned.Columns))}
	if err := set.Select(l.options.Columns); err != nil {
		return err
	}
	if err := l.chooseDegrees(set); err != nil {
		return err
	}
	l.say("%s", fault.Count(len(set.Columns), "column"))
	return l.takePoints(set)
}

// onlyWords is --only, unless that goes by other names than the words of a file of vectors.
func (l *loader) onlyWords() *namelist.Only {
	if l.unnamed() || l.options.Transpose {
		return nil
	}
	return l.only
}

func (l *loader) readVectors(lines *text.Lines, layout vectors.Layout) error {
	set, total, err := layout.Read(lines, l.onlyWords())
	if err != nil {
		return err
	}
	return l.takeVectors(set, total, "word vectors")
}

// takeVectors takes those that were kept of the total in a file.
func (l *loader) takeVectors(set *coords.Set, total int, called string) error {
	grid := &table.Grid{Rows: set.Rows, Columns: make([]table.Column, len(set.Columns))}
	if l.options.Transpose {
		return l.readTransposed(grid, -1)
	}
	if err := set.Select(l.options.Columns); err != nil {
		return err
	}
	l.say("%s of %s", called, fault.Count(len(set.Columns), "dimension"))
	if l.onlyWords() != nil {
		if err := l.keepOnly(set, total); err != nil {
			return err
		}
	}
	if err := label.Check(set.Names, set.Lines); err != nil && !l.unnamed() {
		return err
	}
	if l.reference != nil {
		return l.readNew(&table.Grid{Rows: set.Rows, Lines: set.Lines, Columns: grid.Columns}, set.Names)
	}
	return l.takePoints(set)
}

// keepOnly applies --only, once.
func (l *loader) keepOnly(set *coords.Set, total int) error {
	if l.only == nil {
		return nil
	}
	rows, err := l.chooseOnly(set.Names, len(set.Rows), total)
	if err == nil {
		set.Keep(rows)
	}
	return err
}

func (l *loader) chooseOnly(names []string, n, total int) ([]int, error) {
	only := l.only
	l.only, l.dropped = nil, true
	l.say("chosen from %d", total)
	return only.Choose(names, n, &l.notes)
}

func (l *loader) takePoints(set *coords.Set) (err error) {
	if err := l.setKind(Points); err != nil {
		return err
	}
	if set.Names, err = l.rename(set.Names, len(set.Rows)); err != nil {
		return err
	}
	if err := l.takeNumericGroups(set); err != nil {
		return err
	}
	if err := l.memory.Take(memory.NameBytes * int64(len(set.Columns))); err != nil { // for their labels
		return err
	}
	rows := len(set.Rows)
	if rows > 0 {
		l.original.layout = set.Layout()
	}
	if err := l.keepOnly(set, rows); err != nil {
		return err
	}
	if err := set.Complete(l.options.DropMissing, &l.notes); err != nil {
		return err
	}
	l.n, l.names, l.lines = len(set.Rows), set.Names, set.Lines
	l.groups, l.dropped = set.Groups, l.dropped || l.n < rows
	l.columns = set.Header.Labels(set.Columns)
	if err := l.flatten(set); err != nil {
		return err
	}
	if l.options.Scale {
		l.original.scaleDense = standard.Scale(l.points.Data, l.points.Dim).Apply
	}
	return l.finishPoints(l.points.Dim)
}

func (l *loader) flatten(set *coords.Set) (err error) {
	l.points = distance.Points{N: len(set.Rows), Dim: len(set.Columns)}
	l.points.Data, err = set.Flatten(l.memory)
	return err
}
