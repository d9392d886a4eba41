package dispatch

import (
	"fmt"
	"sync"

	"github.com/fastpald/fastpald/internal/kernel"
)

// path is an instruction set. kernels is nil if the build left it out.
type path struct {
	name      string
	needs     string // what a build must have to include it
	supported func() bool
	kernels   func(l2 int) kernel.Set
}

func always() bool { return true }

// paths is in order of preference. Files with build tags fill in the kernels.
var paths = [...]*path{&avx512, &avx2, &cgo, &pure}

var (
	avx512 = path{name: "avx512", needs: "amd64, without the tags purego and noavx512", supported: hasAVX512}
	avx2   = path{name: "avx2", needs: "amd64, without the tags purego and noavx2", supported: hasAVX2}
	cgo    = path{name: "c", needs: "cgo, on amd64 the tag cback, and not the tag purego", supported: hasShuffle}
	pure   = path{name: "go", supported: always, kernels: kernel.Go}
)

// Path is the state of one instruction set.
type Path struct {
	Name    string
	Kernels *kernel.Set // nil if Missing says why
	Missing error
}

// Paths returns every instruction set, the fastest first.
var Paths = sync.OnceValue(func() []Path {
	all := make([]Path, len(paths))
	for i, p := range paths {
		all[i].Name = p.name
		switch {
		case p.kernels == nil:
			all[i].Missing = fmt.Errorf("%s is not in this build, which would need %s", p.name, p.needs)
		case !p.supported():
			all[i].Missing = fmt.Errorf("this CPU or system lacks %s", p.name)
		default:
			set := p.kernels(l2())
			watch(&set)
			all[i].Kernels = &set
		}
	}
	return all
})

// Available returns the kernel sets that can run here, the fastest first.
func Available() []*kernel.Set {
	var sets []*kernel.Set
	for _, p := range Paths() {
		if p.Kernels != nil {
			sets = append(sets, p.Kernels)
		}
	}
	return sets
}

// ByName returns the named kernel set, or the fastest for "auto".
func ByName(name string) (*kernel.Set, error) {
	for _, p := range Paths() {
		if p.Name == name || (name == "auto" && p.Kernels != nil) {
			return p.Kernels, p.Missing
		}
	}
	return nil, fmt.Errorf("there is no instruction set %q", name)
}
