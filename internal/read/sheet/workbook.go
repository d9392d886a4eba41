package sheet

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/text"
)

// maxWorkbook is the most XML that a workbook may hold. All of it is kept in memory.
const maxWorkbook = 1 << 30

// Sheet returns a sheet as tab-separated text with a line for each row, and its name.
// The name may be empty if only one sheet has data.
func (a *Archive) Sheet(ctx context.Context, name string) (tsv []byte, chosen string, err error) {
	if a.unpacked > maxWorkbook {
		return nil, "", fault.New(fault.ErrTooLarge, "the workbook expands past the limit of %d MiB", maxWorkbook>>20).Try("save the sheet as CSV")
	}
	// The library holds the archive, its XML, and a structure for each string and style.
	parsed := max(a.SizeOf("xl/sharedStrings.xml"), 0) + max(a.SizeOf("xl/styles.xml"), 0)
	if err := memory.Of(ctx).Take(3*a.size + 2*int64(a.unpacked) + 12*parsed); err != nil {
		return nil, "", err
	}
	defer func() {
		if r := recover(); r != nil { // excelize trusts the indices in a file
			err = damaged(fmt.Errorf("%v", r))
		}
	}()
	book, err := excelize.OpenReader(io.NewSectionReader(a.r, 0, a.size), excelize.Options{UnzipSizeLimit: maxWorkbook, UnzipXMLSizeLimit: maxWorkbook, ShortDatePattern: datePattern})
	if err != nil {
		return nil, "", damaged(err)
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	all := book.GetSheetList()
	i, err := choose(all, slices.DeleteFunc(slices.Clone(all), func(s string) bool { return !hasData(book, s) }), name, "sheet")
	if err != nil {
		return nil, "", err
	}
	tsv, err = a.render(ctx, book, all[i])
	return tsv, all[i], err
}

func damaged(err error) error {
	return fault.New(fault.ErrFormat, "the workbook is damaged (%v)", err).Try("open it in a spreadsheet and save it again")
}

// choose resolves --sheet, a name or a number from 1. Without it there must be one candidate.
func choose(all, candidates []string, name, noun string) (int, error) {
	list := fault.List(all, len(all))
	if name != "" {
		i := slices.IndexFunc(all, func(s string) bool { return strings.EqualFold(s, name) })
		if k, err := strconv.Atoi(name); i < 0 && err == nil && k <= len(all) {
			i = k - 1
		}
		if i < 0 {
			return 0, fault.New(errs.ErrOption, "--sheet: there is no %s %q", noun, name).Try("choose from: %s", list)
		}
		return i, nil
	}
	switch len(candidates) {
	case 0:
		return 0, fault.New(fault.ErrFormat, "no %s has data", noun).Try("check the step that wrote the file")
	case 1:
		return slices.Index(all, candidates[0]), nil
	}
	return 0, fault.New(fault.ErrAmbiguous, "%d %ss have data: %s", len(candidates), noun, fault.List(candidates, len(candidates))).Try("choose one with --sheet")
}

func hasData(book *excelize.File, sheet string) bool {
	if visible, err := book.GetSheetVisible(sheet); err != nil || !visible {
		return false
	}
	found := false
	// A failure is met again, and reported, if the sheet is read.
	_ = eachRow(book, sheet, true, func(cells []string) bool { found = len(cells) > 0; return !found })
	return found
}

func eachRow(book *excelize.File, sheet string, raw bool, visit func(cells []string) bool) error {
	rows, err := book.Rows(sheet)
	if err != nil {
		return damaged(err)
	}
	for count := 0; err == nil && count < excelize.TotalRows && rows.Next(); count++ {
		var cells []string
		cells, err = rows.Columns(excelize.Options{RawCellValue: raw})
		if err == nil && !visit(cells) {
			break
		}
	}
	if err = errors.Join(err, rows.Error(), rows.Close()); err != nil {
		return damaged(err)
	}
	return nil
}

func (a *Archive) render(ctx context.Context, book *excelize.File, sheet string) ([]byte, error) {
	// Stored values keep all their digits, whatever the cell shows.
	var rows [][]string
	left, width, size := excelize.MaxColumns, 0, 0
	tooLarge := func() error {
		return text.CheckExpansion(uint64(a.size), uint64(size+len(rows)*width))
	}
	var refusal error
	tally := memory.Of(ctx).Ebbing()
	err := eachRow(book, sheet, true, func(cells []string) bool {
		rows, width = append(rows, cells), max(width, len(cells))
		before := size
		for j, cell := range cells {
			size += 16 + len(cell)
			if cell != "" {
				left = min(left, j)
			}
		}
		refusal = tally.Add(size-before+32, 32)
		return ctx.Err() == nil && tooLarge() == nil && refusal == nil
	})
	if err = errors.Join(err, ctx.Err(), tooLarge(), refusal); err != nil {
		return nil, err
	}
	if err := showLabels(book, sheet, rows, left); err != nil {
		return nil, err
	}
	length := len(rows) * (width + 1)
	for _, cells := range rows {
		for _, cell := range cells {
			length += len(cell)
		}
	}
	if err := memory.Of(ctx).Take(int64(length)); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	out.Grow(length)
	for _, cells := range rows {
		writeRow(&out, cells, left, width)
	}
	return out.Bytes(), nil
}

// oneLine writes a line break as table.OneLine expects it.
var oneLine = strings.NewReplacer(`"`, `""`, "\r\n", "\v", "\n", "\v", "\r", "\v", "\t", " ")

func writeRow(out *bytes.Buffer, cells []string, left, width int) {
	for j := left; j < width && len(cells) > 0; j++ {
		if j > left {
			out.WriteByte('\t')
		}
		switch {
		case j >= len(cells):
		case strings.ContainsAny(cells[j], "\"\t\r\n"):
			out.WriteString(`"` + oneLine.Replace(cells[j]) + `"`)
		default:
			out.WriteString(cells[j])
		}
	}
	out.WriteByte('\n')
}
