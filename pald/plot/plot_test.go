package plot_test

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/testutil/sharedtest"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
	"github.com/fastpald/fastpald/pald/input"
	"github.com/fastpald/fastpald/pald/plot"
)

type sample struct {
	d     pald.Matrix
	c     *pald.Result
	names []string
}

func of(t *testing.T, d pald.Matrix) sample {
	t.Helper()
	c, err := pald.Cohesion(t.Context(), d)
	require.NoError(t, err)
	return sample{d: d, c: c}
}

func load(t *testing.T, path string) sample {
	t.Helper()
	data, err := input.Open(t.Context(), path, input.Options{})
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, data.Close()) })
	d, err := data.Distances(t.Context())
	require.NoError(t, err)
	s := of(t, d)
	s.names = data.Names()
	return s
}

func cities(t *testing.T) sample {
	return load(t, filepath.Join(sharedtest.Root(t), "testdata", "eurodist.csv"))
}

// rows returns n points in rows of the given length, which are infinitely far apart.
func rows(t *testing.T, n, length int) sample {
	d := make([]float64, n*n)
	for i := range d {
		if d[i] = math.Abs(float64(i/n - i%n)); i/n/length != i%n/length {
			d[i] = math.Inf(1)
		}
	}
	return of(t, pald.Dense(d, n))
}

var kinds = []string{"network", "distance", "heatmap", "words"}

func (s sample) draw(ctx context.Context, w io.Writer, kind string, o plot.Options) error {
	if o.Names == nil {
		o.Names = s.names
	}
	switch kind {
	case "network":
		return plot.Network(ctx, w, s.c.Network(), o)
	case "distance":
		return plot.Distance(ctx, w, s.c, s.d, o)
	case "heatmap":
		return plot.Heatmap(ctx, w, s.c, o)
	}
	return plot.Words(ctx, w, s.c.Network(), s.d, []int{1}, o)
}

func (s sample) file(t *testing.T, kind string, o plot.Options) []byte {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, s.draw(t.Context(), &file, kind, o))
	return file.Bytes()
}

// text returns what an SVG of the plot says. It must be well formed, and hold only drawing.
func (s sample) text(t *testing.T, kind string, o plot.Options) string {
	t.Helper()
	var words []string
	for decoder := xml.NewDecoder(bytes.NewReader(s.file(t, kind, o))); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return strings.Join(words, " ")
		}
		require.NoError(t, err)
		switch token := token.(type) {
		case xml.StartElement:
			require.Contains(t, []string{"svg", "g", "path", "text", "image"}, token.Name.Local)
			if token.Name.Local != "image" {
				require.NotContains(t, fmt.Sprint(token.Attr), "NaN")
				require.NotContains(t, fmt.Sprint(token.Attr), "Inf")
			}
		case xml.CharData:
			words = append(words, strings.Fields(string(token))...)
		}
	}
}

func TestSameCallSameBytes(t *testing.T) {
	s := cities(t)
	for format, magic := range map[plot.Format]string{plot.SVG: "<?xml", plot.PNG: "\x89PNG", plot.PDF: "%PDF"} {
		for _, kind := range kinds {
			o := plot.Options{Format: format, DPI: 40, WeakTies: s.c, Title: "Ελλάδα אב", Width: 4}
			file := s.file(t, kind, o)
			assert.True(t, bytes.HasPrefix(file, []byte(magic)), "%s.%s", kind, format)
			assert.True(t, bytes.Equal(file, s.file(t, kind, o)), "%s.%s", kind, format)
		}
	}
	assert.False(t, bytes.Equal(s.file(t, "network", plot.Options{}), s.file(t, "network", plot.Options{Seed: 1})))
}

func TestCaptionSaysWhatIsLeftOut(t *testing.T) {
	small, large := cities(t), rows(t, 400, 300)
	for i := range 400 {
		large.names = append(large.names, fmt.Sprint("the point numbered ", i))
	}
	for _, test := range []struct {
		sample
		kind string
		o    plot.Options
		want string
	}{
		{small, "network", plot.Options{}, "21 points, 26 strong ties, 4 communities. Weak ties are left out."},
		{small, "network", plot.Options{WeakTies: small.c}, "Grey lines are weak ties."},
		{small, "network", plot.Options{MaxTies: 20}, "Only 20 of the strong ties are drawn"},
		{small, "network", plot.Options{NoLabels: true}, "Names are left out."},
		{large, "network", plot.Options{WeakTies: large.c}, "the strongest 4,000 of"},
		{large, "network", plot.Options{Width: 12}, "of 400 names fit."},
		{small, "distance", plot.Options{Mutual: true}, "231 pairs of 21 points. Filled dots"},
		{large, "distance", plot.Options{}, "160,000 ordered pairs of 400 points, counted in bins"},
		{large, "distance", plot.Options{Mutual: true}, "∞"},
		{large, "heatmap", plot.Options{}, "Names are left out."},
		{of(t, pald.Condensed(make([]float64, 80*79/2))), "words", plot.Options{}, "Only the first 60 are shown."},
	} {
		assert.Contains(t, test.text(t, test.kind, test.o), test.want)
	}
}

