package sheet

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/xuri/excelize/v2"

	"github.com/fastpald/fastpald/internal/read/number"
)

// A cell gives its stored number whatever it shows, but for dates, times of day and ids such as 0101, which are stored as numbers and are none.

// The built-in formats that stand for all others.
const (
	general     = 0
	date        = 14
	clock       = 21
	datePattern = "yyyy-mm-dd hh:mm:ss"
)

// literals are the parts of a format that are shown as they are, and its colours, locales and conditions.
var literals = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general|e[-+]`) })

// standIn returns general, date or clock for a format, or its own id if it pads with zeros.
func standIn(id int, code string) int {
	code = strings.ToLower(code)
	bare := literals().ReplaceAllString(code, "")
	switch {
	case slices.ContainsFunc([]string{"[h", "[m]", "[mm]", "[s"}, func(elapsed string) bool { return strings.Contains(code, elapsed) }):
		return general
	case strings.ContainsAny(bare, "yd"), strings.Contains(bare, "m") && !strings.ContainsAny(bare, "hs"),
		14 <= id && id <= 17, id == 22, 27 <= id && id <= 31, 34 <= id && id <= 36, 50 <= id && id <= 58:
		return date
	case strings.Contains(bare, "h"), 18 <= id && id <= 21, id == 32, id == 33:
		return clock
	case len(code) > 1 && strings.Trim(code, "0") == "":
		return id
	}
	return general
}

// simplifyFormats gives each style its stand-in, and reports whether any is not general.
func simplifyFormats(book *excelize.File) (some bool) {
	if book.Styles == nil || book.Styles.CellXfs == nil {
		return false
	}
	codes := map[int]string{}
	if custom := book.Styles.NumFmts; custom != nil {
		for _, f := range custom.NumFmt {
			codes[f.NumFmtID] = f.FormatCode
		}
	}
	for _, style := range book.Styles.CellXfs.Xf {
		if id := style.NumFmtID; id != nil {
			*id = standIn(*id, codes[*id])
			some = some || *id != general
		}
	}
	return some
}

// showLabels writes those cells as text. A time is a label only where names are, in column left or in the header,
// and only if most numbers are no times: otherwise it says how long something takes.
func showLabels(book *excelize.File, sheet string, rows [][]string, left int) error {
	if !simplifyFormats(book) {
		return nil
	}
	top := slices.IndexFunc(rows, func(cells []string) bool { return len(cells) > left+1 })
	labels := map[*string]string{}
	i, times, numbers := 0, 0, 0
	err := eachRow(book, sheet, false, func(shown []string) bool {
		for j := 0; i < len(rows) && j < min(len(shown), len(rows[i])); j++ {
			cell, stored := shown[j], &rows[i][j]
			switch {
			case number.Plain.Class(*stored) != number.Number:
			case len(cell) == len(datePattern) && cell[4] == '-':
				*stored = strings.TrimSuffix(cell, " 00:00:00")
			case number.Whole(cell) && strings.TrimLeft(cell, "0") == strings.TrimLeft(*stored, "0"):
				*stored, numbers = cell, numbers+1
			case !strings.Contains(cell, ":"):
				numbers++
			case j == left || i == top:
				labels[stored] = strings.TrimSuffix(cell, ":00")
			default:
				times++
			}
		}
		i++
		return i < len(rows)
	})
	for stored, label := range labels {
		if times <= numbers {
			*stored = label
		}
	}
	return err
}
