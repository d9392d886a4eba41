package namelist

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/readtest"
)

func TestFromList(t *testing.T) {
	for _, c := range []struct {
		content string
		plink   bool
		want    []string
	}{
		{" New York\n\nRome, Italy\n", false, []string{"New York", "Rome, Italy"}},
		{"name\na\nb\n", false, []string{"a", "b"}},
		{"# made today\na\nb\n", false, []string{"a", "b"}},
		{"a,b\n", false, []string{"a", "b"}},
		{"1,a\n2,b\n", false, []string{"a", "b"}},
		{"f a\nf b\n", true, []string{"a", "b"}},
		{"f a\ng a\n", true, []string{"f_a", "g_a"}},
	} {
		lines, err := ReadLines(readtest.Lines(t, c.content))
		require.NoError(t, err)
		names, err := FromList(lines, 2, c.plink, new(fault.Notes))
		require.NoError(t, err, c.content)
		assert.Equal(t, c.want, names, c.content)
	}
	_, err := FromList([]string{"a", "b", "c"}, 2, false, new(fault.Notes))
	assert.ErrorIs(t, err, fault.ErrFormat)
}

func TestOnlyPrefersTheMostLiteralSpelling(t *testing.T) {
	names := []string{"York", "end", "New York", "the", "sample"}
	only := NewOnly(nil, []string{"New York", "The end.", "sample_7"})
	assert.True(t, only.MayKeep([]byte("the")))
	assert.False(t, only.MayKeep([]byte("Rome")))
	var notes fault.Notes
	points, err := only.Choose(names, len(names), &notes)
	require.NoError(t, err)
	assert.Equal(t, []int{1, 2, 3}, points)
	assert.Equal(t, fault.Notes{`--only: not in the file: "sample_7"`}, notes)

	_, err = NewOnly([]string{"York", "END"}, nil).Choose(names, len(names), &notes)
	assert.ErrorIs(t, err, errs.ErrTooFewPoints)
}
