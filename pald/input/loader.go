package input

import (
	"context"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/namelist"
	"github.com/fastpald/fastpald/pald"
)

// loader fills in a Data.
type loader struct {
	*Data
	beside
	ctx        context.Context
	memory     *memory.Budget
	path       string // if the data is a file on disk
	only       *namelist.Only
	sheetUsed  bool
	inMapping  bool     // the array being read lies in the mapped file
	caption    string   // what the file says of itself, outside its cells
	valueTitle string   // of the column that has the values of pairs
	vector     []string // stands for --columns once vectors in single cells have been spread
	details    []string // of the summary
	ignored    []string
}

func (l *loader) finish() error {
	if l.options.Sheet != "" && !l.sheetUsed {
		return fault.New(pald.ErrOption, "--sheet does not apply to a file that is no workbook or archive").Try("drop it")
	}
	switch {
	case l.reference == nil && l.n < 2:
		return fault.New(pald.ErrTooFewPoints, "there is only %s", fault.Count(l.n, "point")).Try("at least 2 are needed")
	case l.n == 0:
		return fault.New(pald.ErrTooFewPoints, "there is no new point").Try("give at least one whose values are all there")
	case l.reference != nil:
		if err := l.fitToReference(); err != nil {
			return err
		}
	}
	if err := l.readGroups(); err != nil {
		return err
	}
	namelist.NoteAlike(l.groups, &l.notes)
	parts := append([]string{fault.Count(l.n, "point")}, l.details...)
	if len(l.ignored) > 0 {
		parts = append(parts, "ignored: "+fault.List(l.ignored, len(l.ignored)))
	}
	l.summary = strings.Join(parts, ", ")
	return nil
}
