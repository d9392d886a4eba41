package plot

import (
	"fmt"
	"io"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fastpald/fastpald/internal/draw/layout"
	"github.com/fastpald/fastpald/pald"
)

func TestLabelsCoverNoLabelAndNoPoint(t *testing.T) {
	const n = 250
	d, names := make([]float64, n*n), make([]string, n)
	for i := range d {
		x, z := i/n, i%n
		d[i], names[x] = math.Hypot(float64(x/16-z/16), float64(x%16-z%16)), fmt.Sprint("point ", x)
	}
	net, err := pald.StrongTies(t.Context(), pald.Dense(d, n))
	require.NoError(t, err)
	v := new(networkView)
	v.page, err = newPage(t.Context(), io.Discard, net, Options{Names: names, Width: 5})
	require.NoError(t, err)
	v.shown, v.Layout, err = layout.Show(t.Context(), v.layoutNetwork(), layout.Options{})
	require.NoError(t, err)
	v.fit()
	labels := v.placeLabels(t.Context(), v.byImportance(), v.awayFromTies(), 7)
	require.Greater(t, len(labels), 30)

	var taken []r2.Box
	for _, at := range v.At {
		taken = append(taken, around(at, v.radius, v.radius))
	}
	for _, l := range labels {
		for _, b := range taken {
			apart := l.box.Max.X <= b.Min.X || b.Max.X <= l.box.Min.X || l.box.Max.Y <= b.Min.Y || b.Max.Y <= l.box.Min.Y
			require.True(t, apart, l.text)
		}
		taken = append(taken, l.box)
	}
}
