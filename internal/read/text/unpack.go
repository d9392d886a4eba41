// Package text turns the bytes of a file into lines of UTF-8, whatever their compression,
// encoding and line ends.
package text

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"io"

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
func CheckExpansion(packed, unpacked uint64) error {
	if unpacked <= FreeExpansion || unpacked/MaxRatio <= packed {
		return nil
	}
	return fault.New(fault.ErrTooLarge, "the archive expands past the limit of %d times its size", MaxRatio).
		Try("if you trust it, unpack it yourself and pass the result")
}

// Unpack undoes gzip or bzip2. It returns nil if r is neither.
func Unpack(r *bufio.Reader) (io.Reader, error) {
	magic, _ := r.Peek(10) // a failure comes back on the next read
	u := &unpacker{packed: counter{r: r}}
	switch {
	case bytes.HasPrefix(magic, []byte("\x1f\x8b")):
		z, err := gzip.NewReader(&u.packed)
		if err != nil {
			return nil, Damaged(err)
		}
		u.r = z
	case bytes.HasPrefix(magic, []byte("BZh")) && bytes.HasSuffix(magic, []byte("1AY&SY")):
		u.r = bzip2.NewReader(&u.packed)
	default:
		return nil, nil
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
	} else if err := CheckExpansion(u.packed.n, u.unpacked); err != nil {
		u.err = err
	}
	return n, u.err
}
