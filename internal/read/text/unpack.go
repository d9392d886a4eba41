// Package text turns the bytes of a file into lines of UTF-8, whatever their compression,
// encoding and line ends.
package text

import (
	"bufio"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"io"
	"slices"

	"github.com/fastpald/fastpald/internal/read/fault"
)

// An archive may expand to FreeExpansion bytes, and past that to MaxRatio times its own size.
// Tables compress 3 to 30 times, and files made to exhaust memory 150 to 1,000 times. Unlike a
// fixed size, a ratio is exceeded at the start of such a file, and not by an honest large one.
const (
	FreeExpansion = 2 << 20
	MaxRatio      = 100
)

// CheckExpansion refuses an archive that expands too far.
func CheckExpansion(packed, unpacked uint64) error { return checkRatio(packed, unpacked, MaxRatio) }

func checkRatio(packed, unpacked, ratio uint64) error {
	if unpacked <= FreeExpansion || unpacked/ratio <= packed {
		return nil
	}
	return fault.New(fault.ErrTooLarge, "the archive expands past the limit of %d times its size", ratio).
		Try("if you trust it, unpack it yourself and pass the result")
}

// Compression is a way to pack one stream.
type Compression struct {
	Magic string // in which ? is any byte
	Ratio uint64 // how far it may expand
	Open  func(io.Reader) (io.Reader, error)
}

func compressionOf(start []byte, more []Compression) *Compression {
	for _, c := range append([]Compression{
		{"\x1f\x8b", MaxRatio, func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) }},
		{"BZh?1AY&SY", MaxRatio, func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }},
	}, more...) {
		if slices.EqualFunc([]byte(c.Magic), start[:min(len(start), len(c.Magic))], func(want, got byte) bool { return want == got || want == '?' }) {
			return &c
		}
	}
	return nil
}

// IsPacked reports whether Unpack would undo what starts so.
func IsPacked(start []byte, more ...Compression) bool { return compressionOf(start, more) != nil }

// Unpack undoes gzip, bzip2 or one of more. It returns nil if r is none of them.
func Unpack(r *bufio.Reader, more ...Compression) (io.Reader, error) {
	magic, _ := r.Peek(10) // a failure comes back on the next read
	c := compressionOf(magic, more)
	if c == nil {
		return nil, nil
	}
	u := &unpacker{packed: counter{r: r}, ratio: c.Ratio}
	var err error
	if u.r, err = c.Open(&u.packed); err != nil {
		return nil, Damaged(err)
	}
	return u, nil
}

// Damaged describes the failure of a decompressor.
func Damaged(err error) error {
	if known := new(fault.Error); errors.As(err, &known) {
		return err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return fault.New(fault.ErrTruncated, "the archive ends early").Try(fault.CopyAgain)
	}
	return fault.New(errors.Join(fault.ErrFormat, err), "the archive is damaged (%v)", err).Try("copy or export it again")
}

type counter struct {
	r io.Reader
	n uint64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.n += uint64(n)
	return n, err
}

type unpacker struct {
	r        io.Reader
	packed   counter
	unpacked uint64
	ratio    uint64
	err      error // kept, since bufio's Peek hands an error over only once
}

func (u *unpacker) Read(p []byte) (n int, err error) {
	if u.err != nil {
		return 0, u.err
	}
	n, u.err = u.r.Read(p)
	u.unpacked += uint64(n)
	if u.err != nil && u.err != io.EOF {
		u.err = Damaged(u.err)
	} else if err := checkRatio(u.packed.n, u.unpacked, u.ratio); err != nil {
		u.err = err
	}
	return n, u.err
}
