package coords

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/table"
)

// Layout is the columns that a table of new points must have: a reference's coordinates, or one for each of its points.
type Layout struct {
	Count int
	// Names is nil if they have none.
	Names []string
	// Places is where they were among the Width columns of the reference's file, or nil if they were all of them.
	Places []int
	Width  int
	// Others are the headings that may be there too, and NamesFrom is that of the names. Lenient allows any.
	Others    table.Header
	NamesFrom string
	Lenient   bool
	// OfPoints says that the columns stand for points.
	OfPoints bool
}

// Layout returns that of a set that has rows.
func (s *Set) Layout() Layout {
	l := Layout{Count: len(s.Columns), Places: s.Columns, Width: len(s.Rows[0]), Others: s.Header, NamesFrom: s.NamesFrom}
	l.Names = s.Titles()
	for k, title := range l.Names {
		l.Names[k] = table.OneLine(title)
	}
	if label.Check(l.Names, nil) != nil {
		l.Names = nil
	}
	return l
}

// Expected returns the names that would mark a row as the header. A few numbers are too easily data.
func (l Layout) Expected() []string {
	if l.Names == nil && l.OfPoints && l.Count > 8 {
		return label.Pick(nil, All(l.Count))
	}
	return l.Names
}

// Match finds a layout's columns in a table: by name if both have names, and else by place.
func Match(g *table.Grid, l Layout, unnamed bool, notes *fault.Notes) (*Set, error) {
	width, err := checkWidths(g)
	if err != nil {
		return nil, err
	}
	if l.OfPoints && l.Names == nil && slices.Contains(g.Header, label.Of(nil, l.Count-1)) {
		l.Names = label.Pick(nil, All(l.Count))
	}
	s := &Set{Rows: g.Rows, Lines: g.Lines, Header: g.Header}
	var names int
	if l.Names != nil && g.Header != nil {
		names, err = s.matchByName(g, width, l, notes)
	} else {
		names, err = s.matchByPlace(g, width, l, notes)
	}
	if err != nil {
		return nil, err
	}
	for _, j := range s.Columns {
		if g.Columns[j].Texts > 0 {
			return nil, g.NotNumber(j)
		}
	}
	if unnamed {
		names = -1
	}
	s.account(g, width, names, -1, false)
	if names >= 0 && s.Names == nil { // they are numbers
		for _, row := range g.Rows {
			s.Names = append(s.Names, strconv.FormatFloat(row[names], 'f', -1, 64))
		}
	}
	return s, s.checkNames(notes)
}

// matchByName returns the column of the rows' names, or -1.
func (s *Set) matchByName(g *table.Grid, width int, l Layout, notes *fault.Notes) (names int, _ error) {
	exact, folded, taken := map[string][]int{}, map[string][]int{}, make([]bool, width)
	wanted := label.Index(l.Names)
	for j := range width {
		heading := table.OneLine(g.Header.Cell(j))
		if _, ok := wanted[heading]; ok {
			exact[heading] = append(exact[heading], j)
		} else if fold := table.Fold(heading); fold != "" {
			folded[fold] = append(folded[fold], j)
		}
	}
	var missing, alike []string
	for _, name := range l.Names {
		found := exact[name]
		if near := folded[table.Fold(name)]; found == nil && len(near) == 1 && !taken[near[0]] {
			found, alike = near, append(alike, fault.Quote(g.Header[near[0]])+" for "+fault.Quote(name))
		}
		switch len(found) {
		case 0:
			missing = append(missing, name)
		case 1:
			s.Columns, taken[found[0]] = append(s.Columns, found[0]), true
		default:
			return 0, fault.New(fault.ErrDuplicate, "columns %d and %d are both named %s", found[0]+1, found[1]+1, fault.Quote(name)).Try("keep one")
		}
	}
	if alike != nil {
		notes.Add("columns were matched without their case and punctuation: %s", fault.List(alike, len(alike)))
	}
	isOther := func(heading string) bool {
		return slices.ContainsFunc(l.Others, func(other string) bool { return table.Fold(other) == table.Fold(heading) })
	}
	first := g.Header.Cell(0)
	names = slices.Index(g.Header[:min(width, len(g.Header))], cmp.Or(l.NamesFrom, "\n"))
	if near := folded[table.Fold(l.NamesFrom)]; names < 0 && len(near) == 1 && !taken[near[0]] {
		names = near[0]
	}
	if names < 0 && !taken[0] && (first == "" || !isOther(first) && (g.IsText(0) || table.IsIDHeading(first) || l.OfPoints && missing == nil && !l.Lenient)) {
		names = 0
	}
	var unknown []string
	for j := range width {
		empty := g.Header.Cell(j) == "" && g.Columns[j].Texts == 0 && g.Numbers(j) == 0
		if !taken[j] && j != names && !empty && !l.Lenient && !isOther(g.Header.Cell(j)) {
			unknown = append(unknown, g.Header.Label(j))
		}
	}
	return names, l.mismatch(g, missing, unknown)
}

