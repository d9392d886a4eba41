// Package label handles the names of points: their numbers, and their duplicates.
package label

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
)

// Of returns the name of point i. Without names, points are numbered from 1.
func Of(names []string, i int) string {
	if names == nil {
		return strconv.Itoa(i + 1)
	}
	return names[i]
}

// Pick returns the names of some points. Numbered points keep their old numbers.
func Pick(names []string, points []int) []string {
	picked := make([]string, len(points))
	for k, i := range points {
		picked[k] = Of(names, i)
	}
	return picked
}

// Check refuses names that are empty or occur twice. lines, which may be nil, has the line of each.
func Check(names []string, lines []int) *fault.Error {
	const advice = "give each point its own name, or pass --name-column none to number the points"
	place := func(i int) (string, int) {
		if lines == nil {
			return "points", i + 1
		}
		return "lines", lines[i]
	}
	first := make(map[string]int, len(names))
	var repeated, items []string
	for i, name := range names {
		unit, here := place(i)
		if name == "" && lines == nil {
			return fault.New(fault.ErrMissing, "point %d has no name", here).Try(advice)
		} else if name == "" {
			return fault.New(fault.ErrMissing, "the row has no name").At(here, 0).Try(advice)
		}
		switch there, seen := first[name]; {
		case !seen:
			first[name] = here
		case there > 0:
			first[name] = 0 // listed
			repeated = append(repeated, name)
			items = append(items, fmt.Sprintf("%s (%s %d and %d)", fault.Quote(name), unit, there, here))
		}
	}
	if repeated == nil {
		return nil
	}
	return fault.New(fault.ErrDuplicate, "duplicate names: %s", fault.List(items, len(items))).About(repeated...).Try(advice)
}

// Distinct counts the different names.
func Distinct(names []string) int { return len(Index(names)) }

// Index maps each name to its last position.
func Index(names []string) map[string]int {
	index := make(map[string]int, len(names))
	for i, name := range names {
		index[name] = i
	}
	return index
}

// AreRowNumbers reports whether the names count up by one from 0 or 1, perhaps with a colon after each, as Clustal writes them.
func AreRowNumbers(names []string) bool {
	start := 1
	if len(names) > 0 && names[0] == "0" {
		start = 0
	}
	for i, name := range names {
		if strings.TrimSuffix(name, ":") != strconv.Itoa(start+i) {
			return false
		}
	}
	return len(names) > 0
}
