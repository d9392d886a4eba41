package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// cloudsFile has 600 points in so many clouds that touch.
func cloudsFile(t *testing.T, clouds int) string {
	random, table := rand.New(rand.NewPCG(1, 2)), []byte("a,b,c,d,e,kind\n")
	for i := range 600 {
		for k := range 5 {
			v := random.NormFloat64()
			if k == i%clouds {
				v += 3.8
			}
			table = fmt.Appendf(table, "%.4f,", v)
		}
		table = fmt.Appendf(table, "%s\n", []string{"ash", "birch", "cedar"}[i%clouds])
	}
	path := filepath.Join(t.TempDir(), "clouds.csv")
	require.NoError(t, os.WriteFile(path, table, 0o600))
	return path
}

func TestClusters(t *testing.T) {
	path := cloudsFile(t, 3)
	o := succeed(t, "clusters", path)
	assert.True(t, strings.HasPrefix(o.stdout, "point,cluster\n1,1\n2,2\n3,3\n"), o.stdout[:40])
	assert.Contains(t, o.stderr, "3 clusters")
	assert.NotContains(t, o.stderr, "no clear structure")
	assert.Contains(t, succeed(t, "clusters", path, "--count", "5").stderr, "5 clusters")
	assert.Regexp(t, `^\[\n\{"point":"1","cluster":1,"strength":[01][.\d]*\},`, succeed(t, "clusters", path, "--strength", "--format", "json").stdout)
	assert.Contains(t, succeed(t, "clusters", cloudsFile(t, 1)).stderr, "no clear structure")

	assert.Contains(t, succeed(t, "communities", path).stderr, "'pald clusters'")
	assert.NotContains(t, succeed(t, "communities", cities).stderr, "clusters")
}

func TestRefusalsAboutClusters(t *testing.T) {
	for args, want := range map[string]outcome{
		"clusters --count 0":                          {code: exitUsage, stderr: "--count takes a number from 1"},
		"clusters --count 22":                         {code: exitFailure, stderr: "more than the 21 points"},
		"clusters --format graphml":                   {code: exitUsage, stderr: "clusters cannot be written as .graphml"},
		"ties --clusters":                             {code: exitFailure, stderr: "--clusters needs GraphML"},
		"plot --format svg --color-file nowhere":      {code: exitFailure, stderr: "nowhere"},
		"report -o - --color-file a --color-column b": {code: exitUsage, stderr: "exclude each other"},
	} {
		o := invoke(t.Context(), "", append(strings.Fields(args), cities)...)
		assert.Equal(t, want.code, o.code, args)
		assert.Contains(t, o.stderr, want.stderr, args)
		assert.Empty(t, o.stdout, args)
	}
}

func TestGraphMLHasClustersOnRequest(t *testing.T) {
	assert.NotContains(t, succeed(t, "ties", cities, "--format", "graphml").stdout, "cluster")
	with := succeed(t, "ties", cities, "--format", "graphml", "--clusters").stdout
	assert.Contains(t, with, `<key id="cluster" for="node"`)
	assert.Equal(t, 21, strings.Count(with, `<data key="cluster">`))
}

func TestPicturesTakeClustersWhereOneCommunityWouldFillThem(t *testing.T) {
	path := cloudsFile(t, 3)
	draw := func(args ...string) string {
		return succeed(t, append([]string{"plot", "--format", "svg"}, args...)...).stdout
	}
	assert.Contains(t, draw(path), ">clusters<")
	assert.Contains(t, draw(path, "--type", "heatmap"), "in 3 clusters")
	assert.NotContains(t, draw(path, "--color", "community"), "cluster")
	assert.Contains(t, draw(path, "--color-column", "kind"), ">birch<")
	assert.NotContains(t, draw(cities), "cluster")
	assert.Contains(t, draw(cities, "--color", "cluster", "--type", "distance"), ">clusters<")

	assert.Contains(t, succeed(t, "report", path, "-o", "-").stdout, `"coloring":1`)
	assert.Contains(t, succeed(t, "report", path, "-o", "-", "--color-column", "kind").stdout, `{"name":"birch",`)
	page := succeed(t, "report", cities, "-o", "-").stdout
	assert.Contains(t, page, `"coloring":0`)
	assert.Contains(t, page, `"many":"clusters"`)
}
