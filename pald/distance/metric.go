package distance

import (
	"fmt"
	"strings"

	"github.com/fastpald/fastpald/pald"
)

// Metric is a way to measure the distance between two points a and b. The zero value is
// [Euclidean]. Metrics can be compared with ==.
type Metric struct {
	kind    kind
	between *func(a, b []float64) float64
}

type kind int

const (
	euclidean kind = iota
	manhattan
	chebyshev
	cosine
	correlation
	hamming
	jaccard
	brayCurtis
	haversine
	custom
)

var names = [...]string{"euclidean", "manhattan", "chebyshev", "cosine", "correlation", "hamming", "jaccard", "braycurtis", "haversine", "func"}

// The named metrics, as SciPy defines them.
var (
	// Euclidean is sqrt(sum (a-b)^2).
	Euclidean = Metric{kind: euclidean}
	// Manhattan is sum |a-b|.
	Manhattan = Metric{kind: manhattan}
	// Chebyshev is max |a-b|.
	Chebyshev = Metric{kind: chebyshev}
	// Cosine is 1 - a.b / (|a| |b|). No point may be all zeros.
	Cosine = Metric{kind: cosine}
	// Correlation is 1 minus Pearson's correlation of a and b. No point may be constant.
	Correlation = Metric{kind: correlation}
	// Hamming is the share of the coordinates that differ.
	Hamming = Metric{kind: hamming}
	// Jaccard is, of the coordinates that are non-zero in a or b, the share that are so in only one.
	// It is 0 between two points that are all zeros.
	Jaccard = Metric{kind: jaccard}
	// BrayCurtis is sum |a-b| / sum |a+b|. It is 0 between two points that are all zeros.
	BrayCurtis = Metric{kind: brayCurtis}
)

// Haversine is the great-circle distance in kilometres, on a sphere of radius 6371.0088, between places
// of two coordinates in degrees: the latitude, from -90 to 90, and then the longitude, from -360 to 360.
var Haversine = Metric{kind: haversine}

// Func makes a metric of any function. It is called from many goroutines at once, for distinct
// points only and with the earlier one as a, and must not modify its arguments. Coordinates are
// passed unchecked, so NaN may stand for a missing value. Results must be at least 0, may be
// +Inf, and are rounded like any others. A panic in the function reaches the caller of [Compute].
func Func(between func(a, b []float64) float64) Metric {
	return Metric{kind: custom, between: &between}
}

// Metrics lists the named metrics that take any number of coordinates, which is all but [Haversine].
func Metrics() []Metric {
	all := make([]Metric, haversine)
	for k := range all {
		all[k].kind = kind(k)
	}
	return all
}

// ParseMetric returns the metric that [Metric.String] calls name. It ignores case and hyphens,
// and knows SciPy's "cityblock" and R's "maximum" too.
func ParseMetric(name string) (Metric, error) {
	plain := strings.ReplaceAll(strings.ToLower(name), "-", "")
	switch plain {
	case "cityblock":
		return Metric{kind: manhattan}, nil
	case "maximum":
		return Metric{kind: chebyshev}, nil
	}
	for _, m := range append(Metrics(), Haversine) {
		if m.String() == plain {
			return m, nil
		}
	}
	return Metric{}, fmt.Errorf("distance: %w: no metric is called %q; choose from %s", pald.ErrOption, name, strings.Join(names[:custom], ", "))
}

// String returns the name in lower case, or "func" for a [Func].
func (m Metric) String() string { return names[m.kind] }
