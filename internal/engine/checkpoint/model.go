package checkpoint

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/fastpald/fastpald/internal/online"
	"github.com/fastpald/fastpald/internal/read/mapped"
	"github.com/fastpald/fastpald/internal/sched"
)

// A folder keeps the model of its input beside the steps, in the model's own format.

func modelPath(dir string, key online.Key, clusters int) string {
	return filepath.Join(dir, fmt.Sprintf("%x-%d.model", key[:8], clusters))
}

// SaveModel keeps a model that was made with that number of clusters. It aborts the run on an error. A nil Store does nothing.
func (s *Store) SaveModel(m *online.Model, clusters int) {
	if s == nil {
		return
	}
	s.Flush()
	must(s.write(modelPath(s.dir, m.Key, clusters), func(w io.Writer) error {
		for piece := range slices.Chunk(m.Data, 4<<20) {
			if _, err := w.Write(piece); err != nil {
				return err
			}
		}
		return nil
	}, os.Rename))
}

// LoadModel returns the model of that key, or nil if the folder has none. It aborts the run on an error.
// The file stays mapped for as long as the model can be reached.
func LoadModel(p *sched.Pool, dir string, key online.Key, clusters int) *online.Model {
	path := modelPath(dir, key, clusters)
	file, data, err := mapOrRead(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		sched.Abort(fmt.Errorf("reading the checkpoint: %w", err))
	}
	runtime.AddCleanup(&data, func(f *mapped.File) { _ = f.Close() }, file) // it was only read
	m, err := online.Open(p, data)
	if err == nil && m.Key != key {
		err = errors.New("it is of another input")
	}
	if err != nil {
		sched.Abort(fmt.Errorf("%w: %s: %w; delete that file, and it will be made again", ErrUnusable, path, err))
	}
	m.Owner = &data
	return m
}

// mapOrRead returns a nil File if it had to read.
func mapOrRead(path string) (*mapped.File, []byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = f.Close() }() // it was only read
	if info, err := f.Stat(); err == nil {
		if file, err := mapped.Map(f, int(info.Size())); err == nil {
			return file, file.Bytes, nil
		}
	}
	data, err := os.ReadFile(path)
	return nil, data, err
}
