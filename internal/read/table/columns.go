package table

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
)

// Header is the names of the columns, or nil.
type Header []string

// Cell returns the name of column j, or "".
func (h Header) Cell(j int) string {
	if j < len(h) {
		return h[j]
	}
	return ""
}

// Label is how a message refers to column j.
func (h Header) Label(j int) string {
	if name := h.Cell(j); name != "" {
		return OneLine(name)
	}
	return "column " + strconv.Itoa(j+1)
}

// Labels is Label for several columns.
func (h Header) Labels(columns []int) []string {
	labels := make([]string, len(columns))
	for k, j := range columns {
		labels[k] = h.Label(j)
	}
	return labels
}

// Find resolves a number from 1, or else a name, among width columns. flag is for the error.
func (h Header) Find(flag, column string, width int) (int, error) {
	column = strings.TrimSpace(column)
	if k, err := strconv.Atoi(column); err == nil && 1 <= k && k <= width {
		return k - 1, nil
	}
	names := h[:min(len(h), width)]
	j := slices.Index(names, column)
	if j < 0 && Fold(column) != "" {
		j = slices.IndexFunc(names, func(name string) bool { return Fold(name) == Fold(column) })
	}
	switch {
	case j < 0 && len(names) == 0:
		return 0, fault.New(errs.ErrOption, "%s: there is no column %q", flag, column).Try("the table has no header, so use numbers from 1 to %d", width)
	case j < 0:
		return 0, fault.New(errs.ErrOption, "%s: there is no column %q", flag, column).
			Try("use numbers from 1 to %d, or names: %s", width, fault.List(names, len(names)))
	case slices.Contains(names[j+1:], names[j]):
		return 0, fault.New(fault.ErrAmbiguous, "%s: several columns are named %q", flag, column).Try("use numbers from 1 to %d", width)
	}
	return j, nil
}

// Select resolves the items of --columns: a column, a range "2-5", or "-" before either to leave it out.
func (h Header) Select(items []string, width int) (take, leave []int, err error) {
	for _, item := range items {
		list := &take
		if rest, negated := strings.CutPrefix(item, "-"); negated && !slices.Contains(h, item) {
			item, list = rest, &leave
		}
		from, to, err := h.span(item, width)
		if err != nil {
			return nil, nil, err
		}
		for j := from; j <= to; j++ {
			*list = append(*list, j)
		}
	}
	if len(slices.Compact(slices.Sorted(slices.Values(take)))) < len(take) {
		return nil, nil, fault.New(errs.ErrOption, "--columns names a column twice").Try("list each once")
	}
	return take, leave, nil
}

func (h Header) span(item string, width int) (from, to int, err error) {
	first, last, isRange := strings.Cut(item, "-")
	if isRange && !slices.Contains(h, item) {
		from, errFrom := h.Find("--columns", first, width)
		to, errTo := h.Find("--columns", last, width)
		if errFrom == nil && errTo == nil && from <= to {
			return from, to, nil
		}
	}
	from, err = h.Find("--columns", item, width)
	return from, from, err
}

// idHeadings and idNouns are folded. A noun counts with "id" or "no" after it.
var (
	idHeadings = []string{"id", "index", "idx", "rownames", "unnamed0", "name", "sample", "subject", "fid", "iid", "sid", "uid", "eid", "geoid", "taxid", "fips", "barcode", "cellid"}
	idNouns    = []string{"row", "sample", "subject", "patient", "participant", "person", "user", "customer", "item", "object", "record", "case", "site", "station", "node", "serial"}
	// featureHeadings stand over the names of what was measured, in tables that have a column for each sample.
	featureHeadings = []string{"otu", "otuid", "asv", "asvid", "taxon", "featureid", "gene", "geneid", "genename", "genesymbol", "entrezid", "probe", "probeid", "idref", "transcriptid", "targetid", "cladename"}
)

// IsFeatureHeading reports whether a heading says that the rows are genes, taxa or the like.
func IsFeatureHeading(heading string) bool { return slices.Contains(featureHeadings, Fold(heading)) }

// IsIDHeading reports whether a heading says that its column names the rows.
func IsIDHeading(heading string) bool {
	lower, folded := strings.ToLower(heading), Fold(heading)
	numbersNoun := func(end string) bool {
		noun, ok := strings.CutSuffix(folded, end)
		return ok && slices.Contains(idNouns, noun)
	}
	return slices.Contains(idHeadings, folded) || slices.Contains(featureHeadings, folded) || slices.ContainsFunc([]string{"id", "no"}, numbersNoun) ||
		slices.ContainsFunc([]string{"_id", " id", ".id", "-id"}, func(end string) bool { return strings.HasSuffix(lower, end) }) ||
		strings.HasSuffix(heading, "Id") || (strings.HasSuffix(heading, "ID") && heading != strings.ToUpper(heading))
}

// OneLine turns each line break into a space. A workbook's breaks come as vertical tabs, so that its rows keep their numbers.
func OneLine(cell string) string {
	if !strings.ContainsAny(cell, "\n\v\r") {
		return cell
	}
	return strings.NewReplacer("\r\n", " ", "\n", " ", "\v", " ", "\r", " ").Replace(cell)
}

// Fold keeps the letters and digits of a name, in lower case. That survives what R and
// spreadsheets do to headers.
func Fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}
