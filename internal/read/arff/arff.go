// Package arff turns Weka's ARFF into CSV, line for line.
package arff

import (
	"bytes"
	"cmp"
	"io"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/text"
)

// CSV has the names of the attributes on the line of @data, and nothing on the lines before.
func CSV(lines *text.Lines) io.Reader {
	var header []byte
	inData := false
	return text.Generate(func(buf []byte) ([]byte, error) {
		line, ok := lines.Next()
		if !ok {
			return buf, cmp.Or(lines.Err(), io.EOF)
		}
		keyword, rest := text.Field(line)
		switch {
		case len(keyword) == 0 || keyword[0] == '%':
		case inData && keyword[0] == '{':
			return buf, fault.New(fault.ErrFormat, "the ARFF file has sparse rows, which are not read").At(lines.Number(), 0).
				Try("make them dense with Weka's filter SparseToNonSparse")
		case inData:
			buf = appendRow(buf, line)
		case bytes.EqualFold(keyword, []byte("@attribute")):
			name, _ := cut(rest, " \t{")
			header = append(text.AppendQuoted(header, name), ',')
		case bytes.EqualFold(keyword, []byte("@data")):
			buf, inData = append(buf, bytes.TrimSuffix(header, []byte(","))...), true
		}
		return append(buf, '\n'), nil
	})
}

// appendRow takes commas between the values, or else blanks.
func appendRow(buf, row []byte) []byte {
	ends := ","
	if bytes.IndexByte(row, ',') < 0 {
		ends = " \t"
	}
	for row = bytes.TrimSpace(row); len(row) > 0; {
		var value []byte
		if value, row = cut(row, ends); string(value) == "?" {
			value = []byte("NA")
		}
		if bytes.ContainsAny(value, `,"`) {
			value = text.AppendQuoted(nil, value)
		}
		buf = append(append(buf, value...), ',')
	}
	return bytes.TrimSuffix(buf, []byte(","))
}

// cut returns the first value, without the quotes of either kind that it may have.
func cut(s []byte, ends string) (value, rest []byte) {
	s = bytes.TrimLeft(s, " \t")
	if len(s) > 0 && (s[0] == '\'' || s[0] == '"') {
		at := 1
		for ; at < len(s) && s[at] != s[0]; at++ {
			if s[at] == '\\' && at+1 < len(s) {
				at++
			}
			value = append(value, s[at])
		}
		s = s[min(at+1, len(s)):]
	}
	end := bytes.IndexAny(s, ends)
	if end < 0 {
		end = len(s)
	}
	return append(value, bytes.TrimSpace(s[:end])...), s[min(end+1, len(s)):]
}
