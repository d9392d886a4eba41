package checkpoint

import (
	"fmt"
	"io"
	"slices"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sink"
)

// Kept returns a sink whose steps go through a store, under keys that start with the given one.
func Kept(k sink.Keeper, store *Store, key string) sink.Sink { return kept{k, store, key} }

type kept struct {
	sink.Keeper
	store *Store
	key   string
}

func (k kept) Step(compute func(), bands ...matrix.Band) {
	bands = slices.Clone(bands) // Save may outlast this call
	k.store.Do(Step{
		Key:     fmt.Sprintf("%s-%d-%d", k.key, bands[0].RowLo, bands[0].ColLo),
		Compute: func() { k.Keeper.Step(compute, bands...) },
		Save:    func(w io.Writer) error { return k.Save(w, bands) },
		Load:    func(r io.Reader) error { return k.Load(r, bands) },
		Lasting: k.Lasting(),
	})
}

func (k kept) Finish() {
	k.store.Flush()
	k.Keeper.Finish()
}
