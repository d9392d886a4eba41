package input

import (
	"github.com/fastpald/fastpald/internal/matrix/standard"
	"github.com/fastpald/fastpald/internal/read/coords"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/internal/read/text"
	"github.com/fastpald/fastpald/internal/read/vectors"
	"github.com/fastpald/fastpald/pald/distance"
)

func (l *loader) readVectors(lines *text.Lines, layout vectors.Layout) error {
	only := l.only
	if l.unnamed() {
		only = nil // which then goes by other names than the words
	}
	set, total, err := layout.Read(lines, only)
	if err != nil {
		return err
	}
	if err := set.Select(l.options.Columns); err != nil {
		return err
	}
	l.say("word vectors of %s", fault.Count(len(set.Columns), "dimension"))
	if only != nil {
		if err := l.keepOnly(set, total); err != nil {
			return err
		}
	}
	if err := label.Check(set.Names, set.Lines); err != nil && !l.unnamed() {
		return err
	}
	if l.reference != nil {
		return l.readNew(&table.Grid{Rows: set.Rows, Lines: set.Lines, Columns: make([]table.Column, len(set.Columns))}, set.Names)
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
	l.points = distance.Points{Data: set.Flatten(), N: l.n, Dim: len(set.Columns)}
	l.columns = set.Header.Labels(set.Columns)
	if l.options.Scale {
		l.original.scaleDense = standard.Scale(l.points.Data, l.points.Dim).Apply
	}
	return l.finishPoints(l.points.Dim)
}
