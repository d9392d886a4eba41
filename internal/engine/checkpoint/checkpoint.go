// Package checkpoint keeps the finished steps of a run in a folder, so that a later run can go on
// from them. docs/scaling.md has the format.
package checkpoint

import (
	"bufio"
	"bytes"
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
	// inputKey names the step that only says which input the folder is for.
	inputKey = "input"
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

// Open makes the folder if need be, and checks that it is for this input. It aborts the run on an error.
func Open(p *sched.Pool, dir string, input Fingerprint) *Store {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		sched.Abort(fmt.Errorf("making the checkpoint folder: %w", err))
	}
	s := &Store{dir: dir, input: input, pool: p}
	s.Do(Step{Key: inputKey, Compute: func() {}, Save: func(io.Writer) error { return nil }, Load: func(io.Reader) error { return nil }})
	// These are what a run that was killed was writing.
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		for _, pattern := range []string{"*.step.*.part", "*.model.*.part"} {
			if unfinished, _ := filepath.Match(pattern, entry.Name()); unfinished {
				_ = os.Remove(filepath.Join(dir, entry.Name()))
			}
		}
	}
	s.Resumed = 0
	return s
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
	path := filepath.Join(s.dir, step.Key+".step")
	f, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		step.Compute()
		s.pool.Aside(func() { must(s.save(path, step.Key, step.Save)) })
		if !step.Lasting {
			s.Flush()
		}
		return
	}
	if err != nil {
		sched.Abort(fmt.Errorf("reading the checkpoint: %w", err))
	}
	defer func() { _ = f.Close() }() // it was only read
	s.Resumed++
	sched.Must(s.load(f, step.Key, step.Load))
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

func (s *Store) save(path, key string, write func(io.Writer) error) error {
	return s.replace(path, func(f io.Writer) error {
		sum := crc32.New(castagnoli)
		w := bufio.NewWriterSize(io.MultiWriter(f, sum), 256<<10)
		_, _ = w.Write(s.header(key)) // Flush reports any error
		if err := errors.Join(write(w), w.Flush()); err != nil {
			return err
		}
		return binary.Write(f, binary.LittleEndian, sum.Sum32())
	})
}

// replace writes under another name first, so that a file that exists is whole.
func (s *Store) replace(path string, write func(io.Writer) error) error {
	f, err := os.Create(fmt.Sprintf("%s.%d.part", path, os.Getpid()))
	if err != nil {
		return err
	}
	defer func() { // after the rename, neither finds anything to do
		_ = f.Close()
		_ = os.Remove(f.Name())
	}()
	if err := errors.Join(write(io.MultiWriter(f, pause(s.pool.Check))), f.Close()); err != nil {
		return err
	}
	return os.Rename(f.Name(), path)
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
	switch found := binary.LittleEndian.Uint32(header[len(magic):]); {
	case errors.Join(err, headerErr, trailerErr) != nil:
		return fmt.Errorf("reading the checkpoint: %w", errors.Join(err, headerErr, trailerErr))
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
