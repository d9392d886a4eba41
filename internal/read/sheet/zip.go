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

func (a *Archive) has(name string) bool {
	return slices.ContainsFunc(a.files, func(f *zip.File) bool { return strings.EqualFold(f.Name, name) })
}

// IsWorkbook reports whether the archive is an .xlsx file.
func (a *Archive) IsWorkbook() bool { return a.has("xl/workbook.xml") }

// Member opens the only member, or the one that is named, and returns its name.
func (a *Archive) Member(name string) (io.ReadCloser, string, error) {
	if a.has("content.xml") || a.has("[Content_Types].xml") {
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
