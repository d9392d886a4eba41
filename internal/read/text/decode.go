package text

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
)

// Encoding looks up a name such as "windows-1250". The empty name gives nil, which detects.
func Encoding(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	e, err := htmlindex.Get(name)
	if err != nil {
		return nil, fault.New(errs.ErrOption, "unknown --encoding %q", name).Try("use a name such as utf-8, latin1, windows-1250 or shift_jis")
	}
	return e, nil
}

// telling is how many bytes show an encoding.
const telling = 1024

// Decode undoes the encoding that the file marks, or else the one that is named.
func Decode(r *bufio.Reader, name string) (io.Reader, error) {
	start, err := r.Peek(telling)
	if err != nil && err != io.EOF {
		return nil, err
	}
	named, err := Encoding(name)
	if err != nil {
		return nil, err
	}
	if e := wideEncoding(start); e != nil {
		return e.NewDecoder().Reader(r), nil
	}
	if bytes.HasPrefix(start, []byte(byteOrderMark)) {
		_, err := r.Discard(len(byteOrderMark))
		return r, err
	}
	if named != nil {
		return named.NewDecoder().Reader(r), nil
	}
	if isBinary(start) {
		return nil, fault.New(fault.ErrFormat, "this is a binary file of an unknown format").
			Try("save it as CSV, .npy or Parquet")
	}
	return r, nil
}

const byteOrderMark = "\ufeff"

func wideEncoding(start []byte) encoding.Encoding {
	var zeros [2]int
	for i, c := range start {
		if c == 0 {
			zeros[i%2]++
		}
	}
	// Without a mark, UTF-16 shows in the zero half of each digit and delimiter.
	half := func(i int) bool { return zeros[i] > len(start)/3 && zeros[1-i] <= len(start)/50 }
	switch s := string(start[:min(len(start), 4)]); {
	case s == "\xff\xfe\x00\x00" || s == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(start, []byte("\xff\xfe")) || half(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(start, []byte("\xfe\xff")) || half(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

func isBinary(start []byte) bool {
	control := 0
	for _, c := range start {
		if c < '\t' || ('\r' < c && c < 0x1a) {
			control++
		}
	}
	return control > 2+len(start)/32
}

// Start returns the text with which some bytes start, in UTF-8 if they are in a wider encoding, and without leading blanks.
func Start(start []byte) []byte {
	if e := wideEncoding(start[:min(len(start), telling)]); e != nil {
		start, _ = e.NewDecoder().Bytes(start) // what it cannot decode, it replaces
	}
	return bytes.TrimLeft(start, byteOrderMark+" \t\r\n")
}
