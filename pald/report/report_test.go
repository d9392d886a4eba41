package report_test

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/testutil/sharedtest"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
	"github.com/fastpald/fastpald/pald/input"
	"github.com/fastpald/fastpald/pald/report"
)

var hostile = []string{
	"</title></script><script>marked=1</script>", `<img src=x onerror="marked=1">`, "<b>bold</b> &amp;", "<!--<script>",
	"{{script}}", "__proto__", `"'\`, "東京",
}

func compute(t *testing.T, path string) (*pald.Result, []string) {
	t.Helper()
	data, err := input.Open(t.Context(), path, input.Options{})
	require.NoError(t, err)
	defer func() { assert.NoError(t, data.Close()) }()
	d, err := data.Distances(t.Context())
	require.NoError(t, err)
	c, err := pald.Cohesion(t.Context(), d)
	require.NoError(t, err)
	return c, data.Names()
}

// line returns the cohesion of n points in a row.
func line(t *testing.T, n int) *pald.Result {
	t.Helper()
	d := make([]float64, n*n)
	for i := range d {
		d[i] = math.Abs(float64(i/n - i%n))
	}
	c, err := pald.Cohesion(t.Context(), pald.Dense(d, n))
	require.NoError(t, err)
	return c
}

func write(t *testing.T, c *pald.Result, o report.Options) []byte {
	t.Helper()
	var page bytes.Buffer
	require.NoError(t, report.Write(t.Context(), &page, c.Network(), c.Depths(), o))
	return page.Bytes()
}

func TestSeedSettlesThePage(t *testing.T) {
	c, names := compute(t, filepath.Join(sharedtest.Root(t), "testdata", "eurodist.csv"))
	page := write(t, c, report.Options{Names: names})
	assert.True(t, bytes.Equal(page, write(t, c, report.Options{Names: names})))
	assert.False(t, bytes.Equal(page, write(t, c, report.Options{Names: names, Seed: 1})))
}

func TestNamesAddNoMarkup(t *testing.T) {
	c := line(t, len(hostile))
	plain := write(t, c, report.Options{})
	page := write(t, c, report.Options{Names: hostile, Title: hostile[0], Notes: hostile, Command: hostile[1], Version: hostile[4]})
	assert.Equal(t, bytes.Count(plain, []byte("<")), bytes.Count(page, []byte("<")))
	assert.True(t, bytes.Contains(page, []byte(`content="default-src 'none';`)))
}

func TestD3IsAsRecorded(t *testing.T) {
	library, err := os.ReadFile("assets/d3/d3.min.js")
	require.NoError(t, err)
	record, err := os.ReadFile("assets/d3/README.md")
	require.NoError(t, err)
	assert.Contains(t, string(record), fmt.Sprintf("%x", sha256.Sum256(library)))
	assert.Contains(t, string(record), "# D3 "+strings.TrimPrefix(strings.Fields(string(library[:100]))[2], "v"))
	assert.True(t, bytes.Contains(write(t, line(t, 2), report.Options{}), library))
}

func TestBadArguments(t *testing.T) {
	c, ctx := line(t, 3), t.Context()
	net, depths := c.Network(), c.Depths()
	var w bytes.Buffer
	for name, err := range map[string]error{
		"writer":      report.Write(ctx, nil, net, depths, report.Options{}),
		"network":     report.Write(ctx, &w, nil, depths, report.Options{}),
		"depths":      report.Write(ctx, &w, net, depths[1:], report.Options{}),
		"NaN":         report.Write(ctx, &w, net, []float64{0, 0, math.NaN()}, report.Options{}),
		"names":       report.Write(ctx, &w, net, depths, report.Options{Names: hostile}),
		"weak ties":   report.Write(ctx, &w, net, depths, report.Options{WeakTies: new(pald.Result)}),
		"coordinates": report.Write(ctx, &w, net, depths, report.Options{Coordinates: distance.Points{Data: depths, N: 3, Dim: 1}}),
	} {
		assert.ErrorIs(t, err, pald.ErrOption, name)
	}
	assert.Zero(t, w.Len())
	ctx, cancel := context.WithCancel(ctx)
	cancel()
	assert.ErrorIs(t, report.Write(ctx, io.Discard, net, depths, report.Options{}), context.Canceled)
}
