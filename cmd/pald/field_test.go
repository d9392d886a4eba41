package main

import (
	"encoding/csv"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/pald"
)

const fieldFolder = "../../testdata/field"

func records(t *testing.T, content string, delimiter rune) [][]string {
	t.Helper()
	r := csv.NewReader(strings.NewReader(content))
	r.Comma = delimiter
	all, err := r.ReadAll()
	require.NoError(t, err)
	return all[1:]
}

// namedSquare parses a matrix without the reader that is under test.
func namedSquare(t *testing.T, content string) (names []string, values []float64) {
	t.Helper()
	for _, row := range records(t, content, ',') {
		names = append(names, row[0])
		for _, cell := range row[1:] {
			v, err := strconv.ParseFloat(cell, 64)
			require.NoError(t, err)
			values = append(values, v)
		}
	}
	return names, values
}

// Each file gives the cohesion of a clean matrix, or a note or a refusal that says what to do.
func TestFilesAsOtherToolsWriteThem(t *testing.T) {
	cases := records(t, contents(t, filepath.Join(fieldFolder, "CASES.tsv")), '\t')
	require.GreaterOrEqual(t, len(cases), 56)
	for _, c := range cases {
		file, flags, sameAs, orTold := c[0], c[1], c[2], c[3]
		t.Run(strings.TrimSpace(file+" "+flags), func(t *testing.T) {
			path := filepath.Join(fieldFolder, file)
			o := invoke(t.Context(), "", append([]string{"cohesion", path, "--precision", "double", "--quiet"}, strings.Fields(flags)...)...)
			if orTold != "" && regexp.MustCompile(orTold).MatchString(strings.ReplaceAll(o.stderr, path, "FILE")) {
				return
			}
			require.Zero(t, o.code, o.stderr)
			require.NotEmpty(t, sameAs, "it ran without a word of %s", orTold)
			wantNames, d := namedSquare(t, contents(t, filepath.Join(fieldFolder, sameAs)))
			names, got := namedSquare(t, o.stdout)
			require.ElementsMatch(t, wantNames, names)
			n := len(names)
			want := pald.Reference(pald.Dense(d, n))
			for k, v := range got {
				assert.InDelta(t, want[slices.Index(wantNames, names[k/n])][slices.Index(wantNames, names[k%n])], v, 1e-9)
			}
		})
	}
}
