package text

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
)

func buffered(s string) *bufio.Reader {
	return bufio.NewReader(iotest.OneByteReader(strings.NewReader(s)))
}

func remaining(l *Lines) (all []string) {
	for line, ok := l.Next(); ok; line, ok = l.Next() {
		all = append(all, string(line))
	}
	return all
}

func TestEncodingsAndLineEnds(t *testing.T) {
	for name, c := range map[string]struct {
		content, encoding string
		notes             int
	}{
		"LF":                      {content: "é\nb\n"},
		"CRLF":                    {content: "é\r\nb\r\n"},
		"CR":                      {content: "é\rb"},
		"a mark, which overrules": {content: "\ufeffé\nb", encoding: "latin1"},
		"UTF-16LE":                {content: "\xff\xfe\xe9\x00\n\x00b\x00"},
		"UTF-16BE without a mark": {content: "\x00\xe9\x00\n\x00b"},
		"Latin-1, guessed":        {content: "\xe9\nb", notes: 1},
		"named":                   {content: "\x8e\nb", encoding: "macintosh"},
	} {
		var notes fault.Notes
		lines, err := Open(t.Context(), buffered(c.content), c.encoding, &notes)
		require.NoError(t, err, name)
		assert.Equal(t, []string{"é", "b"}, remaining(lines), name)
		assert.Len(t, notes, c.notes, name)
	}
}

func TestOpenRefusesWhatIsNotText(t *testing.T) {
	_, err := Open(t.Context(), buffered("\x01\x02\x03\x04"), "", new(fault.Notes))
	assert.ErrorIs(t, err, fault.ErrFormat)
	assert.ErrorContains(t, err, "binary")
	_, err = Encoding("runic")
	assert.ErrorIs(t, err, errs.ErrOption)
}

func TestPreviewLeavesTheLinesUnread(t *testing.T) {
	const count = 3000
	content := "# note\n \n" + strings.Repeat(strings.Repeat("x", 500)+"\n", count)
	lines, err := Open(t.Context(), bufio.NewReader(strings.NewReader(content)), "", new(fault.Notes))
	require.NoError(t, err)
	assert.False(t, lines.Whole())
	assert.Less(t, len(remaining(lines.Preview())), count)
	_, ok := lines.NextFilled("#")
	assert.True(t, ok)
	assert.Equal(t, 3, lines.Number())
	assert.Len(t, remaining(lines), count-1)
}

func TestUnpack(t *testing.T) {
	var packed bytes.Buffer
	z := gzip.NewWriter(&packed)
	_, err := io.WriteString(z, "1,2\n")
	require.NoError(t, errors.Join(err, z.Close()))

	r, err := Unpack(buffered(packed.String()))
	require.NoError(t, err)
	assert.NoError(t, iotest.TestReader(r, []byte("1,2\n")))

	r, err = Unpack(buffered(packed.String()[:packed.Len()-3]))
	require.NoError(t, err)
	_, err = io.ReadAll(r)
	assert.ErrorIs(t, err, fault.ErrTruncated)

	r, err = Unpack(buffered("BZh,a,b\n"))
	require.NoError(t, err)
	assert.Nil(t, r, "text that only starts like bzip2")
}

func TestExpansionLimit(t *testing.T) {
	assert.NoError(t, CheckExpansion(1, FreeExpansion))
	assert.ErrorIs(t, CheckExpansion(1, FreeExpansion+1), fault.ErrTooLarge)
	assert.NoError(t, CheckExpansion(1<<20, MaxRatio<<20))
	assert.ErrorIs(t, CheckExpansion(1<<20-1, MaxRatio<<20), fault.ErrTooLarge)
}
