// Package sheet opens ZIP archives: Excel workbooks, and single files that were zipped.
package sheet

import (
	"archive/zip"
	"errors"
	"io"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/text"
)

// Magic starts every archive.
const Magic = "PK\x03\x04"

// Archive is an archive that does not expand too far.
type Archive struct {
	r        io.ReaderAt
	size     int64
	files    []*zip.File
	unpacked uint64
}

// Open reads the directory. archive/zip holds each member to the size that it states there.
func Open(r io.ReaderAt, size int64) (*Archive, error) {
	z, err := zip.NewReader(r, size)
	if errors.Is(err, zip.ErrFormat) {
		return nil, fault.New(fault.ErrTruncated, "the archive has no directory at its end").Try(fault.CopyAgain)
	} else if err != nil {
		return nil, text.Damaged(err)
	}
	a := &Archive{r: r, size: size}
	for _, f := range z.File {
		a.unpacked += min(f.UncompressedSize64, math.MaxInt64)
		if err := text.CheckExpansion(uint64(size), a.unpacked); err != nil {
			return nil, err
		}
		if !f.FileInfo().IsDir() && !strings.HasPrefix(f.Name, "__MACOSX/") && !strings.HasPrefix(path.Base(f.Name), ".") {
			a.files = append(a.files, f)
		}
	}
	return a, nil
}

// Has reports whether there is a member of a name.
func (a *Archive) Has(name string) bool { return a.SizeOf(name) >= 0 }

// SizeOf returns the bytes of a member when it is unpacked, or -1 if there is none of that name.
func (a *Archive) SizeOf(name string) int64 {
	i := slices.IndexFunc(a.files, func(f *zip.File) bool { return strings.EqualFold(f.Name, name) })
	if i < 0 {
		return -1
	}
	return int64(a.files[i].UncompressedSize64)
}

// IsWorkbook reports whether the archive is an .xlsx file.
func (a *Archive) IsWorkbook() bool { return a.Has("xl/workbook.xml") }

// Member opens the only member, or the one that is named, and returns its name.
func (a *Archive) Member(name string) (io.ReadCloser, string, error) {
	if a.Has("content.xml") || a.Has("[Content_Types].xml") {
		return nil, "", fault.New(fault.ErrFormat, "this office document is not an .xlsx workbook").Try("save it as .xlsx or CSV")
	}
	names := make([]string, len(a.files))
	for i, f := range a.files {
		names[i] = strings.TrimSuffix(f.Name, ".npy") // as numpy.savez adds it
	}
	i, err := choose(names, names, strings.TrimSuffix(name, ".npy"), "file")
	if err != nil {
		return nil, "", err
	}
	r, err := a.files[i].Open()
	if err != nil {
		return nil, "", text.Damaged(err)
	}
	return &member{ReadCloser: r}, a.files[i].Name, nil
}

type member struct {
	io.ReadCloser
	err error
}

func (m *member) Read(p []byte) (n int, err error) {
	if m.err == nil {
		n, m.err = m.ReadCloser.Read(p)
		if m.err != nil && m.err != io.EOF {
			m.err = text.Damaged(m.err)
		}
	}
	return n, m.err
}
