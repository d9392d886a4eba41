package pald_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/testutil/sharedtest"
	"github.com/fastpald/fastpald/pald"
)

// readR returns the rows of a file of R's results, without its header. There is at least one.
func readR(t *testing.T, path string) [][]string {
	f, err := os.Open(path)
	require.NoError(t, err)
	defer func() { require.NoError(t, f.Close()) }()
	rows, err := csv.NewReader(f).ReadAll()
	require.NoError(t, err)
	require.Greater(t, len(rows), 1, "%s has no rows", path)
	return rows[1:]
}

func numbers(t *testing.T, rows [][]string, skip int) (table [][]float64) {
	for _, row := range rows {
		values := make([]float64, len(row)-skip)
		for i := range values {
			v, err := strconv.ParseFloat(row[skip+i], 64)
			require.NoError(t, err)
			values[i] = v
		}
		table = append(table, values)
	}
	return table
}

// distancesOfR returns the matrix that R makes of points in the plane. R rounds to 15 decimals,
// which keeps only some of the distances equal that truly are.
func distancesOfR(points [][]float64) [][]float64 {
	d := make([][]float64, len(points))
	for i, p := range points {
		for _, q := range points {
			d[i] = append(d[i], round15(math.Sqrt(float64((p[0]-q[0])*(p[0]-q[0]))+float64((p[1]-q[1])*(p[1]-q[1])))))
		}
	}
	return d
}

// round15 is R's round(v, 15): the nearer of two candidates, and no change beyond 15 significant digits.
func round15(v float64) float64 {
	units := math.Floor(v * 1e15)
	down, up := units/1e15, math.Ceil(v*1e15)/1e15
	switch {
	case v >= 1:
		return v
	case v-down < up-v || v-down == up-v && math.Mod(units, 2) == 0:
		return down
	}
	return up
}

func TestResultsOfR(t *testing.T) {
	compareWithR(t, "../testdata/rpald", 8)
}

func TestResultsOfROnPublishedData(t *testing.T) {
	compareWithR(t, sharedtest.Path(t, "data/rpald"), 9)
}

// compareWithR checks every set in a folder of R's results, which must have so many.
func compareWithR(t *testing.T, folder string, sets int) {
	index := readR(t, filepath.Join(folder, "index.csv"))
	require.Len(t, index, sets)
	for i, totals := range numbers(t, index, 1) {
		name, n := index[i][0], int(totals[0])
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			read := func(kind string, skip int) [][]float64 {
				rows := readR(t, filepath.Join(folder, name+"."+kind+".csv"))
				require.Len(t, rows, n, kind)
				return numbers(t, rows, skip)
			}
			set := setOfR{threshold: totals[1], counts: totals[2:], points: read("expected", 1)}
			if n <= largestMatrixOfR {
				set.distances, set.cohesion = pald.Rows(read("dist", 1)), read("cohesion", 1)
			} else {
				set.distances = pald.Rows(distancesOfR(read("points", 0)))
			}
			for _, algorithm := range pald.Algorithms() {
				if n > 100 && (algorithm == pald.ByDefinition || algorithm != pald.Auto && (testing.Short() || pald.AVX2.Check() != nil)) {
					continue
				}
				t.Run(string(algorithm), func(t *testing.T) {
					set.check(t, 1e-5, pald.WithAlgorithm(algorithm), pald.WithPrecision(pald.Single))
					set.check(t, 1e-12, pald.WithAlgorithm(algorithm), pald.WithPrecision(pald.Double))
				})
			}
		})
	}
}

// A larger set comes as points, and without its cohesion matrix.
const largestMatrixOfR = 240

// setOfR is an input, and what R made of it.
type setOfR struct {
	distances pald.Matrix
	cohesion  [][]float64
	threshold float64
	counts    []float64   // of strong ties, communities and isolated points
	points    [][]float64 // each one's community, from 1, and depth
}

func (s setOfR) check(t *testing.T, tolerance float64, options ...pald.Option) {
	result, err := pald.Cohesion(t.Context(), s.distances, options...)
	require.NoError(t, err)
	direct, err := pald.StrongTies(t.Context(), s.distances, options...)
	require.NoError(t, err)
	for _, net := range []*pald.Network{result.Network(), direct} {
		assert.InEpsilon(t, s.threshold, net.Threshold(), 1e-12)
		assert.Equal(t, s.counts, []float64{float64(len(net.Ties())), float64(len(net.CommunitySizes())), float64(len(net.Isolated()))})
		for x, p := range s.points {
			require.Equal(t, int(p[0])-1, net.Communities()[x])
			require.InDelta(t, p[1], result.Depths()[x], tolerance)
		}
	}
	n := len(s.points)
	for x, row := range s.cohesion {
		got := result.Float64()[x*n:][:n]
		require.InDeltaSlice(t, row, got, tolerance*2*s.threshold)
		for z, want := range row {
			if (want == 0) != (got[z] == 0) {
				t.Fatalf("C[%d,%d] is %v, and %v in R: only a true zero may be zero", x, z, got[z], want)
			}
		}
	}
}
