package evidence

import (
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/read/fault"
)

// Values is a square of numbers between points, before any mend.
type Values struct {
	N  int
	At func(i, j int) float64 // NaN where the file has none, on the diagonal too
	// Adjacent, if not nil, reports whether all of them are 0s and 1s that cannot be distances.
	Adjacent func() bool
	Title    string // of their column, in a list of pairs
	Caption  string // what else the file says of itself
	Told     bool   // a flag says that they are distances
	Kind     string // the word for that after --kind

	likeness, zeros float64
	adjacent        bool
}

// NoteLengths says so if the title of a graph's lengths suggests that longer means closer.
func NoteLengths(title string, c Case) {
	_, _ = lengthsOrNot.weigh(title, c, "$title", fault.Quote(title)) // it has only hints
}

var lengthsOrNot = question[string]{
	ways:  []way{{AsIs, ""}, {Similarities, "--kind pairs --similarity --missing inf if larger means closer"}},
	signs: []sign[string]{{Similarities, hint, saysSimilarity, "the values are titled $title, and were read as lengths"}},
}

// WhatValues refuses or notes values that may be similarities, or the edges of a graph, rather than distances.
// A diagonal that is not 0 is a fault whatever they are, and is left to the check of the matrix.
func WhatValues(v Values, c Case) error {
	v.adjacent = v.Adjacent != nil && c.Closed&Graph == 0 && v.Adjacent()
	if v.At(0, 0) > 0 && v.At(v.N-1, v.N-1) > 0 && !v.Told && !v.adjacent {
		return nil
	}
	v.likeness, v.zeros = likeness(v.N, v.pair), v.strayZeros()
	_, err := distancesOrNot.weigh(v, c, "$title", fault.Quote(v.Title), "$kind", v.Kind)
	return err
}

var distancesOrNot = question[Values]{
	ways: []way{
		{Matrix, "--kind $kind if they are distances"}, {Similarities, "--similarity if larger means closer"},
		{Graph, "--kind graph if 0 means no edge (and --weight-column 3 if the values are lengths)"},
	},
	signs: []sign[Values]{
		{Matrix, likely, func(v Values) bool {
			return v.Told || v.likeness < -clearLikeness && v.zeros < someZeros && !v.adjacent
		}, ""},
		{Similarities, doubt, func(v Values) bool { return saysSimilarity(v.Title) }, "the values are titled $title, as similarities are"},
		{Similarities, doubt, func(v Values) bool { return v.likeness > clearLikeness && !v.hasDiagonal() && v.zeros < someZeros }, actLikeSimilarities},
		{Similarities, hint, func(v Values) bool { return v.likeness > clearLikeness && v.zeros < someZeros }, actLikeSimilarities},
		{Similarities, hint, func(v Values) bool { return v.likeness > faintLikeness && !v.hasDiagonal() }, actLikeSimilarities},
		{Similarities, hint, func(v Values) bool { return maySaySimilarity(v.Title) && !v.hasDiagonal() }, "the values are titled $title, and were read as distances"},
		{Similarities, hint, func(v Values) bool { return saysSimilarity(v.Caption) && !v.hasDiagonal() }, "the file's name or title speaks of similarities, but its values were read as distances"},
		{Similarities, hint, Values.arePercentages, "the values lie between 70 and 100, as percent identities do, and were read as distances"},
		{Graph, doubt, func(v Values) bool { return v.adjacent }, "the matrix holds only 0 and 1, so it may be the edges of a graph rather than distances"},
		{Graph, doubt, func(v Values) bool { return v.zeros >= manyZeros }, "many pairs have a 0, although their other values differ, so the matrix may be the edges of a graph"},
		{Graph, hint, func(v Values) bool { return v.zeros >= someZeros }, "some pairs are 0 apart, although their other distances differ"},
	},
}

const actLikeSimilarities = "points with a large value between them have alike values to the others, as with similarities"

const (
	// sampled is how many points the signs look at. Each costs a page fault in a mapped file.
	sampled = 40
	// Random values pass the second in about 2 files of 100, and hardly ever the first.
	clearLikeness, faintLikeness = 4.5, 2.3
	// These are shares of all pairs.
	manyZeros, someZeros = 0.4, 0.08
)

func (v Values) hasDiagonal() bool { return v.At(0, 0) == 0 }

