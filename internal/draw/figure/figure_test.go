package figure

import (
	"bytes"
	"context"
	"image/color"
	"image/png"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r2"
)

var red = color.NRGBA{R: 255, A: 255}

// redCorner is a figure whose top left quarter is red.
func redCorner(t *testing.T) *Figure {
	t.Helper()
	f, err := New(t.Context(), 72)
	require.NoError(t, err)
	f.Fill(red, Box(0, 0, 36, 18))
	f.Height = 36
	return f
}

func TestLengthsArePointsFromTheTopLeft(t *testing.T) {
	var out bytes.Buffer
	require.NoError(t, redCorner(t).PNG(t.Context(), &out, 144))
	img, err := png.Decode(&out)
	require.NoError(t, err)
	assert.Equal(t, "(144,72)", img.Bounds().Size().String())
	white := color.NRGBA{R: 255, G: 255, B: 255, A: 255}
	for at, want := range map[[2]int]color.NRGBA{{70, 34}: red, {74, 34}: white, {70, 38}: white} {
		assert.Equal(t, want, color.NRGBAModel.Convert(img.At(at[0], at[1])), at)
	}
}

func TestSVGKeepsTextAsText(t *testing.T) {
	f := redCorner(t)
	f.Text(Style{Size: 10, Ink: red}, r2.Vec{X: 5, Y: 25}, "a<b")
	var out bytes.Buffer
	require.NoError(t, f.SVG(t.Context(), &out))
	assert.Contains(t, out.String(), ">a&lt;b</text>")
	assert.Contains(t, out.String(), "sans-serif")
}

func TestAStoppedDrawingWritesNothing(t *testing.T) {
	f := redCorner(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var out bytes.Buffer
	assert.ErrorIs(t, f.PNG(ctx, &out, 72), context.Canceled)
	assert.ErrorIs(t, f.SVG(ctx, &out), context.Canceled)
	assert.ErrorIs(t, f.PDF(ctx, &out), context.Canceled)
	assert.Zero(t, out.Len())
}
