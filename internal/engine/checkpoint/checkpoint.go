// Package checkpoint keeps the finished steps of a run in a folder, so that a later run can go on
// from them. docs/scaling.md has the format.
package checkpoint

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
)

const (
	magic   = "PALDSTEP"
	version = 1
)

// ErrUnusable is the cause of every error of this package that is not the file system's.
var ErrUnusable = errors.New("unusable checkpoint")

// Fingerprint identifies an input.
type Fingerprint [sha256.Size]byte

// Store is a folder of steps.
type Store struct {
	dir   string
	input Fingerprint
	pool  *sched.Pool
	// Resumed is the number of steps that were loaded.
	Resumed int
}

// Step is a part of a run that can be kept.
type Step struct {
	// Key is a file name, and must say all that the step's result depends on besides the input.
	Key     string
	Compute func()
	Save    func(io.Writer) error
	Load    func(io.Reader) error
	// Lasting says that later steps leave alone what Save reads. It then runs beside the next, or in Flush.
	Lasting bool
}

// Do loads the step if the folder has it, and else computes and saves it. It aborts the run on an error.
// A nil Store only computes.
func (s *Store) Do(step Step) {
	if s == nil {
		step.Compute()
		return
	}
	if s.read(step.Key, step.Load) {
		s.Resumed++
		return
	}
	step.Compute()
	s.pool.Aside(func() { must(s.write(s.path(step.Key), s.framed(step.Key, step.Save), os.Rename)) })
	if !step.Lasting {
		s.Flush()
	}
}

func (s *Store) path(key string) string { return filepath.Join(s.dir, key+".step") }

// read gives a step's payload to load, and reports whether the folder has it. It aborts the run on an error.
func (s *Store) read(key string, load func(io.Reader) error) bool {
	f, err := os.Open(s.path(key))
	if errors.Is(err, fs.ErrNotExist) {
		return false
	}
	if err != nil {
		sched.Abort(fmt.Errorf("reading the checkpoint: %w", err))
	}
	defer func() { _ = f.Close() }() // it was only read
	sched.Must(s.load(f, key, load))
	return true
}

// Flush returns once every step is saved.
func (s *Store) Flush() {
	if s != nil {
		s.pool.CatchUp()
	}
}

// pause is a writer that only calls a function.
type pause func()

func (p pause) Write(data []byte) (int, error) {
	p()
	return len(data), nil
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func (s *Store) header(key string) []byte {
	h := binary.LittleEndian.AppendUint32([]byte(magic), version)
	h = binary.LittleEndian.AppendUint32(append(h, s.input[:]...), uint32(len(key)))
	return append(h, key...)
}

func must(saving error) {
	if saving != nil {
		sched.Abort(fmt.Errorf("writing the checkpoint: %w; make room or choose another folder, and run again", saving))
	}
}

// framed puts the header before a payload, and the checksum after it.
func (s *Store) framed(key string, write func(io.Writer) error) func(io.Writer) error {
	return func(f io.Writer) error {
		sum := crc32.New(castagnoli)
		w := bufio.NewWriterSize(io.MultiWriter(f, sum), 256<<10)
		_, _ = w.Write(s.header(key)) // Flush reports any error
		if err := cmp.Or(write(w), w.Flush()); err != nil {
			return err
		}
		return binary.Write(f, binary.LittleEndian, sum.Sum32())
	}
}

// load checks the whole file before it gives any of it to read.
func (s *Store) load(f *os.File, key string, read func(io.Reader) error) error {
	damaged := func(how string) error {
		return fmt.Errorf("%w: %s is damaged (%s); delete that file, and its step will be computed again", ErrUnusable, f.Name(), how)
	}
	info, err := f.Stat()
	if err != nil {
		return err
	}
	want, end := s.header(key), info.Size()-crc32.Size
	header, trailer, sum := make([]byte, len(want)), make([]byte, crc32.Size), crc32.New(castagnoli)
	if end < int64(len(want)) {
		return damaged("too short")
	}
	_, err = io.CopyBuffer(io.MultiWriter(sum, pause(s.pool.Check)), io.NewSectionReader(f, 0, end), make([]byte, 256<<10))
	_, headerErr := f.ReadAt(header, 0)
	_, trailerErr := f.ReadAt(trailer, end)
	err = cmp.Or(err, headerErr, trailerErr)
	switch found := binary.LittleEndian.Uint32(header[len(magic):]); {
	case err != nil:
		return fmt.Errorf("reading the checkpoint: %w", err)
	case sum.Sum32() != binary.LittleEndian.Uint32(trailer) || string(header[:len(magic)]) != magic:
		return damaged("wrong checksum")
	case found != version:
		return fmt.Errorf("%w: %s has format %d, and this version reads format %d; use a newer version, or another folder", ErrUnusable, f.Name(), found, version)
	case !bytes.HasPrefix(header[len(magic)+4:], s.input[:]):
		return fmt.Errorf("%w: %s was made from another input; give each input a folder of its own", ErrUnusable, s.dir)
	case !bytes.Equal(header, want):
		return damaged("it holds another step")
	}
	payload := bufio.NewReaderSize(io.TeeReader(io.NewSectionReader(f, int64(len(want)), end-int64(len(want))), pause(s.pool.Check)), 256<<10)
	if err := read(payload); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, sink.ErrContents) {
		return damaged("wrong contents")
	} else if err != nil {
		return err
	}
	if _, err := payload.ReadByte(); !errors.Is(err, io.EOF) {
		return damaged("too long")
	}
	return nil
}
