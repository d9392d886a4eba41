package input

import (
	"errors"
	"path/filepath"

	"github.com/fastpald/fastpald/internal/read/coords"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/namelist"
	"github.com/fastpald/fastpald/internal/read/table"
)

// Groups returns the user's own label for each point, "" for one that has none, or nil if the options asked for no labels.
func (d *Data) Groups() []string { return d.groups }

// groupColumn returns the column of labels among so many, or -1.
func (l *loader) groupColumn(header table.Header, width int) (int, error) {
	if l.options.GroupColumn == "" {
		return -1, nil
	}
	j, err := header.Find(l.options.groupFlag(), l.options.GroupColumn, width)
	if absent, ok := errors.AsType[*fault.Error](err); ok && l.options.GroupFlag != "" {
		absent.Advice += "; or give the name of a file of labels"
	}
	return j, err
}

// takeNumericGroups takes the labels from rows that hold nothing but numbers, unless they are taken already.
func (l *loader) takeNumericGroups(set *coords.Set) error {
	if set.Groups != nil || len(set.Rows) == 0 {
		return nil
	}
	j, err := l.groupColumn(set.Header, len(set.Rows[0]))
	if j < 0 || err != nil {
		return err
	}
	return set.TakeGroups(l.options.groupFlag(), j, nil)
}

func (l *loader) readGroups() error {
	path := l.options.GroupsFile
	if path == "" {
		return nil
	}
	lines, err := l.readSideFile(path)
	if err != nil {
		return err
	}
	ordered := l.kind != Graph && l.kind != Pairs && !l.dropped
	if l.groups, err = namelist.Groups(lines, l.names, l.n, ordered, &l.notes); err != nil {
		return publish(path, err)
	}
	l.say("labels from %s", filepath.Base(path))
	return nil
}
