package output

import "io"

// flushSize makes system calls rare, while the buffer stays in L2.
const flushSize = 256 << 10

// sink is a buffer that callers append to directly. It keeps the first error, and then writes no more.
type sink struct {
	w   io.Writer
	buf []byte
	err error
}

func (s *sink) add(texts ...string) {
	for _, text := range texts {
		s.buf = append(s.buf, text...)
	}
}

// ok writes the buffer out if it is full, and reports whether to go on.
func (s *sink) ok() bool {
	if len(s.buf) >= flushSize {
		return s.flush() == nil
	}
	return s.err == nil
}

func (s *sink) flush() error {
	s.write(s.buf)
	s.buf = s.buf[:0]
	return s.err
}

// write passes p by the buffer.
func (s *sink) write(p []byte) {
	if s.err != nil || len(p) == 0 {
		return
	}
	var n int
	n, s.err = s.w.Write(p)
	if s.err == nil && n < len(p) {
		s.err = io.ErrShortWrite
	}
}
