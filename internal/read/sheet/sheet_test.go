package sheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
)

// zipped returns an archive in which each file holds its own name.
func zipped(t *testing.T, names ...string) []byte {
	t.Helper()
	var out bytes.Buffer
	z := zip.NewWriter(&out)
	for _, name := range names {
		w, err := z.Create(name)
		require.NoError(t, err)
		_, err = io.WriteString(w, name)
		require.NoError(t, err)
	}
	require.NoError(t, z.Close())
	return out.Bytes()
}

func open(t *testing.T, data []byte) *Archive {
	t.Helper()
	a, err := Open(bytes.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	return a
}

func TestMemberIsChosenByNameOrNumber(t *testing.T) {
	one, two := open(t, zipped(t, "__MACOSX/b.npy", ".DS_Store", "b.npy")), open(t, zipped(t, "a.npy", "b.npy"))
	assert.False(t, two.IsWorkbook())
	for choice, a := range map[string]*Archive{"": one, "B": two, "b.npy": two, "2": two} {
		r, name, err := a.Member(choice)
		require.NoError(t, err, choice)
		assert.Equal(t, "b.npy", name)
		assert.NoError(t, iotest.TestReader(r, []byte("b.npy")))
		assert.NoError(t, r.Close())
	}
	_, _, err := two.Member("")
	assert.ErrorIs(t, err, fault.ErrAmbiguous)
	_, _, err = two.Member("3")
	assert.ErrorIs(t, err, errs.ErrOption)
}

func TestACutArchiveIsRefused(t *testing.T) {
	data := zipped(t, "a.csv")[:40]
	_, err := Open(bytes.NewReader(data), int64(len(data)))
	assert.ErrorIs(t, err, fault.ErrTruncated)
}

func TestTheSheetWithDataBecomesText(t *testing.T) {
	book := excelize.NewFile()
	_, err := book.NewSheet("Data")
	require.NoError(t, err)
	require.NoError(t, book.SetSheetRow("Data", "B1", &[]any{"a\t\"b\"", 0.123456789012}))
	require.NoError(t, book.SetSheetRow("Data", "B3", &[]any{"c"}))
	file, err := book.WriteToBuffer()
	require.NoError(t, errors.Join(err, book.Close()))

	a := open(t, file.Bytes())
	require.True(t, a.IsWorkbook())
	tsv, name, err := a.Sheet(t.Context(), "")
	require.NoError(t, err)
	assert.Equal(t, "Data", name)
	assert.Equal(t, "\"a \"\"b\"\"\"\t0.123456789012\n\nc\t\n", string(tsv))
}

func TestOnlyDatesTimesAndPaddingOutliveTheirFormat(t *testing.T) {
	const custom = 170
	for code, want := range map[string]int{
		"0000": custom, "yyyy": date, "dd.mm.yyyy": date, "[$-409]mmm": date, "h:mm AM/PM": clock,
		"[h]:mm": general, "mm:ss": general, `0.0 "mg/L"`: general, `0\ \d`: general, "0.00E+00": general, "[Red]0.0": general, "General": general, "# ?/?": general,
	} {
		assert.Equal(t, want, standIn(custom, code), code)
	}
}
