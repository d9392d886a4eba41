// Package tight undoes xz and zstd. It is apart from package text, which the bindings import.
package tight

import (
	"errors"
	"io"

	"github.com/klauspost/compress/zstd"
	"github.com/mikelolasagasti/xz"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/text"
)

// Both also find rows that repeat far apart, and pack files made to exhaust memory 6,000 times and more.
const maxRatio = 1000

// The window is memory that a header asks for. The default levels take at most 8 MiB, and the highest 64 and 128.
const leastWindow, mostWindow = 8 << 20, 128 << 20

// Compressions returns the two, with a window of at most half of memory, unless that is 0.
func Compressions(memory int64) []text.Compression {
	w := window(mostWindow)
	if memory > 0 {
		w = window(min(max(memory/2, leastWindow), mostWindow))
	}
	return []text.Compression{
		{Magic: "\xfd7zXZ\x00", Ratio: maxRatio, Open: w.openXZ},
		{Magic: "\x28\xb5\x2f\xfd", Ratio: maxRatio, Open: w.openZstd},
		{Magic: "\x50\x2a\x4d\x18", Ratio: maxRatio, Open: w.openZstd}, // the frame to be skipped with which pzstd starts
	}
}

type window uint32

func (w window) openXZ(r io.Reader) (io.Reader, error) {
	z, err := xz.NewReader(r, uint32(w))
	return explained{z, w}, w.explain(err)
}

// openZstd asks for one decoder, so that there is no goroutine, and nothing to close.
func (w window) openZstd(r io.Reader) (io.Reader, error) {
	z, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(uint64(w)), zstd.WithDecoderMaxMemory(uint64(w)))
	return explained{z, w}, err
}

type explained struct {
	io.Reader
	window
}

func (e explained) Read(p []byte) (int, error) {
	n, err := e.Reader.Read(p)
	return n, e.explain(err)
}

func (w window) explain(err error) error {
	switch {
	case errors.Is(err, xz.ErrBuf):
		return io.ErrUnexpectedEOF
	case !errors.Is(err, xz.ErrMemlimit) && !errors.Is(err, zstd.ErrWindowSizeExceeded) && !errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return err
	}
	advice := "unpack it yourself and pass the result"
	if w < mostWindow {
		advice = "raise --memory, or " + advice
	}
	return fault.New(fault.ErrTooLarge, "the archive needs a window of more than the %d MiB that are allowed", w>>20).Try("%s", advice)
}
