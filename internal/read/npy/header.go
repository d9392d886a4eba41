// Package npy reads NumPy's .npy format, without a copy where the file's layout allows it.
package npy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
)

// Magic starts every file.
const Magic = "\x93NUMPY"

const maxHeader = 1 << 16

// Header describes an array of one or two dimensions.
type Header struct {
	Rows, Cols int // Cols is 1 in a vector
	Vector     bool
	Fortran    bool
	BigEndian  bool
	Kind       byte // 'f', 'i', 'u' or 'b'
	Size       int  // bytes an element
	Offset     int  // where the data starts
}

// Bytes is the size of the data.
func (h Header) Bytes() int { return h.Rows * h.Cols * h.Size }

// Type is NumPy's name for the elements.
func (h Header) Type() string {
	if h.Kind == 'b' {
		return "bool"
	}
	return map[byte]string{'f': "float", 'i': "int", 'u': "uint"}[h.Kind] + strconv.Itoa(8*h.Size)
}

// ReadHeader reads up to the start of the data.
func ReadHeader(r io.Reader) (Header, error) {
	var lead [len(Magic) + 2]byte
	if _, err := io.ReadFull(r, lead[:]); err != nil {
		return Header{}, short(err)
	}
	version := lead[len(Magic)]
	if !bytes.HasPrefix(lead[:], []byte(Magic)) || version < 1 || version > 3 {
		return Header{}, malformed("version %d is unknown", version)
	}
	var length [4]byte
	width := 2 * min(int(version), 2)
	if _, err := io.ReadFull(r, length[:width]); err != nil {
		return Header{}, short(err)
	}
	size := binary.LittleEndian.Uint32(length[:])
	if size > maxHeader {
		return Header{}, malformed("it claims a length of %d bytes", size)
	}
	dict := make([]byte, size)
	if _, err := io.ReadFull(r, dict); err != nil {
		return Header{}, short(err)
	}
	h := Header{Offset: len(lead) + width + len(dict)}
	err := h.parse(strings.NewReplacer(" ", "", `"`, "'").Replace(string(dict)))
	return h, err
}

func (h *Header) parse(dict string) error {
	h.Fortran = strings.Contains(dict, "'fortran_order':True")
	if !h.Fortran && !strings.Contains(dict, "'fortran_order':False") {
		return malformed("it has no fortran_order")
	}
	descr, _ := between(dict, "'descr':'", "'")
	if err := h.parseType(descr); err != nil {
		return err
	}
	shape, ok := between(dict, "'shape':(", ")")
	if !ok {
		return malformed("it has no shape")
	}
	return h.parseShape(shape)
}

func (h *Header) parseType(descr string) error {
	switch code := strings.TrimLeft(descr, "<>|="); code {
	case "f2", "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "b1":
		h.Kind, h.Size, h.BigEndian = code[0], int(code[1]-'0'), descr[0] == '>'
		return nil
	case "":
		descr = "record"
	}
	return fault.New(fault.ErrFormat, "the array has elements of type %s, not plain numbers", fault.Quote(descr)).
		Try("save it with numpy.save(FILE, a.astype(float))")
}

func (h *Header) parseShape(shape string) error {
	dims := strings.FieldsFunc(shape, func(r rune) bool { return r == ',' || r == 'L' }) // Python 2 wrote 3L
	if len(dims) != 1 && len(dims) != 2 {
		return fault.New(fault.ErrFormat, "the array has %d dimensions", len(dims)).Try("save one row a point: a.reshape(len(a), -1)")
	}
	sizes := [2]int{1, 1}
	for i, dim := range dims {
		size, err := strconv.Atoi(dim)
		if err != nil || size < 0 {
			return malformed("its shape is %s", fault.Quote(shape))
		}
		sizes[i] = size
	}
	h.Rows, h.Cols, h.Vector = sizes[0], sizes[1], len(dims) == 1
	if h.Rows == 0 || h.Cols == 0 {
		return fault.New(fault.ErrFormat, "the array is empty").Try("check the step that wrote it")
	}
	if h.Rows > math.MaxInt/16/h.Cols {
		return fault.New(fault.ErrTruncated, "the header claims a shape of %d by %d, which no file holds", h.Rows, h.Cols).Try("save it again")
	}
	return nil
}

func between(s, before, after string) (string, bool) {
	_, s, _ = strings.Cut(s, before)
	s, _, ok := strings.Cut(s, after)
	return s, ok
}

func malformed(format string, args ...any) error {
	return fault.New(fault.ErrFormat, "the .npy header is damaged: "+format, args...).Try("save the array again with numpy.save")
}

func short(err error) error {
	if err == io.EOF || errors.Is(err, io.ErrUnexpectedEOF) {
		return fault.New(fault.ErrTruncated, "the file ends inside its .npy header").Try(fault.CopyAgain)
	}
	return err
}
