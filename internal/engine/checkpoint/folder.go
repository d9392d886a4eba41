package checkpoint

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink/unfinished"
)

// inputKey names the step that only says which input the folder is for.
const inputKey = "input"

// Open makes the folder if need be, and checks that it is for this input before it changes anything there.
// It aborts the run on an error.
func Open(p *sched.Pool, dir string, input Fingerprint) *Store {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		sched.Abort(fmt.Errorf("making the checkpoint folder: %w", err))
	}
	s := &Store{dir: dir, input: input, pool: p}
	empty := func(io.Reader) error { return nil }
	if !s.read(inputKey, empty) {
		s.checkSteps()
		must(s.write(s.path(inputKey), s.framed(inputKey, func(io.Writer) error { return nil }), renameIfFirst))
		s.read(inputKey, empty) // another run may have been first
	}
	unfinished.Sweep(dir+string(filepath.Separator), "*.step.*"+partSuffix, "*.model.*"+partSuffix)
	return s
}

func skip(payload io.Reader) error {
	_, err := io.Copy(io.Discard, payload)
	return err
}

// checkSteps aborts the run unless all steps in the folder are whole and of this input.
func (s *Store) checkSteps() {
	entries, _ := os.ReadDir(s.dir) // the first write reports what is wrong with it
	for _, entry := range entries {
		if key, named := strings.CutSuffix(entry.Name(), ".step"); named && hasMagic(s.path(key)) {
			s.read(key, skip)
		}
	}
}

// hasMagic tells a step from other programs' files with that extension.
func hasMagic(path string) bool {
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }() // it was only read
	start := make([]byte, len(magic))
	_, err = f.ReadAt(start, 0)
	return err == nil && string(start) == magic
}

const partSuffix = ".part"

// write fills a file under another name first, so that a file that exists is whole.
func (s *Store) write(path string, fill func(io.Writer) error, rename func(from, to string) error) error {
	f, err := unfinished.Create(path+".", partSuffix, 0o666)
	if err != nil {
		return err
	}
	defer f.Release()
	if err := cmp.Or(fill(io.MultiWriter(f, pause(s.pool.Check))), f.Close()); err != nil {
		return err
	}
	return rename(f.Name(), path)
}

// renameIfFirst leaves a file that is already there, if the file system has hard links.
func renameIfFirst(from, to string) error {
	if err := os.Link(from, to); err == nil || errors.Is(err, fs.ErrExist) {
		return nil
	}
	return os.Rename(from, to)
}
