package input

import (
	"errors"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/internal/read/vectors"
	"github.com/fastpald/fastpald/pald"
)

func (l *loader) readBinaryVectors(src source) error {
	if o := l.options; o.Transpose || (o.Kind != "" && o.Kind != Points) {
		return fault.New(pald.ErrOption, "in a binary file of word vectors, each word is a point").Try("drop --kind and --transpose")
	}
	only := l.only
	if l.unnamed() {
		only = nil // which then goes by other names than the words
	}
	set, total, err := vectors.ReadBinary(l.ctx, src.r, only, l.affordTable)
	if large, ok := errors.AsType[*fault.Error](err); ok && only == nil && strings.Contains(large.Advice, "--memory") {
		large.Advice = "choose the words with --only, or raise --memory"
	}
	if err != nil {
		return err
	}
	if err := set.Select(l.options.Columns); err != nil {
		return err
	}
	l.say("binary word vectors of %s", fault.Count(len(set.Columns), "dimension"))
	if only != nil {
		if err := l.keepOnly(set, total); err != nil {
			return err
		}
	}
	if err := label.Check(set.Names, nil); err != nil && !l.unnamed() {
		return err
	}
	if l.reference != nil {
		return l.readNew(&table.Grid{Rows: set.Rows, Columns: make([]table.Column, len(set.Columns))}, set.Names)
	}
	return l.takePoints(set)
}
