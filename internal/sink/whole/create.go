package whole

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/fastpald/fastpald/internal/sink/unfinished"
)

// Create is output.Create.
func Create(path string) (*File, error) {
	f, err := create(path)
	if err != nil {
		return nil, fileError("create", path, err)
	}
	f.path = path
	return f, nil
}

func create(path string) (*File, error) {
	if path == "" {
		return nil, errors.New("the name is empty; pass the path of a file")
	}
	target, err := followLinks(path)
	if err != nil {
		return nil, err
	}
	// Opening these anew would lose the position and the mode that the shell gave them.
	switch descriptor(target) {
	case "1":
		return &File{file: os.Stdout, shared: true}, nil
	case "2":
		return &File{file: os.Stderr, shared: true}, nil
	}
	old, err := os.Stat(target)
	switch {
	case errors.Is(err, fs.ErrNotExist) && descriptor(target) == "":
		return temporary(target, 0o666)
	case err != nil:
		return nil, err
	case old.IsDir():
		return nil, errors.New("it is a folder; name a file inside it")
	case !old.Mode().IsRegular() || descriptor(target) != "":
		return inPlace(target, old)
	}
	return replacement(target, old)
}

// descriptor returns the number, as text, of the open file that path stands for, or else "".
func descriptor(path string) string {
	path = filepath.ToSlash(filepath.Clean(path))
	switch path {
	case "/dev/stdout":
		return "1"
	case "/dev/stderr":
		return "2"
	}
	for _, folder := range []string{"/dev/fd/", "/proc/self/fd/"} {
		if number, ok := strings.CutPrefix(path, folder); ok {
			return number
		}
	}
	return ""
}

// followLinks follows the last element of path until it is no link. Unlike filepath.EvalSymlinks
// it accepts a link to a file that is yet to be made. It never cleans a path, since ".." after a
// linked folder does not undo that folder.
func followLinks(path string) (string, error) {
	const mostLinks = 40
	for range mostLinks {
		next, err := os.Readlink(path)
		if err != nil || descriptor(path) != "" {
			return path, nil // a fault other than "not a link" shows when the path is opened
		}
		if !filepath.IsAbs(next) {
			folder, _ := filepath.Split(path)
			next = folder + next
		}
		path = next
	}
	return "", errors.New("its symbolic links go round in a loop; mend them, or choose another name")
}

func inPlace(target string, info fs.FileInfo) (*File, error) {
	flags := os.O_WRONLY
	if info.Mode().IsRegular() {
		flags |= os.O_APPEND // whoever opened the descriptor has emptied the file, or wants it kept
	}
	file, err := os.OpenFile(target, flags, 0)
	return &File{file: file}, err
}

// temporary also removes what killed processes left for this target. It leaves the files of other
// targets alone, since on some shared file systems one machine does not see another's locks.
func temporary(target string, mode fs.FileMode) (*File, error) {
	folder, name := filepath.Split(target)
	// A digest stands for the target's name, which may be as long as a name can be.
	digest := sha256.Sum256([]byte(name))
	prefix := fmt.Sprintf(".pald-%x-", digest[:8])
	unfinished.Sweep(folder, prefix+"*.tmp")
	file, err := unfinished.Create(folder+prefix, ".tmp", mode)
	if err != nil {
		return nil, err
	}
	return &File{file: file.File, target: target, release: file.Release}, nil
}

func replacement(target string, old fs.FileInfo) (*File, error) {
	// A rename would replace even a file that its owner has made read-only.
	probe, err := os.OpenFile(target, os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	if err := probe.Close(); err != nil {
		return nil, err
	}
	f, err := temporary(target, 0o600)
	if err != nil {
		return nil, err
	}
	copyOwner(f.file, old)
	_ = f.file.Chmod(old.Mode().Perm()) // some file systems have no permissions to keep
	return f, nil
}
