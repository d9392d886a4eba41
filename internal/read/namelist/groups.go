package namelist

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/table"
)

// Groups finds the user's label for each of n points in the lines of a side file: after the point's name or, if
// ordered says that the points are all the rows of their file, alone on a line for each. A point may have none, which is "".
func Groups(lines, names []string, n int, ordered bool, notes *fault.Notes) ([]string, error) {
	points := make(map[string]int, n)
	for i := range n {
		points[label.Of(names, i)] = i
	}
	if data := slices.DeleteFunc(slices.Clone(lines), func(l string) bool { return strings.HasPrefix(l, "#") }); len(lines) != n {
		lines = data
	}
	for _, delimiter := range []byte("\t,; ") {
		if rows := keyed(lines, delimiter, points); rows != nil {
			return byName(rows, points, names, notes)
		}
	}
	const advice = "give each line a point's name, a comma and its label"
	if len(lines) == n+1 && ordered && !slices.Contains(lines[1:], lines[0]) {
		notes.Add("the first line of the labels, %s, was taken for a heading", fault.Quote(lines[0]))
		lines = lines[1:]
	}
	switch {
	case !ordered:
		return nil, fault.New(fault.ErrFormat, "the lines do not start with names of points, and the points are not simply the rows of their file").Try(advice)
	case len(lines) != n:
		return nil, fault.New(fault.ErrFormat, "it has %s for %d points, and its lines do not start with their names", fault.Count(len(lines), "label"), n).Try("list one a line, in the order of the rows; or " + advice)
	}
	groups := make([]string, n)
	for i, line := range lines {
		groups[i] = Group(split(line, '\n')[0])
	}
	if label.Distinct(groups) == n && n > 2 && !slices.ContainsFunc(groups, func(g string) bool { return !strings.ContainsAny(g, "\t,; ") }) {
		return nil, fault.New(fault.ErrAmbiguous, "the lines seem to have several cells, but do not start with names of points, such as %s", fault.Quote(label.Of(names, 0))).Try(advice)
	}
	return groups, nil
}

// Group returns a cell as a label, or "" if it marks a missing value.
func Group(cell string) string {
	if slices.Contains([]string{"NA", "NaN", "nan", "N/A", "#N/A", "NULL"}, cell) {
		return ""
	}
	return norm.NFC.String(table.OneLine(cell))
}

// NoteAlike warns of labels that may be one, spelled in two ways. Only the user can tell.
func NoteAlike(groups []string, notes *fault.Notes) {
	first := map[string]string{}
	var alike []string
	for _, group := range slices.Compact(slices.Sorted(slices.Values(groups))) {
		folded := strings.TrimRight(strings.ToLower(norm.NFKC.String(group)), ". ")
		if other, seen := first[folded]; seen {
			alike = append(alike, fault.Quote(other)+" and "+fault.Quote(group))
		}
		first[folded] = group
	}
	if alike != nil {
		notes.Add("these labels look alike, but were kept apart: %s", fault.List(alike, len(alike)))
	}
}

// keyed splits the lines if most of them, or one for most points, are a point's name and more.
func keyed(lines []string, delimiter byte, points map[string]int) (rows [][]string) {
	known := map[string]bool{}
	for _, line := range lines {
		cells := split(line, delimiter)
		if len(cells) == 0 {
			continue
		}
		if _, ok := points[cells[0]]; ok && len(cells) > 1 {
			known[cells[0]] = true
		}
		if delimiter == ' ' {
			cells = []string{cells[0], strings.Join(cells[1:], " ")}
		}
		rows = append(rows, append(cells, ""))
	}
	if 2*len(known) < min(len(lines), len(points)) || len(known) == 0 {
		return nil
	}
	return rows
}

func byName(rows [][]string, points map[string]int, names []string, notes *fault.Notes) ([]string, error) {
	groups, given := make([]string, len(points)), make([]bool, len(points))
	var unknown, missing []string
	for k, cells := range rows {
		i, ok := points[cells[0]]
		switch group := Group(cells[1]); {
		case !ok && k > 0: // the first may be a heading
			unknown = append(unknown, fault.Quote(cells[0]))
		case ok && given[i] && groups[i] != group:
			return nil, fault.New(fault.ErrAmbiguous, "%s has two labels, %s and %s", fault.Quote(cells[0]), fault.Quote(groups[i]), fault.Quote(group)).Try("keep one")
		case ok:
			groups[i], given[i] = group, true
		}
	}
	for i, has := range given {
		if !has {
			missing = append(missing, fault.Quote(label.Of(names, i)))
		}
	}
	if last := rows[len(rows)-1]; len(last) > 3 && last[2] != "" {
		notes.Add("the labels were taken from the second of several columns")
	}
	if unknown != nil {
		notes.Add("labels were given for names that no point has: %s", fault.List(unknown, len(unknown)))
	}
	if missing != nil {
		notes.Add("no label was given for %s", fault.List(missing, len(missing)))
	}
	return groups, nil
}
