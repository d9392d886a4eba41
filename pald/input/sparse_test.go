package input_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
	"github.com/fastpald/fastpald/pald/input"
)

const (
	marketReal = "%%MatrixMarket matrix coordinate real general\n"
	// thinMarket is thinCSV, which has a constant column.
	thinMarket = marketReal + "% note\n4 3 8\n1 1 2.5\n1 3 7\n2 2 -1\n2 3 7\n3 3 7\n4 1 4\n4 2 3\n4 3 7\n"
	thinCSV    = "2.5,0,7\n0,-1,7\n0,0,7\n4,3,7\n"
)

var thin = []float64{2.5, 0, 7, 0, -1, 7, 0, 0, 7, 4, 3, 7}

// npz writes what scipy.sparse.save_npz would. members are names and []int32 in turn.
func npz(t testing.TB, format string, rows, columns int64, data []float32, members ...any) string {
	t.Helper()
	all := []string{
		"format.npy", npyFile(t, "|S3", "", []byte(format)), "shape.npy", npyFile(t, "<i8", "2,", []int64{rows, columns}),
		"data.npy", npyFile(t, "<f4", fmt.Sprint(len(data), ","), data),
	}
	for k := 0; k < len(members); k += 2 {
		all = append(all, members[k].(string)+".npy", npyFile(t, "<i4", fmt.Sprint(len(members[k+1].([]int32)), ","), members[k+1]))
	}
	return zipped(t, all...)
}

func thinCSR(t testing.TB, indices, indptr []int32) string {
	return npz(t, "csr", 4, 3, []float32{2.5, 7, -1, 7, 7, 4, 3, 7}, "indices", indices, "indptr", indptr)
}

func thinSpellings(t testing.TB) map[string]string {
	return map[string]string{
		"Matrix Market": thinMarket,
		"in any order":  marketReal + "4 3 10\n4 3 7\n1 3 7\n2 3 7\n3 3 7\n4 2 1\n4 1 4\n3 1 0\n2 2 -1\n1 1 2.5\n4 2 2\n",
		"csr":           thinCSR(t, []int32{0, 2, 1, 2, 2, 0, 1, 2}, []int32{0, 2, 4, 5, 8}),
		"csc":           npz(t, "csc", 4, 3, []float32{2.5, 4, -1, 3, 7, 7, 7, 7}, "indices", []int32{0, 3, 1, 3, 0, 1, 2, 3}, "indptr", []int32{0, 2, 4, 8}),
		"coo":           npz(t, "coo", 4, 3, []float32{2.5, 4, -1, 3, 7, 7, 7, 7}, "row", []int32{0, 3, 1, 3, 0, 1, 2, 3}, "col", []int32{0, 0, 1, 1, 2, 2, 2, 2}),
	}
}

func TestSparseSpellings(t *testing.T) {
	want := distances(t, mustRead(t, thinCSV, input.Options{}))
	for name, content := range thinSpellings(t) {
		d := mustRead(t, content, input.Options{})
		assert.Equal(t, input.Points, d.Kind(), name)
		assert.Contains(t, d.Summary(), "sparse, 3 columns, 8 non-zeros", name)
		assert.Equal(t, input.Footprint{Bytes: 5*8 + 8*12, Coordinates: 3, Sparse: true}, d.Footprint(), name)
		assert.Equal(t, thin, coordinates(d), name)
		assert.Equal(t, want, distances(t, d), name)
		assert.Equal(t, name == "in any order", strings.Contains(notes(d), "added up"), name)

		turned := mustRead(t, content, input.Options{Transpose: true})
		assert.Equal(t, []float64{2.5, 0, 0, 4, 0, -1, 0, 3, 7, 7, 7, 7}, coordinates(turned), name)
	}
}

func TestSquareSparseTablesArePointsOnlyIfAskedFor(t *testing.T) {
	const market = "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 3\n2 1\n3 2\n3 3\n"
	array := npz(t, "csr", 3, 3, []float32{1, 1, 1, 1, 1}, "indices", []int32{1, 0, 2, 1, 2}, "indptr", []int32{0, 1, 3, 5})
	for _, content := range []string{market, array} {
		for _, o := range []input.Options{{Kind: input.Points}, {Metric: distance.Jaccard}} {
			assert.Equal(t, []float64{0, 1, 0, 1, 0, 1, 0, 1, 1}, coordinates(mustRead(t, content, o)))
		}
		assert.Equal(t, []float64{0, 1, 2}, distances(t, mustRead(t, content, input.Options{Kind: input.Graph}))[0])
	}
	assert.Equal(t, input.Graph, mustRead(t, market, input.Options{}).Kind())
	_, err := read(t, array, input.Options{})
	_ = refused(t, err, input.ErrAmbiguous, "sparse array", "--kind points")
	assert.Equal(t, 5, mustRead(t, array, input.Options{Sheet: "indices", Kind: input.Points}).Len(), "a member can still be chosen")
}

