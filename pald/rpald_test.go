package pald_test

import (
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/testutil/sharedtest"
	"github.com/fastpald/fastpald/pald"
)

// readR returns the rows of a file of R's results, without its header, or nil if there is no such file.
func readR(t *testing.T, name string) [][]string {
	f, err := os.Open(sharedtest.Path(t, "data/rpald/"+name))
	if os.IsNotExist(err) {
		return nil
	}
	require.NoError(t, err)
	defer func() { require.NoError(t, f.Close()) }()
	rows, err := csv.NewReader(f).ReadAll()
	require.NoError(t, err)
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

// distancesOfR returns the matrix that R used. R rounds to 15 decimals, which keeps only some true ties.
func distancesOfR(t *testing.T, name string) [][]float64 {
	if rows := readR(t, name+".dist.csv"); rows != nil {
		return numbers(t, rows, 1)
	}
	points := numbers(t, readR(t, name+".points.csv"), 0)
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
	index := readR(t, "index.csv")
	require.Len(t, index, 9)
	for i, want := range numbers(t, index, 1) {
		name := index[i][0]
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d, matrix := pald.Rows(distancesOfR(t, name)), numbers(t, readR(t, name+".cohesion.csv"), 1)
			points := numbers(t, readR(t, name+".expected.csv"), 1)
			for _, algorithm := range pald.Algorithms() {
				if d.Len() > 100 && (algorithm == pald.ByDefinition || algorithm != pald.Auto && (testing.Short() || pald.AVX2.Check() != nil)) {
					continue
				}
				for precision, tolerance := range map[pald.Precision]float64{pald.Single: 1e-5, pald.Double: 1e-12} {
					options := []pald.Option{pald.WithAlgorithm(algorithm), pald.WithPrecision(precision)}
					result, err := pald.Cohesion(t.Context(), d, options...)
					require.NoError(t, err)
					direct, err := pald.StrongTies(t.Context(), d, options...)
					require.NoError(t, err)
					for _, net := range []*pald.Network{result.Network(), direct} {
						assert.InEpsilon(t, want[1], net.Threshold(), 1e-12)
						assert.Equal(t, want[2:], []float64{float64(len(net.Ties())), float64(len(net.CommunitySizes())), float64(len(net.Isolated()))})
						for x, p := range points {
							require.Equal(t, int(p[0])-1, net.Communities()[x])
							require.InDelta(t, p[1], result.Depths()[x], tolerance)
						}
					}
					for x, row := range matrix {
						require.InDeltaSlice(t, row, result.Float64()[x*len(row):][:len(row)], tolerance*2*want[1])
					}
				}
			}
		})
	}
}
