package input_test

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/testutil/sharedtest"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/input"
)

func openShared(t *testing.T, name string, o input.Options) *input.Data {
	t.Helper()
	return mustOpen(t, sharedtest.Path(t, "data/"+name), o)
}

func TestEveryRealFile(t *testing.T) {
	sources, err := os.ReadFile(sharedtest.Path(t, "data/files/SOURCES.tsv"))
	require.NoError(t, err)
	refusals := map[string]struct {
		cause   error
		wayOut  input.Options
		dropped int
	}{
		"pandas_similarity.csv": {input.ErrSimilarity, input.Options{Similarity: true}, 0},
		"semicolon_brazil.csv":  {pald.ErrAsymmetric, input.Options{Symmetrize: input.Mean}, 0},
		"penguins.csv":          {input.ErrMissing, input.Options{DropMissing: true}, 2},
	}
	rows := strings.Split(strings.TrimSpace(string(sources)), "\n")[1:]
	require.GreaterOrEqual(t, len(rows), 21, "SOURCES.tsv has lost files")
	for _, row := range rows {
		cells := strings.Split(row, "\t")
		name, kind, n := cells[0], strings.Replace(cells[4], "long", "pairs", 1), cells[5]
		t.Run(name, func(t *testing.T) {
			path := sharedtest.Path(t, "data/files/"+name)
			require.FileExists(t, path)
			_, err := input.Open(t.Context(), path, input.Options{})
			if strings.HasSuffix(name, ".id") {
				assert.ErrorContains(t, err, "--names")
				return
			}
			require.ErrorIs(t, err, refusals[name].cause)
			d := openShared(t, "files/"+name, refusals[name].wayOut)
			assert.EqualValues(t, kind, d.Kind())
			assert.Equal(t, n, strconv.Itoa(d.Len()+refusals[name].dropped))
		})
	}
}

func TestRealNamesAndValues(t *testing.T) {
	for _, c := range []struct {
		file, name string
		i, j       int
		want       float64
	}{
		{"phylip_strict.dist", "superlizar", 3, 0, 0.6},
		{"phylip_lower.dist", "Human", 13, 12, 0.2712},
		{"phylip_wrapped.dist", "CBG01299", 0, 38, 4.7793},
		{"plink_liz.dist", "BAR360", 1, 0, 347.826},
		{"qiime2_distance-matrix.tsv", "JS10", 1, 0, 0.36021988031540925},
		{"r_writetable_binomial.csv", "F3D1", 1, 0, 81.4553076049467},
		{"mash_dist_first40.tsv", "sample_099", 1, 0, 0.00742995},
	} {
		d := openShared(t, "files/"+c.file, input.Options{})
		assert.Equal(t, c.name, d.Names()[c.i])
		assert.Equal(t, c.want, distances(t, d)[c.i][c.j], c.file)
	}
	assert.Equal(t, "150 points, 4 columns, ignored: species", openShared(t, "files/iris.csv", input.Options{}).Summary())
	assert.Contains(t, notes(openShared(t, "files/pald_aggregation.txt", input.Options{})), "--columns=-3")
	assert.Subset(t, openShared(t, "files/fasttext_wikinews_999x300.vec", input.Options{}).Names(), []string{",", `"`, "#", "%", ";"})
}

func TestTheSameDataInTwoFormats(t *testing.T) {
	for a, b := range map[string]string{
		"files/mothur_amazon_column.dist": "files/mothur_amazon_phylip.dist",
		"files/pald_cultures_fst.csv":     "rpald/cultures.dist.csv",
	} {
		first, second := openShared(t, a, input.Options{}), openShared(t, b, input.Options{})
		assert.Equal(t, first.Names(), second.Names())
		assert.InDeltaSlice(t, slices.Concat(distances(t, first)...), slices.Concat(distances(t, second)...), 1e-7)
	}
}

func TestFilesOfTheRPackage(t *testing.T) {
	for pattern, kind := range map[string]input.Kind{"*.dist.csv": input.Matrix, "*.points.csv": input.Points} {
		paths, err := filepath.Glob(sharedtest.Path(t, "data/rpald/"+pattern))
		require.NoError(t, err)
		require.NotEmpty(t, paths)
		for _, path := range paths {
			content, err := os.ReadFile(path)
			require.NoError(t, err)
			d := mustOpen(t, path, input.Options{Asymmetric: filepath.Base(path) == "asymmetric.dist.csv"})
			assert.Equal(t, kind, d.Kind())
			assert.Equal(t, strings.Count(string(content), "\n")-1, d.Len(), path)
		}
	}
}

func TestSNAPVerticesAscend(t *testing.T) {
	d := openShared(t, "snap/ca-GrQc.txt", input.Options{})
	assert.Equal(t, "5242 points, undirected graph of 14484 edges, hop counts", d.Summary())
	assert.Equal(t, []string{"13", "14", "26196"}, []string{d.Names()[0], d.Names()[1], d.Names()[5241]})
}
