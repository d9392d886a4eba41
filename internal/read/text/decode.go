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

// decode undoes the encoding that the file marks, or else the one that is named.
func decode(r *bufio.Reader, name string) (io.Reader, error) {
	start, err := r.Peek(1024)
	if err != nil && err != io.EOF {
		return nil, err
	}
	named, err := Encoding(name)
	if err != nil {
		return nil, err
	}
	if err := refuseOtherFormats(start); err != nil {
		return nil, err
	}
	if e := wideEncoding(start); e != nil {
		return e.NewDecoder().Reader(r), nil
	}
	if named != nil && !bytes.HasPrefix(start, []byte(byteOrderMark)) {
		return named.NewDecoder().Reader(r), nil
	}
	if isBinary(start) {
		return nil, fault.New(fault.ErrFormat, "this is a binary file of an unknown format").
			Try("save it as text (word vectors: without -binary), .npy or .xlsx")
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

var otherFormats = []struct{ magic, what, advice string }{
	{"\x28\xb5\x2f\xfd", "compressed with zstd", "pipe it in: zstd -dc FILE | pald ... -"},
	{"\xfd7zXZ", "compressed with xz", "pipe it in: xz -dc FILE | pald ... -"},
	{"\xd0\xcf\x11\xe0", "an old or encrypted Excel workbook", "save it as .xlsx or CSV, without a password"},
	{"\x89HDF", "an HDF5 file", "export the array as .npy or CSV"},
	{"PAR1\x15", "a Parquet file", "export the table as CSV"},
	{"ARROW1", "an Arrow file", "export the table as CSV"},
	{"MATLAB ", "a MATLAB file", "export the array with writematrix"},
	{"X\n\x00\x00", "an R object", "export it with write.csv(as.matrix(d), FILE)"},
	{"RDX3\nX\n", "an R workspace", "export the object with write.csv(as.matrix(d), FILE)"},
	{"\x80\x04\x95", "a Python pickle", "export the array with numpy.save"},
	{"%PDF-", "a PDF document", "export the table as CSV"},
	{"<?xml", "an XML document", "export a table or an edge list as CSV"},
	{"<!DOCTYPE", "a web page", "download the raw file"},
	{"<html", "a web page", "download the raw file"},
	{"version https://git-lfs", "a Git LFS pointer", "fetch the data with git lfs pull"},
	{"#NEXUS", "a NEXUS file", "export the distances as PHYLIP or CSV"},
	{"*Vertices", "a Pajek network", "export it as an edge list"},
	{"{\"", "JSON", "export the table as CSV"},
	{"[[", "a nested list", "export the array with numpy.save or numpy.savetxt"},
}

func refuseOtherFormats(start []byte) error {
	start = bytes.TrimLeft(start, "\r\n")
	for _, f := range otherFormats {
		if bytes.HasPrefix(start, []byte(f.magic)) {
			return fault.New(fault.ErrFormat, "this is %s, which is not read", f.what).Try("%s", f.advice)
		}
	}
	return nil
}
