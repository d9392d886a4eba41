package square

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
)

// Differences up to these are put down to rounding.
const (
	relativeSlack = 1e-5 // of the two entries: some tens of roundings in float32
	absoluteSlack = 1e-6 // of a typical entry: what cancellation leaves of a true zero
	// Distances from dot products leave sqrt(epsilon) on the diagonal, which in float32 is large.
	diagonalSlack32 = 2e-3
	lastDigitSlack  = 1e-3 // the most, of the two entries, that a last printed digit may be worth
)

type cell struct{ i, j int }

// tally counts cells and keeps the first few in row-major order.
type tally struct {
	count int
	first []cell
}

func (t *tally) add(i, j int) {
	t.count++
	at := len(t.first)
	for at > 0 && (t.first[at-1].i > i || (t.first[at-1].i == i && t.first[at-1].j > j)) {
		at--
	}
	if at < fault.Shown {
		t.first = slices.Insert(t.first[:min(len(t.first), fault.Shown-1)], at, cell{i, j})
	}
}

type gap struct {
	cell
	size float64
}

// defects is what is wrong off the diagonal.
type defects struct {
	tiny              float64
	bits              int   // of the element type
	missing, oneSided tally // pairs with neither entry, and with one
	negative          tally
	slightlyNegative  int
	slight, gross     int // pairs that differ
	largestSlight     float64
	worst             []gap
}

func bitsOf[T Element]() int {
	if _, narrow := any(T(0)).(float32); narrow {
		return 32
	}
	return 64
}

// typical is the median of the positive entries in a corner of the matrix, or 0.
func typical[T Element](rows [][]T) float64 {
	var sample []float64
	for i, row := range rows[:min(len(rows), CornerRows)] {
		for j, v := range row[:min(len(row), 256)] {
			if i != j && v > 0 && !math.IsInf(float64(v), 1) {
				sample = append(sample, float64(v))
			}
		}
	}
	if len(sample) == 0 {
		return 0
	}
	slices.Sort(sample)
	return sample[len(sample)/2]
}

// eachIrregularPair visits the pairs i < j whose entries are not equal and at least 0. visit may change them.
func eachIrregularPair[T Element](ctx context.Context, rows [][]T, visit func(i, j int, upper, lower T)) error {
	const tile = 64
	var mirror [tile][tile + 1]T // the extra column keeps a column's entries out of one cache set
	n := len(rows)
	for i0 := 0; i0 < n; i0 += tile {
		if err := ctx.Err(); err != nil {
			return err
		}
		i1 := min(i0+tile, n)
		for j0 := i0; j0 < n; j0 += tile {
			j1 := min(j0+tile, n)
			for j := j0; j < j1; j++ {
				copy(mirror[j-j0][:], rows[j][i0:i1])
			}
			for i := i0; i < i1; i++ {
				for k, upper := range rows[i][j0:j1] {
					if lower := mirror[k%tile][(i-i0)%tile]; (upper != lower || upper < 0) && j0+k > i {
						visit(i, j0+k, upper, lower)
					}
				}
			}
		}
	}
	return nil
}

func findDefects[T Element](ctx context.Context, rows [][]T) (*defects, error) {
	d := &defects{tiny: absoluteSlack * typical(rows), bits: bitsOf[T]()}
	return d, eachIrregularPair(ctx, rows, func(i, j int, upper, lower T) { d.add(i, j, float64(upper), float64(lower)) })
}

func (d *defects) add(i, j int, a, b float64) {
	a, b = d.clamp(i, j, a), d.clamp(j, i, b)
	switch {
	case math.IsNaN(a) && math.IsNaN(b):
		d.missing.add(i, j)
	case math.IsNaN(a):
		d.oneSided.add(i, j)
	case math.IsNaN(b):
		d.oneSided.add(j, i)
	case a == b:
	case d.isRounding(a, b):
		d.slight++
		d.largestSlight = max(d.largestSlight, math.Abs(a-b))
	default:
		d.gross++
		d.keepIfWorst(gap{cell{i, j}, math.Abs(a - b)})
	}
}

func (d *defects) clamp(i, j int, v float64) float64 {
	switch {
	case v < -d.tiny:
		d.negative.add(i, j)
	case v < 0:
		d.slightlyNegative++
		return 0
	}
	return v
}

func (d *defects) keepIfWorst(g gap) {
	at := len(d.worst)
	for at > 0 && d.worst[at-1].size < g.size {
		at--
	}
	if at < fault.Shown {
		d.worst = slices.Insert(d.worst[:min(len(d.worst), fault.Shown-1)], at, g)
	}
}

func (d *defects) isRounding(a, b float64) bool {
	difference, size := math.Abs(a-b), max(a, b)
	switch {
	case math.IsInf(size, 0) || (a == math.Trunc(a) && b == math.Trunc(b) && size < 1<<24):
		return false // counts are never off by rounding
	case difference <= d.tiny || difference <= relativeSlack*size:
		return true
	}
	return difference <= lastDigitSlack*size && difference < 1.5*math.Pow10(-max(d.decimals(a), d.decimals(b)))
}

func (d *defects) decimals(v float64) int {
	_, fraction, _ := strings.Cut(strconv.FormatFloat(v, 'f', -1, d.bits), ".")
	return len(fraction)
}
