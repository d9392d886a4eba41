package output

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// text returns s as it stands in a file of the format.
func (o Options) text(s string) string {
	switch o.Format {
	case JSON:
		quoted, _ := json.Marshal(s) // never fails for a string
		return string(quoted)
	case GraphML:
		var escaped bytes.Buffer
		_ = xml.EscapeText(&escaped, []byte(s)) // nor does a Buffer
		return escaped.String()
	case Parquet:
		return strings.ToValidUTF8(s, "\ufffd")
	}
	if !o.KeepFormulas && isFormula(s) {
		s = "'" + s
	}
	// Every usual separator is quoted, whichever is in use: a spreadsheet that splits at
	// semicolons would find a formula in "a;=b". Some readers take # for a comment.
	if s == "" || strings.ContainsAny(s, ",;\t\r\n\"#") || strings.TrimSpace(s) != s {
		return `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return s
}

// texts returns the n names as they stand in the file, so that each is escaped only once.
func (o Options) texts(names []string, n int) []string {
	texts := make([]string, n)
	for i := range texts {
		if names == nil {
			texts[i] = o.text(strconv.Itoa(i + 1))
		} else {
			texts[i] = o.text(names[i])
		}
	}
	return texts
}

var plainNumber = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)

// isFormula reports whether a spreadsheet might run s. Some trim blanks first, and some accept
// the full-width signs. A sign with nothing after it, a common word in embeddings, is only text.
func isFormula(s string) bool {
	s = strings.TrimLeftFunc(s, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) })
	first, size := utf8.DecodeRuneInString(s)
	return strings.ContainsRune("=+-@＝＋－＠", first) && len(s) > size && !plainNumber.MatchString(s)
}

// appendNumber appends the shortest digits that read back as v.
func (o *Options) appendNumber(buf []byte, v float64) []byte {
	bits := 64
	if o.Single {
		v, bits = float64(float32(v)), 32
	}
	size := math.Abs(v)
	switch {
	case v == 0:
		return append(buf, '0')
	case !(size <= math.MaxFloat64):
		return append(buf, o.notFinite(v)...)
	case size < 1e-3: // no longer than with leading zeros, and quicker
		return strconv.AppendFloat(buf, v, 'e', -1, bits)
	case size >= 1e6 && size < 1e15:
		return strconv.AppendFloat(buf, v, 'f', -1, bits)
	}
	return strconv.AppendFloat(buf, v, 'g', -1, bits)
}

// notFinite spells NaN and the infinities as the format's usual readers expect.
func (o *Options) notFinite(v float64) string {
	infinity := "Inf"
	if o.Format == GraphML {
		infinity = "Infinity"
	}
	switch {
	case o.Format == JSON:
		return "null"
	case v > 0:
		return infinity
	case v < 0:
		return "-" + infinity
	}
	return "NaN"
}
