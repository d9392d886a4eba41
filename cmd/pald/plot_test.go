package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fastpald/fastpald/internal/bench/workload"
)

func TestPlotTypesAndFlags(t *testing.T) {
	for args, want := range map[string]string{
		"":                           "Grey lines are weak ties.",
		"--weak-ties hide":           "Weak ties are left out.",
		"--max-ties 5 --title Roads": "Only 5 of the strong ties",
		"--type distance --mutual":   ">mutual cohesion<",
		"--type heatmap --no-labels": "Names are left out.",
		"--type words Paris Rome":    ">Calais<",
	} {
		assert.Contains(t, succeed(t, append([]string{"plot", cities, "--format", "svg"}, strings.Fields(args)...)...).stdout, want, args)
	}
}

func TestEveryFormOfAnEstimateSaysSo(t *testing.T) {
	path := npyFile(t, workload.Plane, 100, nil)
	for args, want := range map[string]string{
		"plot --format svg":                "This is an estimate, with cohesion off by",
		"plot --format svg --type words 7": "This is an estimate, with cohesion off by",
		"report -o -":                      `"listSize":16,"seed":"5"}`,
		"ties --format json":               `"list_size":16,"seed":5},"data":[`,
		"communities --format json":        `"list_size":16,"seed":5},"data":[`,
		"clusters --format json":           `"list_size":16,"seed":5},"data":[`,
		"neighbors --format json 7":        `"list_size":16,"seed":5},"data":[`,
		"ties --format graphml":            `<data key="approximation_seed">5</data>`,
		"ties":                             "a,b,cohesion\n1,",
	} {
		o := succeed(t, append(slices.Insert(strings.Fields(args), 1, path), "--approximate", "--list-size", "16", "--seed", "5", "--quiet")...)
		assert.True(t, strings.Contains(o.stdout, want), args)
		assert.Contains(t, o.stderr, "note: this is an estimate", args)
	}
}

func TestListsThatHoldEveryPointGiveAnExactPicture(t *testing.T) {
	assert.Equal(t, succeed(t, "plot", cities, "--format", "svg", "--weak-ties", "hide").stdout, succeed(t, "plot", cities, "--format", "svg", "--approximate").stdout)
	assert.True(t, strings.Contains(succeed(t, "report", cities, "-o", "-", "--approximate").stdout, `"estimate":null`))
}

func TestPlotUsesTwoCoordinates(t *testing.T) {
	const points = "east,north\n0.5,1.5\n1.1,1.2\n5.3,6.1\n6.2,5.7\n"
	for layout, want := range map[string]int{"auto": 1, "force": 0} {
		o := invoke(t.Context(), points, "plot", "-", "--format", "svg", "--layout", layout)
		assert.Zero(t, o.code, o.stderr)
		assert.Equal(t, want, strings.Count(o.stdout, ">north<"), layout)
	}
}

func TestTwoPrincipalComponentsAreCoordinates(t *testing.T) {
	for _, weak := range []string{"show", "hide"} {
		assert.Contains(t, succeed(t, "plot", "../../testdata/mtcars.csv", "--pca", "2", "--weak-ties", weak, "--format", "svg").stdout, ">PC1<", weak)
	}
}

func TestPlotFormatFollowsExtension(t *testing.T) {
	for name, magic := range map[string]string{"a.svg": "<?xml", "a.PNG": "\x89PNG", "a.pdf": "%PDF"} {
		path := filepath.Join(t.TempDir(), name)
		succeed(t, "plot", cities, "--dpi", "40", "-o", path)
		assert.True(t, strings.HasPrefix(contents(t, path), magic), name)
	}
}

func TestPlotAndReportUsageErrors(t *testing.T) {
	t.Chdir(t.TempDir())
	for args, want := range map[string]string{
		"plot":                                                "one INPUT",
		"plot absent":                                         "-o FILE.svg",
		"plot absent -o a.gif":                                ".svg, .png or .pdf",
		"plot absent -o a.svg --type pie":                     "network, distance, heatmap, words",
		"plot absent -o a.svg --type words":                   "at least one point",
		"plot absent -o a.svg Paris":                          "only --type words",
		"plot absent -o a.svg --mutual":                       "only for --type distance",
		"plot absent -o a.svg --width 800":                    "3 to 40 inches",
		"plot absent -o a.svg --type heatmap --seed 1":        "--seed is only for --type network, or for --approximate",
		"plot absent -o a.svg --approximate --type heatmap":   "use --type network or words",
		"plot absent -o a.svg --approximate --type distance":  "use --type network or words",
		"plot absent -o a.svg --approximate --weak-ties show": "needs the cohesion matrix",
		"report absent":                                       "-o FILE.html",
		"report absent -o a.pdf":                              "must end in .html",
		"report absent -o a.html --layout circles":            "auto, force",
	} {
		o := invoke(t.Context(), "", strings.Fields(args)...)
		assert.Equal(t, exitUsage, o.code, args)
		assert.Contains(t, o.stderr, want, args)
	}
	left, err := os.ReadDir(".")
	assert.NoError(t, err)
	assert.Empty(t, left)
}
