package input

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/namelist"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/internal/read/text"
)

// say adds to the summary.
func (l *loader) say(format string, args ...any) {
	l.details = append(l.details, fmt.Sprintf(format, args...))
}

// setKind records the reading, and refuses the options that it would pass over.
func (l *loader) setKind(kind Kind) error {
	l.kind = kind
	return l.options.checkFor(kind)
}

// unnamed reports whether the names in the file itself are of no use.
func (l *loader) unnamed() bool { return l.options.NameColumn == NoNames || l.options.NamesFile != "" }

func (l *loader) readOnly() (err error) {
	var lines []string
	if l.options.OnlyFile != "" {
		lines, err = l.readSideFile(l.options.OnlyFile)
	}
	if l.options.OnlyFile != "" || len(l.options.Only) > 0 {
		l.only = namelist.NewOnly(l.options.Only, lines)
	}
	return err
}

// rename returns the names that n points get, given those in the file.
func (l *loader) rename(names []string, n int) ([]string, error) {
	path := l.options.NamesFile
	if path == "" && l.options.NameColumn == NoNames {
		return nil, nil
	} else if path == "" {
		return l.onOneLine(names)
	}
	lines, err := l.readSideFile(path)
	if err != nil {
		return nil, err
	}
	plink := slices.Contains([]string{".id", ".fam"}, strings.ToLower(filepath.Ext(path)))
	if names, err = namelist.FromList(lines, n, plink, &l.notes); err != nil {
		return nil, publish(path, err)
	}
	if err := label.Check(names, nil); err != nil {
		return nil, publish(path, err.Try("give each point its own name"))
	}
	l.say("names from %s", filepath.Base(path))
	return names, nil
}

// onOneLine turns the line breaks in names into spaces, so that the names can be typed and listed.
func (l *loader) onOneLine(names []string) ([]string, error) {
	var changed []string
	for i, name := range names {
		names[i] = table.OneLine(name)
		if names[i] != name {
			changed = append(changed, fault.Quote(names[i]))
		}
	}
	if changed == nil {
		return names, nil
	}
	l.notes.Add("each line break in a name became a space: %s", fault.List(changed, len(changed)))
	if err := label.Check(names, nil); err != nil {
		return nil, err
	}
	return names, nil
}

// adoptSidecar takes the names that PLINK writes beside a matrix.
func (l *loader) adoptSidecar() {
	if l.unnamed() || l.path == "" {
		return
	}
	for _, stem := range []string{l.path, strings.TrimSuffix(l.path, ".gz")} {
		if info, err := os.Stat(stem + ".id"); err == nil && info.Mode().IsRegular() {
			l.options.NamesFile = stem + ".id"
			return
		}
	}
}

func (l *loader) readSideFile(path string) (lines []string, err error) {
	defer func() { err = publish(path, err) }()
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }() // it was only read
	stream := &sticky{r: f}
	r := bufio.NewReader(stream)
	if info, err := f.Stat(); err == nil {
		l.memory.Follow(stream.shareOf(info.Size()))
		defer l.memory.Follow(nil)
	}
	if unpacked, err := text.Unpack(r); err != nil {
		return nil, err
	} else if unpacked != nil {
		r = bufio.NewReader(unpacked)
	}
	var notes fault.Notes
	decoded, err := text.Open(l.ctx, r, l.options.Encoding, &notes)
	if err != nil {
		return nil, err
	}
	lines, err = namelist.ReadLines(decoded)
	for _, note := range notes {
		l.notes.Add("%s: %s", path, note)
	}
	return lines, err
}
