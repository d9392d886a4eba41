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
	"slices"

	"github.com/klauspost/compress/zstd"
	"github.com/mikelolasagasti/xz"

	"github.com/fastpald/fastpald/internal/read/fault"
)

// An archive may expand to FreeExpansion bytes, and past that to MaxRatio times its own size.
// Tables compress 3 to 30 times, and files made to exhaust memory 150 to 1,000 times. Unlike a
// fixed size, a ratio is exceeded at the start of such a file, and not by an honest large one.
// xz and zstd also find rows that repeat far apart, and pack those other files 6,000 times and more.
const (
	FreeExpansion = 2 << 20
	MaxRatio      = 100
	maxTightRatio = 1000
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

// The window of xz or zstd is memory that a header asks for. Their default levels take 8 MiB, and their highest 64 and 128.
const leastWindow, mostWindow = 8 << 20, 128 << 20

// compression is a way to pack one stream.
type compression struct {
	starts func(magic []byte) bool
	ratio  uint64
	open   func(r io.Reader, window int64) (io.Reader, error)
}

func prefix(magic string) func([]byte) bool {
	return func(start []byte) bool { return bytes.HasPrefix(start, []byte(magic)) }
}

var compressions = [...]compression{
	{prefix("\x1f\x8b"), MaxRatio, func(r io.Reader, _ int64) (io.Reader, error) { return gzip.NewReader(r) }},
	{isBzip2, MaxRatio, func(r io.Reader, _ int64) (io.Reader, error) { return bzip2.NewReader(r), nil }},
	{prefix("\xfd7zXZ\x00"), maxTightRatio, func(r io.Reader, window int64) (io.Reader, error) { return xz.NewReader(r, uint32(window)) }},
	{isZstd, maxTightRatio, func(r io.Reader, window int64) (io.Reader, error) {
		// With one decoder there is no goroutine, and so nothing to close.
		return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(uint64(window)), zstd.WithDecoderMaxMemory(uint64(window)))
	}},
}

func isBzip2(start []byte) bool {
	return prefix("BZh")(start) && len(start) > 4 && prefix("1AY&SY")(start[4:])
}

// isZstd also knows the frame to be skipped with which pzstd starts.
func isZstd(start []byte) bool {
	return prefix("\x28\xb5\x2f\xfd")(start) || prefix("\x50\x2a\x4d\x18")(start)
}

func compressionOf(start []byte) int {
	return slices.IndexFunc(compressions[:], func(c compression) bool { return c.starts(start) })
}

// IsPacked reports whether Unpack would undo what starts so.
func IsPacked(start []byte) bool { return compressionOf(start) >= 0 }

// Unpack undoes gzip, bzip2, xz or zstd. It returns nil if r is none of them.
func Unpack(r *bufio.Reader) (io.Reader, error) { return UnpackWithin(r, 0) }

// UnpackWithin is Unpack with a window of at most half of memory, unless that is 0.
func UnpackWithin(r *bufio.Reader, memory int64) (io.Reader, error) {
	magic, _ := r.Peek(10) // a failure comes back on the next read
	i := compressionOf(magic)
	if i < 0 {
		return nil, nil
	}
	u := &unpacker{packed: counter{r: r}, ratio: compressions[i].ratio, window: mostWindow}
	if memory > 0 {
		u.window = min(max(memory/2, leastWindow), mostWindow)
	}
	var err error
	if u.r, err = compressions[i].open(&u.packed, u.window); err != nil {
		return nil, u.explain(err)
	}
	return u, nil
}

func (u *unpacker) explain(err error) error {
	switch {
	case errors.Is(err, xz.ErrBuf), errors.Is(err, io.EOF):
		return Damaged(io.ErrUnexpectedEOF)
	case !errors.Is(err, xz.ErrMemlimit) && !errors.Is(err, zstd.ErrWindowSizeExceeded) && !errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return Damaged(err)
	}
	advice := "unpack it yourself and pass the result"
	if u.window < mostWindow {
		advice = "raise --memory, or " + advice
	}
	return fault.New(fault.ErrTooLarge, "the archive needs a window of more than the %d MiB that are allowed", u.window>>20).Try("%s", advice)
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
	window   int64
	err      error // kept, since bufio's Peek hands an error over only once
}

func (u *unpacker) Read(p []byte) (n int, err error) {
	if u.err != nil {
		return 0, u.err
	}
	n, u.err = u.r.Read(p)
	u.unpacked += uint64(n)
	if u.err != nil && u.err != io.EOF {
		u.err = u.explain(u.err)
	} else if err := checkRatio(u.packed.n, u.unpacked, u.ratio); err != nil {
		u.err = err
	}
	return n, u.err
}