func (l Layout) mismatch(g *table.Grid, missing, unknown []string) error {
	if missing == nil && unknown == nil {
		return nil
	}
	list := func(names []string) string {
		quoted := make([]string, min(len(names), fault.Shown))
		for i := range quoted {
			quoted[i] = fault.Quote(names[i])
		}
		return fault.List(quoted, len(names))
	}
	noun, advice, cause := "column", "give it the reference's columns and no others, or choose some of them with --columns", fault.ErrFormat
	if l.OfPoints {
		noun, advice = "point", "give it a row for each new point, and a column of distances for each of the reference's points and no others"
	}
	var faults []string
	if missing != nil {
		faults, cause = append(faults, "there is no column for the reference's "+list(missing)), fault.ErrMissing
	}
	if unknown != nil {
		faults = append(faults, "the reference has no "+noun+" "+list(unknown))
	}
	if rows := g.Columns[0].Words; l.OfPoints && len(missing) > 0 && slices.Contains(rows, missing[0]) {
		advice = "its rows seem to be the reference's points, so transpose it"
	}
	return fault.New(cause, "%s", strings.Join(faults, ", and ")).Try("%s", advice)
}

func (s *Set) matchByPlace(g *table.Grid, width int, l Layout, notes *fault.Notes) (names int, _ error) {
	numeric := slices.DeleteFunc(All(width), func(j int) bool { return g.IsText(j) })
	names = slices.IndexFunc(All(width), func(j int) bool { return g.IsText(j) && g.Columns[j].Words != nil })
	if first := g.Header.Cell(0); g.Header != nil && len(numeric) == width && width == l.Count+1 && width != l.Width && (first == "" || table.IsIDHeading(first) || l.OfPoints) {
		names, numeric = 0, numeric[1:]
	}
	switch {
	case width == l.Width && l.Places != nil && !slices.ContainsFunc(l.Places, func(j int) bool { return g.IsText(j) }):
		s.Columns = l.Places
	case len(numeric) == l.Count:
		s.Columns = numeric
	case len(numeric) == l.Width && l.Places != nil:
		for _, j := range l.Places {
			s.Columns = append(s.Columns, numeric[j])
		}
	default:
		return 0, l.Misfit(len(numeric))
	}
	if l.Names != nil {
		notes.Add("the columns have no names, and were taken in the reference's order: %s", fault.List(l.Names, l.Count))
	}
	// A class, unlike a name, recurs.
	if names > 0 && !l.OfPoints && (l.NamesFrom == "" || label.Check(g.Columns[names].Words, nil) != nil) {
		names = -1
	}
	return names, nil
}

// Misfit describes a table that has another number of columns.
func (l Layout) Misfit(columns int) error {
	if l.OfPoints {
		return fault.New(fault.ErrFormat, "there are %s of numbers, and the reference has %d points", fault.Count(columns, "column"), l.Count).
			Try("give each new point a row, with its distance to each of them")
	}
	return fault.New(fault.ErrFormat, "there are %s of numbers, and the reference has %s", fault.Count(columns, "column"), fault.Count(l.Count, "coordinate")).
		Try("give each new point a row, with the reference's columns")
}
