package plot_test

import (
	"bytes"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
	"github.com/fastpald/fastpald/pald/plot"
)

// estimate returns n points in a square, and their estimated network.
func estimate(t *testing.T, n int) (distance.Points, pald.Matrix, *pald.Network) {
	t.Helper()
	points, random := distance.Points{Data: make([]float64, 2*n), N: n, Dim: 2}, rand.New(rand.NewPCG(1, 2))
	for i := range points.Data {
		points.Data[i] = random.Float64()
	}
	d, err := distance.OnDemand(points, distance.Options{})
	require.NoError(t, err)
	net, err := pald.StrongTies(t.Context(), d, pald.Approximate(), pald.WithListSize(16))
	require.NoError(t, err)
	return points, d, net
}

// said joins the lines of text in an SVG.
func said(svg *bytes.Buffer) string {
	var lines []string
	for _, match := range regexp.MustCompile(`>([^<]*)</text>`).FindAllStringSubmatch(svg.String(), -1) {
		lines = append(lines, match[1])
	}
	return strings.Join(lines, " ")
}

func TestPicturesOfAnEstimateSaySo(t *testing.T) {
	_, d, net := estimate(t, 100)
	var network, words bytes.Buffer
	require.NoError(t, plot.Network(t.Context(), &network, net, plot.Options{}))
	require.NoError(t, plot.Words(t.Context(), &words, net, d, []int{0}, plot.Options{}))
	for _, text := range []string{said(&network), said(&words)} {
		assert.Contains(t, text, "This is "+net.Report().Approximation.String())
		assert.Contains(t, text, "listed strong tie")
		assert.NotContains(t, text, "sample")
	}
	assert.NotContains(t, cities(t).text(t, "network", plot.Options{}), "estimate")
}

func TestALargeNetworkIsDrawnAsASample(t *testing.T) {
	if testing.Short() {
		t.Skip("a sample takes over 25,000 points")
	}
	points, _, net := estimate(t, 25_001)
	o := plot.Options{Coordinates: points, Clusters: make([]int, net.Len()), Groups: make([]string, net.Len()), MaxTies: 500}
	o.Groups[24_000] = "rare"
	var svg bytes.Buffer
	require.NoError(t, plot.Network(t.Context(), &svg, net, o))
	assert.Regexp(t, `25,001 points, .* A sample of 10,00[01] points is drawn\. .* Only 500 lines are drawn\.`, said(&svg))
	assert.InDelta(t, 10_500, strings.Count(svg.String(), "<path"), 100)
	assert.Equal(t, 2, strings.Count(svg.String(), "fill:#332288"), "the one point with a label, and its entry in the legend")
}
