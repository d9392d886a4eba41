package picture_test

import (
	"bytes"
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/draw/advice"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/picture"
	"github.com/fastpald/fastpald/pald/report"
)

// line is evenly spaced points, which form one community. It notes what it is asked for.
type line struct {
	n     int
	tight bool // there is no room for the cohesion matrix
	asked []string
}

func (l *line) Dims() (rows, cols int) { return l.n, l.n }
func (l *line) At(i, j int) float64    { return float64(max(i-j, j-i)) }

func (l *line) Network(ctx context.Context) (*pald.Network, pald.Matrix, error) {
	l.asked = append(l.asked, "network")
	net, err := pald.StrongTies(ctx, l)
	return net, l, err
}

func (l *line) Cohesion(ctx context.Context) (*pald.Result, pald.Matrix, error) {
	l.asked = append(l.asked, "cohesion")
	if l.tight {
		return nil, nil, pald.ErrMemory
	}
	result, err := pald.Cohesion(ctx, l)
	return result, l, err
}

func (l *line) Depths(ctx context.Context) ([]float64, error) {
	l.asked = append(l.asked, "depths")
	depths, _, err := pald.Depths(ctx, l)
	return depths, err
}

func (l *line) Clusters(context.Context, *pald.Network, pald.Matrix) ([]int, bool, error) {
	l.asked = append(l.asked, "clusters")
	return append(make([]int, l.n-1), 1), false, nil
}

func TestComputesOnlyWhatIsShown(t *testing.T) {
	const small, large = 20, advice.WeakTiesUpTo + 1
	for _, c := range []struct {
		request picture.Request
		tight   bool
		want    []string
	}{
		{picture.Request{Points: small}, false, []string{"cohesion"}},
		{picture.Request{Points: small, WeakTies: "hide"}, false, []string{"network"}},
		{picture.Request{Points: small, Estimate: true, Color: "cluster"}, false, []string{"network", "clusters"}},
		{picture.Request{Points: large}, false, []string{"network", "clusters"}},
		{picture.Request{Points: large, WeakTies: "show", Color: "community"}, false, []string{"cohesion"}},
		{picture.Request{Points: large, Kind: "words"}, false, []string{"network"}},
		{picture.Request{Points: large, Kind: "heatmap"}, false, []string{"cohesion", "clusters"}},
		{picture.Request{Points: large, Kind: "report"}, false, []string{"cohesion", "clusters"}},
		{picture.Request{Points: small, Kind: "report"}, true, []string{"cohesion", "network", "depths", "clusters"}},
		{picture.Request{Points: small, Kind: "report", Estimate: true}, false, []string{"network", "clusters"}},
	} {
		from := &line{n: c.request.Points, tight: c.tight}
		_, err := picture.Compute(t.Context(), from, c.request)
		require.NoError(t, err)
		assert.Equal(t, c.want, from.asked, "%+v", c.request)
	}
}

func TestRefusals(t *testing.T) {
	for _, r := range []picture.Request{{Kind: "pie"}, {Color: "red"}, {WeakTies: "yes"}} {
		_, err := picture.Compute(t.Context(), &line{n: 5}, r)
		require.ErrorIs(t, err, pald.ErrOption)
	}
	_, err := picture.Compute(t.Context(), &line{n: 5, tight: true}, picture.Request{Kind: "report", WeakTies: "show"})
	require.ErrorIs(t, err, pald.ErrMemory)
}

func TestAReportNotesUnclearClusters(t *testing.T) {
	subject, err := picture.Compute(t.Context(), &line{n: 9}, picture.Request{Kind: "report", Points: 9})
	require.NoError(t, err)
	var page bytes.Buffer
	require.NoError(t, subject.Report(t.Context(), &page, report.Options{Notes: []string{"first"}}))
	assert.True(t, bytes.Contains(page.Bytes(), []byte(`"first","`+advice.Unclear)))
}
