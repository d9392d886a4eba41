package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/pald/distance"
	"github.com/fastpald/fastpald/pald/input"
)

func parseInputFlags(t *testing.T, args string) (input.Options, error) {
	t.Helper()
	var flags inputFlags
	cmd := &cobra.Command{}
	flags.register(cmd)
	require.NoError(t, cmd.ParseFlags(strings.Fields(args)))
	return flags.options()
}

func TestInputFlags(t *testing.T) {
	for args, want := range map[string]input.Options{
		"": {},
		"--kind points --columns x,2-4 --scale --metric cosine": {Kind: input.Points, Columns: []string{"x", "2-4"}, Scale: true, Metric: distance.Cosine},
		"--symmetrize --missing inf --round 6":                  {Symmetrize: input.Mean, MissingIsInf: true, Digits: 6},
		"--symmetrize=max --round none":                         {Symmetrize: input.Max, Digits: distance.NoRounding},
		`--delimiter \t --decimal comma --header no`:            {Delimiter: '\t', Decimal: ',', Header: input.NoHeader},
		"--diagonal zero --negative zero --missing error":       {DiagonalIsZero: true, NegativeIsZero: true},
		"--pca 50 --transpose":                                  {PCA: 50, Transpose: true},
		"--names n.txt --only o.txt --sheet 2":                  {NamesFile: "n.txt", OnlyFile: "o.txt", Sheet: "2"},
	} {
		got, err := parseInputFlags(t, args)
		require.NoError(t, err, args)
		assert.Equal(t, want, got, args)
	}
}

func TestInputFlagErrorsNameTheFlag(t *testing.T) {
	for _, args := range []string{
		"--kind tree", "--metric l7", "--round 0", "--round 16", "--missing zero", "--delimiter ab", "--decimal x",
		"--header maybe", "--encoding klingon", "--asymmetric --symmetrize", "--scale --kind graph",
		"--diagonal one", "--negative inf", "--diagonal zero --similarity", "--scale --metric haversine", "--pca 0", "--pca half", "--pca 5 --kind matrix", "--pca 5 --metric hamming",
	} {
		_, err := parseInputFlags(t, args)
		assert.ErrorContains(t, err, strings.Fields(args)[0])
	}
}

func TestInputFlagsComplete(t *testing.T) {
	cmd := &cobra.Command{}
	new(inputFlags).register(cmd)
	for flag, value := range map[string]string{"kind": "pairs", "metric": "braycurtis", "missing": "inf"} {
		complete, ok := cmd.GetFlagCompletionFunc(flag)
		require.True(t, ok, flag)
		values, _ := complete(cmd, nil, "")
		assert.Contains(t, values, value)
	}
}

// sparseFile has 40 points of 50,000 columns, which take 15 MiB if they are dense.
func sparseFile(t *testing.T) string {
	return textFile(t, "%%MatrixMarket matrix coordinate integer general\n40 50000 400", 400, func(k int) string {
		return fmt.Sprint(1+k%40, 1+k*k%97*500, 1+k%7)
	})
}

func TestSparsePointsArePlannedAsSparse(t *testing.T) {
	for _, more := range [][]string{nil, {"--approximate"}, {"--pca", "3"}, {"--pca", "3", "--approximate"}} {
		assert.True(t, runsAsPlanned(t, append([]string{"ties", sparseFile(t), "--memory", "30M", "--threads", "1"}, more...)...), more)
	}
}

func TestOnlyARunFindsThePrincipalComponents(t *testing.T) {
	path := sparseFile(t)
	dry, actual := invoke(t.Context(), "", "ties", path, "--pca", "3", "--dry-run"), invoke(t.Context(), "", "ties", path, "--pca", "3")
	assert.Contains(t, dry.stdout, "after the principal components")
	assert.NotContains(t, dry.stderr, "of the variance")
	assert.Contains(t, actual.stderr, "note: --pca 3 keeps")
	assert.Contains(t, invoke(t.Context(), "", "ties", path, "--pca", "3", "--memory", "18M").stderr, "the principal components of 40 points need")
}
