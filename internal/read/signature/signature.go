// Package signature tells formats apart by how a file starts, or else by its name.
package signature

import (
	"bytes"
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/read/number"
	"github.com/fastpald/fastpald/internal/read/text"
)

// Length is how much of a file is looked at.
const Length = 4096

// Start is how a file starts.
type Start struct {
	Bytes     []byte
	Text      []byte // in UTF-8, without leading blanks
	Extension string // in lower case, with its dot
	lines     []string
}

// New decodes the first bytes of a file.
func New(start []byte, extension string) Start {
	s := Start{Bytes: start, Text: text.Start(start), Extension: extension}
	s.lines = strings.FieldsFunc(strings.ToLower(string(s.Text)), func(r rune) bool { return r == '\n' || r == '\r' })
	return s
}

// Test reports whether a file is of some format.
type Test func(Start) bool

// Any passes if one of the tests does.
func Any(tests ...Test) Test {
	return func(s Start) bool { return slices.ContainsFunc(tests, func(t Test) bool { return t(s) }) }
}

// All passes if all of them do.
func All(tests ...Test) Test {
	return func(s Start) bool { return !slices.ContainsFunc(tests, func(t Test) bool { return !t(s) }) }
}

// Bytes tests the first bytes.
func Bytes(test func([]byte) bool) Test { return func(s Start) bool { return test(s.Bytes) } }

// Text tests the first text.
func Text(test func([]byte) bool) Test { return func(s Start) bool { return test(s.Text) } }

// Magic passes a file that starts with one of the given.
func Magic(magics ...string) Test { return MagicAt(0, magics...) }

// MagicAt is Magic at an offset.
func MagicAt(offset int, magics ...string) Test {
	return func(s Start) bool {
		return slices.ContainsFunc(magics, func(m string) bool { return bytes.HasPrefix(s.Bytes[min(offset, len(s.Bytes)):], []byte(m)) })
	}
}

// Has passes a file with the given words near its start.
func Has(words string) Test {
	return func(s Start) bool {
		return bytes.Contains(s.Bytes, []byte(words)) || bytes.Contains(s.Text, []byte(words))
	}
}

// Named passes a file with one of the extensions.
func Named(extensions ...string) Test {
	return func(s Start) bool { return slices.Contains(extensions, s.Extension) }
}

// Binary keeps a magic of letters, such as PAR1, from claiming a table whose first word it is.
func Binary(s Start) bool {
	return slices.ContainsFunc(s.Bytes, func(c byte) bool { return c < '\t' || ('\r' < c && c < 0x1a) })
}

// Markup passes XML and the objects of JSON.
func Markup(s Start) bool { return Opens("", "<", "{")(s) }

// Opens passes a text whose first line starts with one of the given, in lower case, apart from lines that start with comment.
func Opens(comment string, words ...string) Test {
	return func(s Start) bool {
		i := slices.IndexFunc(s.lines, func(line string) bool {
			return strings.TrimSpace(line) != "" && (comment == "" || !strings.HasPrefix(line, comment))
		})
		return i >= 0 && starts(s.lines[i], words)
	}
}

// Line passes a text with any line that starts so.
func Line(words ...string) Test {
	return func(s Start) bool {
		return slices.ContainsFunc(s.lines, func(line string) bool { return starts(line, words) })
	}
}

// starts takes a space at the end of a word for any blank, or the end of the line.
func starts(line string, words []string) bool {
	line = strings.TrimLeft(line, " \t")
	return slices.ContainsFunc(words, func(word string) bool {
		stem, whole := strings.CutSuffix(word, " ")
		rest, found := strings.CutPrefix(line, stem)
		return found && (!whole || rest == "" || rest[0] == ' ' || rest[0] == '\t')
	})
}

// eachRow reports whether the first few rows, without comments, all fit.
func (s Start) eachRow(fits func(fields []string) bool) bool {
	const enough = 8
	rows := 0
	for i, line := range s.lines {
		line, _, _ = strings.Cut(line, "#")
		fields := strings.Fields(line)
		if i == len(s.lines)-1 && len(s.Bytes) == Length && len(fields) > 0 {
			if i > 0 {
				break
			}
			fields = fields[:len(fields)-1] // which is cut off
		}
		if len(fields) == 0 {
			continue
		}
		if !fits(fields) {
			return false
		}
		if rows++; rows == enough {
			break
		}
	}
	return rows > 0
}

// LIBSVM has a label and then index:value cells, whose indices rise.
func LIBSVM(s Start) bool {
	most := 0
	return s.eachRow(func(fields []string) bool {
		last := ""
		for k, field := range fields {
			index, value, paired := strings.Cut(field, ":")
			switch {
			case k == 0 && !paired && strings.Trim(field, "0123456789+-.,e") == "", index == "qid":
			case !number.Whole(index) || number.Plain.Class(value) != number.Number || len(index) < len(last) || (len(index) == len(last) && index <= last):
				return false
			default:
				last, most = index, max(most, k)
			}
		}
		return true
	}) && most > 1
}

// SIF has one of Cytoscape's kinds of interaction between the names.
func SIF(s Start) bool {
	return s.Extension == ".sif" || len(s.lines) > 1 && Has("pp")(s) && s.eachRow(func(fields []string) bool {
		return len(fields) > 2 && (fields[1] == "pp" || fields[1] == "pd") && number.Plain.Class(fields[2]) == number.Text
	})
}

// FASTA has letters under a name.
func FASTA(s Start) bool {
	return len(s.lines) > 1 && s.lines[0][0] == '>' && strings.Trim(s.lines[1], "abcdefghijklmnopqrstuvwxyz-*.?") == "" && len(s.lines[1]) > 3
}

// Newick has parentheses that end in a semicolon, or that hold lengths after colons.
func Newick(s Start) bool {
	first, rest, ended := strings.Cut(strings.Join(s.lines, "\n"), ";")
	ended = ended && (rest == "" || rest[0] == '\n')
	depth := 0
	for i, c := range first {
		if depth += strings.Count(string(c), "(") - strings.Count(string(c), ")"); depth <= 0 {
			return i > 0 && ended && strings.Contains(first, ",") && !strings.ContainsAny(first[i+1:], "(,") && strings.ContainsAny(first, "abcdfghijklmnopqrstuvwxyz:")
		}
	}
	return strings.Contains(first, ":") && strings.Contains(first, ",")
}

// GML has a list under the key graph.
func GML(s Start) bool {
	if !Line("graph ", "graph[")(s) {
		return false
	}
	_, rest, _ := strings.Cut("\n"+strings.Join(s.lines, "\n"), "\ngraph")
	return strings.HasPrefix(strings.TrimSpace(rest), "[")
}
