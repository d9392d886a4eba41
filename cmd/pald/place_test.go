package main

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const irises = "../../testdata/iris.csv"

const newIrises = "name,Petal.Width,Petal.Length,Sepal.Width,Sepal.Length\nsmall,0.2,1.4,3.4,5.0\nlarge,2.1,5.6,3.0,6.7\nodd,9,1,9,1\n"

func place(t *testing.T, stdin string, args ...string) (rows [][]string, stderr string) {
	t.Helper()
	o := invoke(t.Context(), stdin, append([]string{"place"}, args...)...)
	require.Zero(t, o.code, o.stderr)
	for line := range strings.Lines(o.stdout) {
		rows = append(rows, strings.Split(strings.TrimSpace(line), ","))
	}
	return rows, o.stderr
}

func TestPlaceAgreesWithAFullRun(t *testing.T) {
	rows, _ := place(t, newIrises, irises, "-")
	ties, _ := place(t, newIrises, irises, "-", "--ties")
	require.Equal(t, [][]string{{"point", "depth", "ties", "community"}, {"point", "reference", "cohesion"}}, [][]string{rows[0], ties[0]})
	assert.Equal(t, []string{"small", "1", "odd", "0", ""}, []string{rows[1][0], rows[1][3], rows[3][0], rows[3][2], rows[3][3]})

	joint := contents(t, irises) + "5.0,3.4,1.4,0.2,setosa\n"
	depths, full := invoke(t.Context(), joint, "depths", "-", "--precision", "double").stdout, invoke(t.Context(), joint, "ties", "-").stdout
	assert.Contains(t, depths, "\n151,"+rows[1][1][:7])
	own := 0
	for _, tie := range ties {
		if tie[0] == "small" {
			own++
			assert.Contains(t, full, "\n"+tie[1]+",151,")
		}
	}
	assert.Equal(t, strings.Count(full, ",151,"), own)
	assert.Equal(t, strconv.Itoa(own), rows[1][2])
}

func TestPlaceWithLabels(t *testing.T) {
	rows, _ := place(t, newIrises, irises, "-", "--labels", "Species", "--scale", "--clusters", "--count", "2")
	require.Equal(t, []string{"point", "depth", "ties", "cluster", "label", "score", "outlier", "outlier_score"}, rows[0])
	assert.Equal(t, []string{"1", "setosa", "false", "2", "virginica", "", "true"}, []string{rows[1][3], rows[1][4], rows[1][6], rows[2][3], rows[2][4], rows[3][3], rows[3][6]})

	file := filepath.Join(t.TempDir(), "labels.txt")
	require.NoError(t, os.WriteFile(file, []byte(strings.Repeat("a\n", 50)+strings.Repeat("NA\n", 99)+"b\n"), 0o600))
	rows, _ = place(t, newIrises, irises, "-", "--labels", file)
	assert.Equal(t, []string{"a", "b"}, []string{rows[1][4], rows[2][4]})
	assert.Contains(t, invoke(t.Context(), newIrises, "place", irises, "-", "--outliers", "--format", "json").stdout, `"ties":0,"community":null,"outlier":true,`)
}

func TestPlaceReadsItsModelBack(t *testing.T) {
	table := strings.SplitAfter(contents(t, cities), "\n")
	for reference, fresh := range map[string]string{irises: newIrises, cities: table[0] + table[3]} {
		dir := t.TempDir()
		want, _ := place(t, fresh, reference, "-")
		for _, saved := range []bool{false, true} {
			got, stderr := place(t, fresh, reference, "-", "--checkpoint", dir, "--memory", "200M")
			assert.Equal(t, want, got)
			assert.Equal(t, saved, strings.Contains(stderr, "model was read from"), stderr)
		}
		// A later version must look for a saved model under the same key.
		assert.FileExists(t, filepath.Join(dir, map[string]string{irises: "2475c4da8068e885-0.model", cities: "2349c827a2cf8322-0.model"}[reference]))
		o := invoke(t.Context(), fresh, "place", reference, "-", "--checkpoint", dir, "--round", "1")
		assert.Contains(t, o.stderr, "another input")
	}
}

func TestWhatPlaceRefuses(t *testing.T) {
	for args, want := range map[string]string{
		"--asymmetric":      "needs symmetric distances",
		"--approximate":     "does not serve place",
		"--count 2":         "needs --clusters",
		"--ties --outliers": "in a run without it",
		"--labels Colour":   `--labels: there is no column "Colour"`,
		"--memory 1M":       "raise --memory",
		"a third":           "two files",
	} {
		o := invoke(t.Context(), newIrises, append([]string{"place", irises, "-"}, strings.Fields(args)...)...)
		assert.NotZero(t, o.code, args)
		assert.Contains(t, o.stderr, want, args)
		assert.Empty(t, o.stdout, args)
	}
	assert.Contains(t, invoke(t.Context(), newIrises, "place", irises, "-", "--dry-run").stdout, "plan: ")
}
