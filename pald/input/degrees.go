package input

import (
	"slices"

	"github.com/fastpald/fastpald/internal/read/coords"
	"github.com/fastpald/fastpald/internal/read/evidence"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
)

// chooseDegrees leaves the latitude and then the longitude as the columns, if the metric is haversine.
func (l *loader) chooseDegrees(set *coords.Set) error {
	titles := set.Titles()
	if l.options.Metric != distance.Haversine {
		if l.options.Metric == distance.Euclidean && !l.options.Scale && l.options.PCA == 0 {
			evidence.NoteDegrees(titles, l.weighing())
		}
		return nil
	}
	north, east := evidence.Degrees(titles)
	if len(set.Columns) == 2 && north < 0 && east < 0 {
		east = slices.IndexFunc(titles, evidence.SaysEast)
	}
	switch {
	case len(set.Columns) == 2 && north < 0 && east < 0:
		north, east = 0, 1
		if !l.options.choosesColumns() {
			l.notes.Add("%s was taken for the latitude, and %s for the longitude; pass --columns %d,%d if it is the other way round",
				set.Header.Label(set.Columns[0]), set.Header.Label(set.Columns[1]), set.Columns[1]+1, set.Columns[0]+1)
		}
	case len(set.Columns) == 2 && north < 0:
		north = 1 - east
	case len(set.Columns) == 2:
		east = 1 - north
	case north < 0 || east < 0:
		return fault.New(pald.ErrOption, "--metric haversine takes a latitude and a longitude, but the points have %s", fault.Count(len(set.Columns), "column")).
			Try("name the two, in that order, with --columns")
	}
	for k, j := range set.Columns {
		if k != north && k != east {
			l.ignored = append(l.ignored, set.Header.Label(j))
		}
	}
	set.Columns = []int{set.Columns[north], set.Columns[east]}
	return nil
}
