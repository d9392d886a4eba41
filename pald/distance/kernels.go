package distance

import (
	"fmt"
	"os"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/pald"
)

// kernels returns those that the options name. All give the same bits, so it is no error here if PALD_ISA names some that cannot run.
func (o Options) kernels() (*kernel.Set, error) {
	if o.ISA != "" && o.ISA != pald.AutoISA {
		if err := o.ISA.Check(); err != nil {
			return nil, fmt.Errorf("distance: %w; leave ISA empty for the fastest", err)
		}
		return dispatch.ByName(string(o.ISA))
	}
	if set, err := dispatch.ByName(os.Getenv("PALD_ISA")); err == nil {
		return set, nil
	}
	return dispatch.Available()[0], nil
}
