package input

import (
	"errors"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/vectors"
	"github.com/fastpald/fastpald/pald"
)

func (l *loader) readBinaryVectors(src source) error {
	if o := l.options; o.Transpose || (o.Kind != "" && o.Kind != Points) {
		return fault.New(pald.ErrOption, "in a binary file of word vectors, each word is a point").Try("drop --kind and --transpose")
	}
	only := l.onlyWords()
	set, total, err := vectors.ReadBinary(l.ctx, src.r, only, l.affordTable)
	if large, ok := errors.AsType[*fault.Error](err); ok && only == nil && strings.Contains(large.Advice, "--memory") {
		large.Advice = "choose the words with --only, or raise --memory"
	}
	if err != nil {
		return err
	}
	return l.takeVectors(set, total, "binary word vectors")
}