func TestEveryLanguageIsNamed(t *testing.T) {
	s := load(t, sharedtest.Path(t, "data/rpald/cognate.dist.csv"))
	require.Len(t, s.names, 87)
	for _, kind := range []string{"network", "heatmap"} {
		assert.Subset(t, strings.Fields(s.text(t, kind, plot.Options{WeakTies: s.c})), s.names, kind)
	}
}

func TestNamesStayText(t *testing.T) {
	s := rows(t, 6, 6)
	s.names = []string{"<script>", `"&'</text>`, "a\x00b\nc\xff\uffff", "", strings.Repeat("long", 5000), "العربية 😀"}
	for _, kind := range []string{"network", "heatmap", "words"} {
		text := s.text(t, kind, plot.Options{Title: "<b>"})
		for _, want := range []string{"<b>", "<script>", `"&'</text>`, "a b c?", "…", "العربية"} {
			assert.Contains(t, text, want, kind)
		}
		assert.NotEmpty(t, s.file(t, kind, plot.Options{Format: plot.PDF}))
	}
}

func TestDegenerateInputs(t *testing.T) {
	inf := math.Inf(1)
	for _, d := range [][]float64{{1}, {0}, {inf}, {0, 0, 0}, {1, 1, inf}, {1e-310, 1e308, 1e308}} {
		s := of(t, pald.Condensed(d))
		for _, kind := range []string{"network", "distance", "words"} {
			assert.NotEmpty(t, s.text(t, kind, plot.Options{WeakTies: s.c, Width: 3}), "%s of %v", kind, d)
		}
	}
	s := rows(t, 3, 3)
	for _, xy := range [][]float64{{5, 5, 5, 5, 5, 5}, {0, 1, 0, 2, 0, 3}, {0, 0, 1e-9, 1e12, 0, 1}, {1e300, 0, -1e300, 0, 0, 0}, {1e20, 0, 1e20, 0, 1e20, 0}} {
		o := plot.Options{Coordinates: distance.Points{Data: xy, N: 3, Dim: 2}, Axes: [2]string{"east", "north"}}
		assert.Contains(t, s.text(t, "network", o), "east north", "%v", xy)
	}
}

func TestBadArguments(t *testing.T) {
	s, ctx := cities(t), t.Context()
	var w bytes.Buffer
	var none plot.Options
	for _, o := range []plot.Options{
		{Format: "gif"}, {Width: math.NaN()}, {Width: 1}, {DPI: -1}, {MaxTies: -1}, {Format: plot.PNG, Width: 40, DPI: 1200},
		{Names: towns}, {WeakTies: new(pald.Result)}, {WeakTies: of(t, miles).c},
		{Coordinates: distance.Points{Data: []float64{1}, N: 21, Dim: 2}},
		{Coordinates: distance.Points{Data: append(make([]float64, 41), math.NaN()), N: 21, Dim: 2}},
	} {
		assert.ErrorIs(t, s.draw(ctx, &w, "network", o), pald.ErrOption, "%+v", o)
	}
	_, extension := plot.FormatOf("picture.gif")
	for i, err := range []error{
		extension,
		plot.Network(ctx, nil, s.c.Network(), none), plot.Network(ctx, &w, nil, none), plot.Network(ctx, &w, new(pald.Network), none),
		plot.Heatmap(ctx, &w, nil, none), plot.Heatmap(ctx, &w, new(pald.Result), none),
		plot.Distance(ctx, &w, s.c, nil, none), plot.Distance(ctx, &w, s.c, miles, none),
		plot.Distance(ctx, &w, rows(t, 2, 2).c, pald.Condensed([]float64{math.NaN()}), none),
		plot.Words(ctx, &w, s.c.Network(), s.d, nil, none), plot.Words(ctx, &w, s.c.Network(), s.d, []int{21}, none),
	} {
		assert.ErrorIs(t, err, pald.ErrOption, "case %d", i)
	}
	assert.Zero(t, w.Len())
}

func TestFailuresComeBack(t *testing.T) {
	s := cities(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, kind := range kinds {
		assert.ErrorIs(t, s.draw(ctx, io.Discard, kind, plot.Options{}), context.Canceled, kind)
	}
	reader, closed := io.Pipe()
	require.NoError(t, reader.Close())
	for _, format := range []plot.Format{plot.SVG, plot.PNG, plot.PDF} {
		assert.ErrorIs(t, s.draw(t.Context(), closed, "network", plot.Options{Format: format, DPI: 40}), io.ErrClosedPipe, format)
	}
}
