package main

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fastpald/fastpald/pald/distance"
	"github.com/fastpald/fastpald/pald/input"
)

// inputFlags are the flags that say how to read a file.
type inputFlags struct {
	direct                                                              input.Options // the flags that need no parsing
	metric, round, missing, diagonal, negative, delimiter, decimal, pca string
}

var (
	delimiterNames = map[string]byte{"comma": ',', "tab": '\t', "semicolon": ';', "space": ' ', "pipe": '|'}
	decimalNames   = map[string]byte{"point": '.', "comma": ','}
)

func (f *inputFlags) register(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.direct
	choice := func(value *string, name, usage string, values ...string) {
		flags.StringVar(value, name, "", usage)
		// This fails only for a flag that is unknown or already has a function.
		_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
	}
	var metrics []string
	for _, m := range append(distance.Metrics(), distance.Haversine) {
		metrics = append(metrics, m.String())
	}

	choice((*string)(&o.Kind), "kind", "read the file as this `kind`: matrix, points, graph or pairs (default: detect)", "matrix", "points", "graph", "pairs")
	flags.StringVar(&o.NamesFile, "names", "", "take the points' names from this `file`, one a line")
	choice(&o.NameColumn, "name-column", "take names from this `column`, or none to number the points", input.NoNames)
	flags.StringVar(&o.OnlyFile, "only", "", "keep only the points named in this `file`, a list or a text")

	flags.StringSliceVar(&o.Columns, "columns", nil, "use these `columns`: names, numbers from 1, 2-5, or -name to leave one out")
	flags.BoolVar(&o.Scale, "scale", false, "points: scale each column to mean 0 and standard deviation 1")
	choice(&f.pca, "pca", "points: reduce them to this `number` of principal components first, such as 50")
	flags.BoolVar(&o.Transpose, "transpose", false, "points: they are the columns, as in tables of genes or taxa by samples")
	flags.BoolVar(&o.DropMissing, "drop-missing", false, "points: leave out rows with missing values")
	choice(&f.metric, "metric", "points: the `metric`, one of "+strings.Join(metrics, ", ")+" (default: euclidean)", metrics...)
	choice(&f.round, "round", "round distances to so many significant `digits`, or none (default: 12 if computed, none if given)", "none")

	choice(&o.WeightColumn, "weight-column", "graphs: take edge lengths from this `column` (default: count hops)")
	flags.BoolVar(&o.LargestComponent, "largest-component", false, "graphs: keep only the largest connected component")

	choice(&f.missing, "missing", "what a missing distance `means`: error, or inf (default: error)", "error", "inf")
	choice(&f.diagonal, "diagonal", "what a diagonal that is not 0 `means`: error, or zero (default: error)", "error", "zero")
	choice(&f.negative, "negative", "what a negative distance `means`: error, or zero (default: error)", "error", "zero")
	flags.BoolVar(&o.Asymmetric, "asymmetric", false, "accept asymmetric distances as they are")
	choice((*string)(&o.Symmetrize), "symmetrize", "replace a pair's two distances by their `mean`, min or max", "mean", "min", "max")
	flags.Lookup("symmetrize").NoOptDefVal = string(input.Mean)
	flags.BoolVar(&o.Similarity, "similarity", false, "the values are similarities: turn them into distances")

	choice(&o.Sheet, "sheet", "read this `sheet` of a workbook, or member of a ZIP archive")
	choice((*string)(&o.Header), "header", "`whether` the first row names the columns: yes or no (default: detect)", "yes", "no")
	choice(&f.delimiter, "delimiter", "the `character` between cells, or comma, tab, semicolon, space, pipe (default: detect)", slices.Sorted(maps.Keys(delimiterNames))...)
	choice(&f.decimal, "decimal", "the decimal `mark`: point or comma (default: detect)", "point", "comma")
	choice(&o.Encoding, "encoding", "the text `encoding`, such as windows-1250 (default: detect)", "utf-8", "latin1", "windows-1250", "windows-1251", "macintosh", "shift_jis", "gbk")
}

// options returns what the flags say. Its error is one of usage.
func (f *inputFlags) options() (o input.Options, err error) {
	o = f.direct
	if f.metric != "" {
		if o.Metric, err = distance.ParseMetric(f.metric); err != nil {
			return o, fmt.Errorf("--metric: %w", err)
		}
	}
	if o.Digits, err = parseDigits(f.round); err != nil {
		return o, err
	}
	if f.pca != "" {
		if o.PCA, err = strconv.Atoi(f.pca); err != nil || o.PCA < 1 {
			return o, fmt.Errorf("--pca must be a number of components from 1, such as 50, not %q", f.pca)
		}
	}
	if o.Delimiter, err = parseCharacter("--delimiter", strings.ReplaceAll(f.delimiter, `\t`, "\t"), delimiterNames); err != nil {
		return o, err
	}
	if o.Decimal, err = parseCharacter("--decimal", f.decimal, decimalNames); err != nil {
		return o, err
	}
	for _, way := range []struct {
		flag, value, word string
		taken             *bool
	}{
		{"--missing", f.missing, "inf", &o.MissingIsInf},
		{"--diagonal", f.diagonal, "zero", &o.DiagonalIsZero},
		{"--negative", f.negative, "zero", &o.NegativeIsZero},
	} {
		*way.taken = strings.EqualFold(way.value, way.word)
		if !*way.taken && way.value != "" && way.value != "error" {
			return o, fmt.Errorf("%s must be error or %s, not %q", way.flag, way.word, way.value)
		}
	}
	return o, o.Validate()
}

func parseDigits(value string) (int, error) {
	switch digits, err := strconv.Atoi(value); {
	case value == "":
		return 0, nil
	case value == "none":
		return distance.NoRounding, nil
	case err == nil && digits > 0:
		return digits, nil
	}
	return 0, fmt.Errorf("--round must be from 1 to 15 digits, or none, not %q", value)
}

func parseCharacter(flag, value string, names map[string]byte) (byte, error) {
	if c, ok := names[value]; ok || value == "" {
		return c, nil
	}
	if len(value) != 1 {
		return 0, fmt.Errorf("%s must be one character or one of %s, not %q", flag, strings.Join(slices.Sorted(maps.Keys(names)), ", "), value)
	}
	return value[0], nil
}