func TestOptionsDoToSparsePointsAsToDenseOnes(t *testing.T) {
	names := write(t, "names.txt", "a\nb\nc\nd\n")
	for _, o := range []input.Options{
		{Scale: true}, {Scale: true, Metric: distance.Manhattan}, {Scale: true, PCA: 2, Metric: distance.Cosine}, {PCA: 1}, {Memory: 1 << 10},
		{Columns: []string{"3", "1"}}, {Columns: []string{"-2"}}, {NamesFile: names, Only: []string{"d", "a", "c"}, Scale: true}, {Only: []string{"2", "4"}},
		{Metric: distance.Correlation},
	} {
		want, got := mustRead(t, thinCSV, o), mustRead(t, thinMarket, o)
		assert.Equal(t, want.Names(), got.Names())
		for i, row := range distances(t, got) {
			assert.InDeltaSlice(t, distances(t, want)[i], row, 1e-10, "%+v", o)
		}
		wantPoints, wantColumns := want.Coordinates()
		points, columns := got.Coordinates()
		assert.Equal(t, wantColumns, columns)
		assert.Equal(t, points.Dim, got.Dim())
		assert.InDeltaSlice(t, wantPoints.Data, points.Data, 1e-12, "%+v", o)
	}
}

func TestSparsePointsWithMissingValues(t *testing.T) {
	content := strings.Replace(thinMarket, "-1", "nan", 1)
	_, err := read(t, content, input.Options{Columns: []string{"2-3"}})
	_ = refused(t, err, input.ErrMissing, `column 2 of point "2"`, "--drop-missing")
	d := mustRead(t, content, input.Options{DropMissing: true})
	assert.Equal(t, []string{"1", "3", "4"}, d.Names())
	assert.Equal(t, []float64{2.5, 0, 7, 0, 0, 7, 4, 3, 7}, coordinates(d))
	assert.Contains(t, notes(d), "dropped 1 row")
}

func TestAVeryWideTableIsNeverDense(t *testing.T) {
	d := mustRead(t, marketReal+"3 2000000000 2\n1 2000000000 3\n2 5 4\n", input.Options{Scale: true, Memory: 1 << 20})
	assert.InDelta(t, math.Sqrt(6), distances(t, d)[0][1], 1e-10)
	assert.Nil(t, coordinates(d), "a copy would pass the limit")
}

