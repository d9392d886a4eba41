package input_test

import (
	"archive/zip"
	"bytes"
	"context"
	"io/fs"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/fastpald/fastpald/pald/input"
)

// zipped takes names and contents in turn.
func zipped(t testing.TB, members ...string) string {
	t.Helper()
	var packed bytes.Buffer
	z := zip.NewWriter(&packed)
	for k := 0; k < len(members); k += 2 {
		w, err := z.Create(members[k])
		require.NoError(t, err)
		_, err = w.Write([]byte(members[k+1]))
		require.NoError(t, err)
	}
	require.NoError(t, z.Close())
	return packed.String()
}

// workbook writes rows from the cell B3 of the first sheet.
func workbook(t testing.TB, rows [][]any, edit func(*excelize.File)) string {
	t.Helper()
	book := excelize.NewFile()
	for i, row := range rows {
		cell, err := excelize.CoordinatesToCellName(2, 3+i)
		require.NoError(t, err)
		require.NoError(t, book.SetSheetRow("Sheet1", cell, &row))
	}
	if edit != nil {
		edit(book)
	}
	out, err := book.WriteToBuffer()
	require.NoError(t, err)
	return out.String()
}

var fourCells = [][]any{{"Distances"}, {nil, "a", "b", "c", "d"}, {"a", 0}, {"b", 1.5, 0}, {"c", 2, 4, 0}, {"d", 3, 5.25, 6, 0}}

func TestWorkbook(t *testing.T) {
	d := mustOpen(t, write(t, "d.xlsx", workbook(t, fourCells, nil)), input.Options{})
	assert.Equal(t, four, distances(t, d))
	assert.Equal(t, `4 points, lower triangle, sheet "Sheet1"`, d.Summary())

	two := workbook(t, fourCells, func(book *excelize.File) {
		_, err := book.NewSheet("Notes")
		require.NoError(t, err)
		require.NoError(t, book.SetCellValue("Notes", "A1", "hello"))
	})
	_, err := read(t, two, input.Options{})
	assert.Contains(t, refused(t, err, input.ErrAmbiguous, "Sheet1, Notes").Advice, "--sheet")
	assert.Equal(t, abcd, mustRead(t, two, input.Options{Sheet: "sheet1"}).Names())
}

func TestWorkbookKeepsStoredDigitsAndShownLabels(t *testing.T) {
	rows := [][]any{{"site", "day", "x"}, {101, 45000, 0.123456789}, {102, 45001, 2.5}}
	d := mustRead(t, workbook(t, rows, func(book *excelize.File) {
		for column, format := range map[string]string{"B": "0000", "C": "yyyy-mm-dd", "D": "0.0"} {
			style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
			require.NoError(t, err)
			require.NoError(t, book.SetCellStyle("Sheet1", column+"4", column+"5", style))
		}
	}), input.Options{})
	assert.Equal(t, []string{"0101", "0102"}, d.Names())
	assert.Equal(t, []float64{0.123456789, 2.5}, coordinates(d))
}

func TestZippedFile(t *testing.T) {
	assert.Equal(t, four, distances(t, mustRead(t, zipped(t, "d.csv", fourCSV, "__MACOSX/._d.csv", "x"), input.Options{})))
	npz := zipped(t, "labels.npy", "x", "d.npy", npyFile(t, "<f8", "6,", []float64{1.5, 2, 3, 4, 5.25, 6}))
	assert.Equal(t, four, distances(t, mustRead(t, npz, input.Options{Sheet: "d"})))
}

func TestArchiveFaults(t *testing.T) {
	packed, flood := gzipped(t, fourCSV), strings.Repeat("0.5,1.5\n", 1<<20)
	for name, c := range map[string]struct {
		content string
		cause   error
	}{
		"gzip cut off":     {packed[:len(packed)-3], input.ErrTruncated},
		"gzip checksum":    {packed[:len(packed)-8] + "12345678", input.ErrFormat},
		"gzip flood":       {gzipped(t, flood), input.ErrTooLarge},
		"nested":           {gzipped(t, gzipped(t, packed)), input.ErrTooLarge},
		"workbook flood":   {zipped(t, "xl/workbook.xml", flood), input.ErrTooLarge},
		"workbook cut off": {workbook(t, fourCells, nil)[:900], input.ErrTruncated},
		"workbook damaged": {zipped(t, "xl/workbook.xml", "<"), input.ErrFormat},
		"R object":         {gzipped(t, "X\n\x00\x00\x00\x03"), input.ErrFormat},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := read(t, c.content, input.Options{})
			assert.NotEmpty(t, refused(t, err, c.cause).Advice)
		})
	}
}

func TestFailuresOutsideTheFile(t *testing.T) {
	_, err := input.Open(t.Context(), "absent.csv", input.Options{})
	assert.Equal(t, "absent.csv", refused(t, err, fs.ErrNotExist).File)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = input.Read(ctx, strings.NewReader(fourCSV), "-", input.Options{})
	assert.ErrorIs(t, err, context.Canceled)
}
