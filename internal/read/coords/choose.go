package coords

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/read/evidence"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/number"
	"github.com/fastpald/fastpald/internal/read/table"
)

// Choice is what the user has said about the columns.
type Choice struct {
	Columns     []string
	NameColumn  int       // -1 detects
	GroupFlag   string    // that names GroupColumn
	GroupColumn int       // of the user's labels, from 1; 0 is none
	Flat        []float64 // for Set.Flat
	Unnamed     bool      // number the points, whatever names there are
}

// FromGrid sorts the columns of a table into names, coordinates and the rest.
func FromGrid(g *table.Grid, c Choice, notes *fault.Notes) (*Set, error) {
	s, err := sortColumns(g, c, notes)
	if err != nil {
		return nil, err
	}
	return s, s.checkNames(notes)
}

func sortColumns(g *table.Grid, c Choice, notes *fault.Notes) (*Set, error) {
	width, err := checkWidths(g)
	if err != nil {
		return nil, err
	}
	take, leave, err := g.Header.Select(c.Columns, width)
	if err != nil {
		return nil, err
	}
	s := &Set{Rows: g.Rows, Flat: c.Flat, Lines: g.Lines, Header: g.Header}
	var ids []int
	for j := range width {
		switch {
		case j == c.NameColumn || j == c.GroupColumn-1 || g.IsText(j) || g.Numbers(j) == 0 || slices.Contains(take, j):
		case evidence.IsCoordinate(g, j, width, notesUnless(len(take) > 0 || slices.Contains(leave, j), notes)):
			s.Columns = append(s.Columns, j)
		default:
			ids = append(ids, j)
		}
	}
	if len(take) > 0 {
		s.Columns = take
	}
	numbered := slices.Contains(ids, 0)
	names := c.NameColumn
	if names < 0 && !c.Unnamed {
		names = findNames(g, width, ids, take)
	}
	s.Columns = slices.DeleteFunc(s.Columns, func(j int) bool { return slices.Contains(leave, j) })
	groups := c.GroupColumn - 1
	if groups >= 0 {
		if err := s.TakeGroups(c.GroupFlag, groups, g.Columns[groups].Words); err != nil {
			return nil, err
		}
	}
	if err := s.checkColumns(g); err != nil {
		return nil, err
	}
	s.account(g, width, names, groups, numbered)
	if len(take) == 0 {
		s.noteClasses(notes)
		noteMixed(g, width, names, groups, notes)
	}
	return s, nil
}

// checkWidths returns the number of columns. Rows may differ only in empty cells at their ends.
func checkWidths(g *table.Grid) (int, error) {
	lengths := make([]int, len(g.Rows))
	for i, row := range g.Rows {
		lengths[i] = len(row)
	}
	slices.Sort(lengths)
	usual := lengths[len(lengths)/2]
	if len(g.Header) > 0 && slices.Contains(lengths, len(g.Header)) {
		usual = len(g.Header)
	}
	for i, row := range g.Rows {
		if slices.ContainsFunc(row[min(usual, len(row)):], func(v float64) bool { return !math.IsNaN(v) }) {
			return 0, g.Ragged(i, usual)
		}
	}
	for _, c := range g.Columns[usual:] {
		if c.Texts > 0 {
			return 0, g.Ragged(c.FirstRow, usual)
		}
	}
	width := usual
	for width > max(1, lengths[0]) && g.Columns[width-1].Texts == 0 && g.Numbers(width-1) == 0 {
		width--
	}
	if i := slices.IndexFunc(g.Rows, func(row []float64) bool { return len(row) < width }); i >= 0 {
		return 0, g.Ragged(i, usual)
	}
	return width, nil
}

// notesUnless keeps a doubt that the user has settled out of the notes.
func notesUnless(settled bool, notes *fault.Notes) *fault.Notes {
	if settled {
		return new(fault.Notes)
	}
	return notes
}

