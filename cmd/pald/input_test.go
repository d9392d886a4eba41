package main

import (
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
