package search

import (
	"slices"

	"github.com/fastpald/fastpald/internal/approximate/sample"
	"github.com/fastpald/fastpald/internal/sched"
)

// children has, for each member of the level above, those of this level that have it among their nearest few, as a parent.
type children struct {
	starts  []int
	members []uint32
}

// hub is how many times the usual number of children a parent may have. Without that a search could be quadratic.
const hub = 16

func (c *children) of(parent uint32) []uint32 { return c.members[c.starts[parent]:c.starts[parent+1]] }

// eachParent visits a site's nearest parents. Among equally near ones it begins anywhere, so that they share the children.
func eachParent(above *Lists, site uint32, count int, visit func(place int, parent uint32)) {
	members, keys := above.Stored(site)
	count = min(count, len(keys))
	if count == 0 {
		return
	}
	lo, hi := Below(keys, keys[count-1]), Below(keys, keys[count-1]+1)
	for i := range count {
		at := i
		if i >= lo {
			at = lo + (i-lo+int(site*0x9e3779b1>>16))%(hi-lo)
		}
		visit(i, members[at])
	}
}

// newChildren gives each member so many parents. A hub keeps the children for which it comes earliest.
func newChildren(p *sched.Pool, a *sched.Arena, level *sample.Level, above *Lists, parents int) *children {
	chosen := sched.Make[uint32](a, parents*len(level.Sites)) // [place][member]: 1 more than the parent
	p.Ranges(len(level.Sites), 1024, func(_ *sched.Worker, lo, hi int) {
		for member := lo; member < hi; member++ {
			eachParent(above, level.Sites[member], parents, func(place int, parent uint32) { chosen[place*len(level.Sites)+member] = parent + 1 })
		}
	})
	c, most := &children{starts: make([]int, len(above.Sites)+1)}, hub*4*parents
	for place := range slices.Chunk(chosen, len(level.Sites)) {
		p.Check()
		for _, parent := range place {
			c.starts[parent]++
		}
	}
	c.starts[0] = 0
	for parent := range above.Sites {
		c.starts[parent+1] = c.starts[parent] + min(c.starts[parent+1], most)
	}
	c.members = sched.Make[uint32](a, c.starts[len(above.Sites)])
	next := slices.Clone(c.starts)
	for place := range slices.Chunk(chosen, len(level.Sites)) {
		p.Check()
		for member, parent := range place {
			if parent != 0 && next[parent-1] < c.starts[parent] {
				c.members[next[parent-1]] = uint32(member)
				next[parent-1]++
			}
		}
	}
	return c
}