// findNames returns the column of names, or -1. A first column that is nearly unique is meant
// as names, so its duplicates are a fault. One with few values is a class.
func findNames(g *table.Grid, width int, ids, take []int) int {
	unique := func(j int) bool { return g.Columns[j].Words != nil && label.Check(g.Columns[j].Words, nil) == nil }
	if table.Fold(g.Header.Cell(0)+g.Header.Cell(1)) == "fidiid" && unique(1) {
		return 1 // PLINK's family and individual
	}
	first := g.Columns[0].Words
	if first != nil && ((slices.Contains(ids, 0) && !countsRows(g)) || g.IsText(0)) && 4*label.Distinct(first) > 3*len(first) && !evidence.HasUnits(first) {
		return 0
	}
	for j := 1; j < width; j++ {
		if g.IsText(j) && !slices.Contains(take, j) && unique(j) && !evidence.HasUnits(g.Columns[j].Words) {
			return j
		}
	}
	for _, j := range ids {
		if unique(j) && number.Whole(g.Columns[j].Words[0]) {
			return j
		}
	}
	return -1
}

func countsRows(g *table.Grid) bool {
	return g.CountsUp(0) || label.AreRowNumbers(g.Columns[0].Words)
}

func (s *Set) checkColumns(g *table.Grid) error {
	if len(s.Columns) == 0 && len(s.Rows) == 1 {
		return fault.New(fault.ErrFormat, "there is only one row, which looks like a header").Try("check the step that wrote the file")
	}
	if j := slices.IndexFunc(g.Columns, func(c table.Column) bool { return len(s.Columns) == 0 && evidence.HasUnits(c.Words) }); j >= 0 {
		return g.NotNumber(j).Try("move the unit to the header")
	}
	if len(s.Columns) == 0 {
		return fault.New(fault.ErrFormat, "no column holds coordinates").
			Try("check the --delimiter and the --decimal mark, or pass --kind graph if the rows are edges")
	}
	for _, j := range s.Columns {
		if g.Columns[j].Texts > 0 {
			err := g.NotNumber(j)
			return err.Try("%s; or leave %s out with --columns, or take names from it with --name-column", err.Advice, g.Header.Label(j))
		}
	}
	return nil
}

// account records what became of the columns that are not coordinates.
func (s *Set) account(g *table.Grid, width, names, groups int, numbered bool) {
	if names >= 0 {
		s.Names = g.Columns[names].Words
		s.NamesFrom = g.Header.Label(names)
	}
	used := make([]bool, width)
	for _, j := range s.Columns {
		used[j] = true
	}
	for j := range width {
		switch {
		case used[j] || j == names || j == groups:
		case j == 0 && numbered && g.Header.Cell(0) == "":
			s.Ignored = append(s.Ignored, "column 1 (row numbers)")
		case g.Header.Cell(j) != "" || g.Columns[j].Texts > 0 || g.Numbers(j) > 0:
			s.Ignored = append(s.Ignored, g.Header.Label(j))
		}
	}
}

func (s *Set) checkNames(notes *fault.Notes) error {
	if s.Names == nil {
		return nil
	}
	if err := label.Check(s.Names, s.Lines); err != nil {
		return err
	}
	table.NoteTotal(s.Names[len(s.Names)-1], "a point", notes)
	return nil
}

// noteClasses warns of coordinates that may be class labels. Only the user can tell.
func (s *Set) noteClasses(notes *fault.Notes) {
	var suspects []int
	for _, j := range s.Columns {
		if fewWholeValues(s.Rows, j) {
			suspects = append(suspects, j)
		}
	}
	if len(suspects) > 2 || len(suspects) == len(s.Columns) {
		return
	}
	for _, j := range suspects {
		notes.Add("%s has only a few whole values, like a class label, and is used as a coordinate; to leave it out, pass --columns=-%d", s.Header.Label(j), j+1)
	}
}

func fewWholeValues(rows [][]float64, j int) bool {
	seen := map[float64]bool{}
	for _, row := range rows {
		if v := row[j]; !math.IsNaN(v) {
			seen[v] = true
			if v != math.Trunc(v) || len(seen) > min(50, len(rows)/4) {
				return false
			}
		}
	}
	return len(seen) > 1
}

// noteMixed warns of a column that was ignored as text although it has numbers.
func noteMixed(g *table.Grid, width, names, groups int, notes *fault.Notes) {
	for j := range width {
		switch {
		case j == names || j == groups || !g.IsText(j):
		case evidence.HasUnits(g.Columns[j].Words):
			notes.Add("%s was ignored, since its numbers have a unit, as in %s; to use them, move the unit to the header", g.Header.Label(j), fault.Quote(g.Columns[j].FirstText))
		case g.Numbers(j) > 0:
			notes.Add("%s has some numbers, but was ignored for text such as %s", g.Header.Label(j), fault.Quote(g.Columns[j].FirstText))
		}
	}
}
