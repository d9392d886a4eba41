package input

import (
	"archive/tar"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/qiime"
	"github.com/fastpald/fastpald/internal/read/scipy"
	"github.com/fastpald/fastpald/internal/read/sheet"
	"github.com/fastpald/fastpald/internal/read/text"
	"github.com/fastpald/fastpald/internal/read/tight"
	"github.com/fastpald/fastpald/pald"
)

func isPacked(start []byte) bool { return text.IsPacked(start, tight.Compressions(0)...) }

func (l *loader) readPacked(src source) error {
	unpacked, err := text.Unpack(src.r, tight.Compressions(l.options.Memory)...)
	if err != nil {
		return err
	}
	name := src.name
	if slices.Contains([]string{".gz", ".bz2", ".xz", ".zst", ".zstd"}, src.extension()) {
		name = name[:len(name)-len(src.extension())]
	}
	return l.readSource(src.inner(unpacked, name))
}

// takeSheet returns --sheet to the outermost format that has members.
func (l *loader) takeSheet() string {
	if l.sheetUsed {
		return ""
	}
	l.sheetUsed = true
	return l.options.Sheet
}

func (l *loader) readArchive(src source) error {
	whole, size, err := l.whole(src)
	if err != nil {
		return err
	}
	archive, err := sheet.Open(whole, size)
	if err != nil {
		return err
	}
	wanted := l.takeSheet()
	if archive.IsWorkbook() {
		return l.readSheet(archive, wanted)
	}
	if wanted == "" && scipy.IsSparse(archive) {
		return l.readSciPy(archive)
	}
	artifact := ""
	if wanted == "" {
		if artifact, err = qiime.Member(whole, size); err != nil {
			return err
		}
	}
	member, name, err := archive.Member(wanted + artifact)
	if err != nil {
		return err
	}
	defer func() { _ = member.Close() }() // it was only read
	origin := name
	if artifact != "" {
		origin = "a QIIME 2 artifact"
	}
	defer l.say("from %s", origin)
	return l.readSource(src.inner(member, name))
}

func (l *loader) readSheet(archive *sheet.Archive, wanted string) error {
	tsv, name, err := archive.Sheet(l.ctx, wanted)
	if err != nil {
		return err
	}
	defer l.say("sheet %q", name)
	hints := l.hints()
	hints.Delimiter = '\t'
	return l.readRendered(tsv, hints)
}

// readTar reads the only file, or the one that is named. Whether there are more shows only at the end.
func (l *loader) readTar(src source) error {
	archive, wanted := tar.NewReader(src.r), l.takeSheet()
	l.memory.Follow(nil) // other files may follow
	var names []string
	var outcome error
	count, found := 0, false
	for l.ctx.Err() == nil {
		h, err := archive.Next()
		if err == io.EOF {
			break
		} else if err != nil {
			return text.Damaged(err)
		}
		name := path.Clean(h.Name)
		if h.Typeflag != tar.TypeReg || strings.HasPrefix(path.Base(name), ".") {
			continue
		}
		if count++; count <= fault.Shown {
			names = append(names, fault.Quote(name))
		}
		if !found && slices.Contains([]string{"", name, h.Name, strconv.Itoa(count)}, wanted) {
			found, outcome = true, l.readSource(src.inner(archive, name))
			l.say("from %s", name)
		}
	}
	if err := l.ctx.Err(); err != nil {
		return err
	}
	_, err := io.Copy(io.Discard, src.r) // a compression has its checksum at the end
	switch list := fault.List(names, count); {
	case err != nil:
		return err
	case count == 0:
		return fault.New(fault.ErrFormat, "the tar archive holds no file").Try("check the step that wrote it")
	case !found:
		return fault.New(pald.ErrOption, "--sheet: the tar archive has no file %q", wanted).Try("choose from: %s", list)
	case wanted == "" && count > 1:
		return fault.New(fault.ErrAmbiguous, "the tar archive holds %d files: %s", count, list).Try("choose one with --sheet")
	}
	return outcome
}
