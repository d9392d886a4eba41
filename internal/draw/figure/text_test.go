package figure

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r2"
)

func TestText(t *testing.T) {
	f, err := New(t.Context(), 100)
	require.NoError(t, err)

	short := f.Shorten(10, 80, "start"+strings.Repeat("-", 500)+"end")
	assert.Regexp(t, "^start-*…-*end$", short)
	assert.LessOrEqual(t, f.Measure(10, short), 80.0)
	assert.Equal(t, []string{"one two", "three"}, f.Wrap(10, 40, "one two three"))

	assert.Nil(t, f.fonts.set("Łódź Αθήνα Москва").runs, "these stay text in a PDF")
	hebrew := f.fonts.set("אב")
	require.Len(t, hebrew.runs, 1)
	last, _ := hebrew.runs[0].Face.NominalGlyph('ב')
	assert.Equal(t, last, hebrew.runs[0].Glyphs[0].GlyphID, "the last letter is on the left")

	f.Text(Style{Size: 10}, r2.Vec{}, "אב")
	assert.False(t, f.Unknown)
	f.fonts.listed = true // as on a system without fonts
	f.Text(Style{Size: 10}, r2.Vec{}, "東京")
	assert.True(t, f.Unknown)
}