func TestSparseRefusals(t *testing.T) {
	indices, indptr := []int32{0, 2, 1, 2, 2, 0, 1, 2}, []int32{0, 2, 4, 5, 8}
	for name, c := range map[string]struct {
		content string
		o       input.Options
		cause   error
		text    string
	}{
		"column":          {marketReal + "4 3 1\n1 4 1\n", input.Options{}, input.ErrFormat, "line 3"},
		"entries claimed": {marketReal + "4 3 4000000000\n1 1 1\n", input.Options{}, input.ErrTruncated, "4000000000"},
		"points claimed":  {marketReal + "2000000000 3 1\n1 1 1\n", input.Options{}, input.ErrTruncated, "2000000000"},
		"not symmetric":   {"%%MatrixMarket matrix coordinate real symmetric\n4 3 1\n1 1 1\n", input.Options{}, input.ErrFormat, "not symmetric"},
		"infinite":        {marketReal + "4 3 1\n1 1 inf\n", input.Options{}, pald.ErrInfinite, "column 1"},
		"as a graph":      {thinMarket, input.Options{Kind: input.Graph}, input.ErrFormat, "--kind points"},
		"graph's flag":    {thinMarket, input.Options{LargestComponent: true}, pald.ErrOption, "--largest-component"},
		"scaled cosine":   {thinMarket, input.Options{Scale: true, Metric: distance.Cosine}, pald.ErrOption, "add --pca"},
		"names":           {thinMarket, input.Options{NameColumn: "1"}, pald.ErrOption, "--names"},
		"labels":          {thinMarket, input.Options{GroupColumn: "1"}, pald.ErrOption, "--color-file"},
		"memory":          {thinMarket, input.Options{Memory: 100}, input.ErrTooLarge, "--memory"},
		"format":          {npz(t, "bsr", 4, 3, []float32{1}), input.Options{}, input.ErrFormat, "tocsr"},
		"member":          {npz(t, "coo", 4, 3, []float32{1}), input.Options{}, input.ErrFormat, "row.npy"},
		"shape":           {npz(t, "coo", 4, -3, []float32{1}), input.Options{}, input.ErrFormat, "shape[1] is -3"},
		"index":           {thinCSR(t, []int32{0, 3}, indptr), input.Options{}, input.ErrFormat, "indices[1] is 3"},
		"few indices":     {thinCSR(t, indices[:7], indptr), input.Options{}, input.ErrFormat, "indices has 7"},
		"few starts":      {thinCSR(t, indices, indptr[:4]), input.Options{}, input.ErrFormat, "indptr has 4"},
		"falling starts":  {thinCSR(t, indices, []int32{0, 4, 2, 5, 8}), input.Options{}, input.ErrFormat, "falls from 4 to 2"},
		"array's memory":  {thinCSR(t, indices, indptr), input.Options{Memory: 100}, input.ErrTooLarge, "--memory"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := read(t, c.content, c.o)
			_ = refused(t, err, c.cause, c.text)
		})
	}
	_, err := mustRead(t, marketReal+"3 2 2\n1 1 1\n3 2 1\n", input.Options{Metric: distance.Cosine}).OnDemand(t.Context())
	_ = refused(t, err, distance.ErrZeroVector, `point "2"`)
}

func TestPCAWaitsUntilItIsNeeded(t *testing.T) {
	// The variances are as 18 to 2.
	for _, content := range []string{"3.0,0\n-3,0\n0,1\n0,-1\n", marketReal + "4 2 4\n1 1 3\n2 1 -3\n3 2 1\n4 2 -1\n"} {
		d := mustRead(t, content, input.Options{PCA: 1, Kind: input.Points})
		assert.Contains(t, d.Summary(), "1 principal component")
		assert.Equal(t, 1, d.Dim())
		assert.Positive(t, d.Footprint().Reducing)

		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		_, err := d.Distances(ctx)
		require.ErrorIs(t, err, context.Canceled)
		assert.Empty(t, d.Notes())

		m, err := d.OnDemand(t.Context())
		require.NoError(t, err)
		assert.Equal(t, []float64{0, 6, 3, 3}, entries(m)[0])
		assert.Equal(t, []string{"--pca 1 keeps 90% of the variance"}, d.Notes())
		assert.Equal(t, input.Footprint{Bytes: 32, Coordinates: 1}, d.Footprint())
		_, columns := d.Coordinates()
		assert.Equal(t, []string{"PC1"}, columns)
	}
}

func TestPCARefusals(t *testing.T) {
	for text, c := range map[string]struct {
		content string
		o       input.Options
	}{
		"use 1 to 3":       {thinCSV, input.Options{PCA: 4}},
		"from 1, not -1":   {thinCSV, input.Options{PCA: -1}},
		"jaccard":          {thinCSV, input.Options{PCA: 2, Metric: distance.Jaccard}},
		"read as a matrix": {fourCSV, input.Options{PCA: 2}},
		"read as a graph":  {thinCSV, input.Options{PCA: 2, Kind: input.Graph}},
	} {
		_, err := read(t, c.content, c.o)
		_ = refused(t, err, pald.ErrOption, text)
	}
}

func TestArraysOfPointsAreNarrowedInPlace(t *testing.T) {
	values := make([]float32, 3*20)
	for k := range values {
		values[k] = float32(k) + 0.5
	}
	for _, columns := range []string{"-1", "2-20", "20,1-19"} {
		d := mustRead(t, npyFile(t, "<f4", "3, 20", values), input.Options{Columns: strings.Split(columns, ",")})
		points, names := d.Coordinates()
		for k, v := range points.Data {
			var column int
			_, err := fmt.Sscanf(names[k%points.Dim], "column %d", &column)
			require.NoError(t, err)
			require.EqualValues(t, values[k/points.Dim*20+column-1], v, columns)
		}
	}
}

func FuzzSparse(f *testing.F) {
	var seeds []string
	for _, content := range thinSpellings(f) {
		seeds = append(seeds, content)
	}
	fuzz(f, seeds...)
}
