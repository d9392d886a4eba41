package evidence

import (
	"regexp"
	"slices"
	"sync"

	"github.com/fastpald/fastpald/internal/read/table"
)

// Table is a table that has been read as points, one in each row.
type Table struct {
	Rows, Cols int
	Titles     []string // of the coordinates, or nil
	Corner     string   // the title of the first column
	Names      []string // or nil
	Counts     bool     // it is in a format that is mostly used for genes by cells
}

// NoteOrientation says so if the points may be the columns.
func NoteOrientation(t Table, c Case) {
	_, _ = rowsOrColumns.weigh(t, c, "$rows", numberOf(t.Rows-1), "$corner", t.Corner) // it has only hints
}

var rowsOrColumns = question[Table]{
	ways: []way{{AsIs, ""}, {Other, "--transpose if the points are the columns"}},
	signs: []sign[Table]{
		{Other, hint, func(t Table) bool { return t.Counts }, "each row was read as a point, but in the files of 10x Genomics the rows are genes"},
		{Other, hint, func(t Table) bool { return t.Cols > 2 && table.IsFeatureHeading(t.Corner) }, "each row was read as a point, but under $corner the rows are mostly what was measured"},
		{Other, hint, func(t Table) bool { return t.Cols > 2 && mostMatch(featureName(), t.Names) }, "each row was read as a point, but the rows are named like genes or taxa"},
		{Other, hint, func(t Table) bool { return t.Cols > 2 && mostMatch(sampleName(), t.Titles) }, "each row was read as a point, but the columns are named like samples"},
		{Other, hint, func(t Table) bool { return t.Rows <= 4 && t.Cols >= 4*t.Rows }, "each row was read as a point, which makes only $rows"},
	},
}

var (
	featureName = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?:(?i:z?otu|asv|gene|taxon|feature|probe|denovo)[-_. ]?\d+$|ENS[A-Z]*[GT]\d{6}|[kdpgs]__|[0-9a-f]{32}$|[ACGT]{60}|\d+_(?:[a-z]_)?at$)`)
	})
	sampleName = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?:(?i:sample|patient|subject|cell|donor)[-_. ]?\w{1,3}$|(?:GSM|[SED]RR|SAMN)\d{4}|TCGA[-.]|[ACGT]{14,}(?:[-.]\d)?$)|\.bam$|(?i:(?:^|[-_. ])(?:ctr?l|control|trt|(?:un)?treated|wt|ko|rep|tumou?r|normal)[-_. ]?\d+$)`)
	})
)

func mostMatch(pattern *regexp.Regexp, names []string) bool {
	names = names[:min(len(names), sampled)]
	return 2*len(slices.DeleteFunc(slices.Clone(names), pattern.MatchString)) < len(names)
}

// Degrees returns which of the titles are those of a latitude and a longitude. Either is -1 unless there is just one.
func Degrees(titles []string) (latitude, longitude int) {
	only := func(full string, short ...string) int {
		has := func(title string) bool { return mentions(title, full) || hasWord(title, short...) }
		at := slices.IndexFunc(titles, has)
		if at >= 0 && slices.ContainsFunc(titles[at+1:], has) {
			return -1
		}
		return at
	}
	latitude, longitude = only("latitud", "lat", "intptlat"), only("longitud", "lon", "long", "lng", "intptlong", "intptlon") // the last are the US Census's
	if latitude == longitude {
		return -1, -1
	}
	return latitude, longitude
}

// SaysEast reports whether a title, although it is none of a longitude, is that of the first number of a place in maps' formats.
func SaysEast(title string) bool {
	return slices.Contains([]string{"x", "geometry1", "geom1", "wkt1"}, table.Fold(title))
}

// NoteDegrees says so if places on the Earth are measured as if it were flat.
func NoteDegrees(titles []string, c Case) {
	_, _ = flatOrRound.weigh(titles, c) // it has only hints
}

var flatOrRound = question[[]string]{
	ways: []way{{AsIs, ""}, {Other, "--metric haversine for distances on the Earth"}},
	signs: []sign[[]string]{
		{Other, hint, func(titles []string) bool { north, east := Degrees(titles); return north >= 0 && east >= 0 }, "latitude and longitude were measured as if the Earth were flat"},
	},
}