// pair returns the value of two points from whichever side of the diagonal has it.
func (v Values) pair(i, j int) float64 {
	a, b := v.At(i, j), v.At(j, i)
	if math.IsNaN(a) || (a == 0 && !math.IsNaN(b)) {
		return b
	}
	return a
}

// corner returns the values between the sampled points, in ascending order.
func corner(n int, pair func(i, j int) float64) (values []float64) {
	for i := range min(n, sampled) {
		for j := range i {
			if v := pair(j, i); !math.IsNaN(v) {
				values = append(values, v)
			}
		}
	}
	slices.Sort(values)
	return values
}

func (v Values) arePercentages() bool {
	if v.hasDiagonal() || v.likeness < -1 {
		return false
	}
	values := corner(v.N, v.pair)
	return len(values) > 2 && values[0] >= 70 && values[len(values)-1] <= 100
}

// likeness is positive for similarities and negative for distances, and about standard normal for random values.
// It is the weaker of what the values and their ranks show, since outliers mislead the one and remote points the other.
func likeness(n int, pair func(i, j int) float64) float64 {
	n = min(n, sampled)
	values := corner(n, pair)
	ranked := triples(n, func(i, j int) float64 {
		v := pair(i, j)
		if math.IsNaN(v) {
			return v
		}
		first, _ := slices.BinarySearch(values, v)
		past, _ := slices.BinarySearch(values, math.Nextafter(v, math.Inf(1)))
		return float64(first + past)
	})
	given := triples(n, pair)
	return max(0, min(ranked, given)) + min(0, max(ranked, given))
}

// triples lets b be each value less the effects of its two points. Two points that are close to a third are close to each other,
// so the sum of b[i,j] b[j,k] b[k,i] has the sign of b for a close pair. It is returned in units of its standard error.
func triples(n int, pair func(i, j int) float64) float64 {
	var b [sampled][sampled]float64
	largest := 0.0
	for i := range n {
		b[i][i] = math.NaN()
		for j := range i {
			v := pair(j, i)
			if math.Abs(v) <= math.MaxFloat64 {
				largest = max(largest, math.Abs(v))
			} else {
				v = math.NaN()
			}
			b[i][j], b[j][i] = v, v
		}
	}
	centre(&b, n)
	sum, squares, unit := 0.0, 0.0, 1/largest
	for i := range n {
		for j := range i {
			for k := range j {
				if product := b[i][j] * unit * b[j][k] * unit * b[k][i] * unit; !math.IsNaN(product) {
					sum, squares = sum+product, squares+product*product
				}
			}
		}
	}
	if squares < 1e-24 { // rounding is all that is left
		return 0
	}
	return sum / math.Sqrt(squares)
}

// centre takes a number for each point off its row and its column, until each row's values have the mean 0.
func centre(b *[sampled][sampled]float64, n int) {
	const sweeps = 12
	for range sweeps {
		for i := range n {
			sum, count := 0.0, 0.0
			for _, v := range b[i][:n] {
				if !math.IsNaN(v) {
					sum, count = sum+v, count+1
				}
			}
			for j := range n {
				b[i][j] -= sum / max(count, 1)
				b[j][i] = b[i][j]
			}
		}
	}
}

// strayZeros returns the share of pairs that have a 0 although they are no duplicates: one has a 0 to a third point, to which the other has a typical value.
func (v Values) strayZeros() float64 {
	const reach = 4096 // of the third points
	n, thirds := min(v.N, sampled), min(v.N, reach)
	if values := corner(n, v.pair); !slices.Contains(values, 0) {
		return 0
	}
	var positive []float64
	for k := range n * thirds {
		if value := v.At(k/thirds, k%thirds); value > 0 && k/thirds != k%thirds && len(positive) < reach {
			positive = append(positive, value)
		}
	}
	if positive == nil {
		return 0
	}
	slices.Sort(positive)
	typical, stray := positive[len(positive)/4], 0
	for i := range n {
		for j := range i {
			for k := 0; k < thirds && v.pair(i, j) == 0; k++ {
				if a, b := v.pair(i, k), v.pair(j, k); k != i && k != j && min(a, b) == 0 && max(a, b) >= typical {
					stray++
					break
				}
			}
		}
	}
	return float64(stray) / float64(n*(n-1)/2)
}
