// Package sample draws nested samples of the sites, each at least a quarter of the one before.
package sample

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"
)

// One is the weight of one point. Sums of weights are exact, and twice that of MostPoints fits 32 bits.
const One, MostPoints = 64, 1 << 24

// Level is a sample. A member is a site's index in it.
type Level struct {
	Sites []uint32
	// Weights is how many points each member stands for.
	Weights []uint32
	// Mask is 0 if those are all the same, and else all ones. Weights[member&Mask] then seldom misses the cache.
	Mask uint32
	// Up is each member's index in the next level, or None, and Down its index in the one before.
	Up, Down []uint32
}

// None is no member.
const None = math.MaxUint32

// Depth returns the number of levels above that of all sites.
func Depth(sites, last int) (depth int) {
	for size := last; size < sites; size *= 4 {
		depth++
	}
	return depth
}

// Nested returns levels from that of all sites, which have so many points each, to one of about last.
// Sites that are side by side are taken to be near, and each level is spread evenly over them.
func Nested(counts []uint32, last int, seed uint64) []*Level {
	all := &Level{Sites: make([]uint32, len(counts)), Weights: make([]uint32, len(counts))}
	for site, count := range counts {
		all.Sites[site], all.Weights[site] = uint32(site), count*One
	}
	levels, depth, r := []*Level{all}, Depth(len(counts), last), rand.New(rand.NewPCG(seed, 0x9a1d))
	for l := 1; l <= depth; l++ {
		size := float64(len(counts)) * math.Pow(float64(last)/float64(len(counts)), float64(l)/float64(depth))
		levels = append(levels, levels[l-1].thin(levels[l-1].unitFor(math.Round(size)), r))
	}
	for _, l := range levels {
		if slices.Min(l.Weights) != slices.Max(l.Weights) {
			l.Mask = math.MaxUint32
		}
	}
	top := levels[depth]
	top.Up = slices.Repeat([]uint32{None}, len(top.Sites))
	return levels
}

// unitFor returns the least weight in a sample of so many members. A heavier one is always kept, and a lighter one by chance.
func (l *Level) unitFor(size float64) uint32 {
	return uint32(1 + sort.Search(1<<30, func(less int) bool {
		unit, sum := uint32(less+1), int64(0)
		for _, weight := range l.Weights {
			sum += int64(min(weight, unit))
		}
		return float64(sum) <= size*float64(unit)
	}))
}

// thin is ordered pivotal sampling (Deville and Tillé, 1998): one member holds what those before it have left,
// and contests it with the next. Each is kept with the chance weight / unit, and one of each run that weighs a unit is.
func (l *Level) thin(unit uint32, r *rand.Rand) *Level {
	kept, holder, held := make([]bool, len(l.Sites)), 0, uint32(0)
	for i, weight := range l.Weights {
		switch both := held + weight; {
		case weight >= unit:
			kept[i] = true
		case both < unit:
			if r.Uint32N(both) < weight {
				holder = i
			}
			held = both
		case r.Uint32N(2*unit-both) < unit-weight:
			kept[holder], holder, held = true, i, both-unit
		default:
			kept[i], held = true, both-unit
		}
	}
	kept[holder] = kept[holder] || r.Uint32N(unit) < held
	next := new(Level)
	l.Up = slices.Repeat([]uint32{None}, len(l.Sites))
	for i, site := range l.Sites {
		if kept[i] {
			l.Up[i] = uint32(len(next.Sites))
			next.Sites, next.Weights, next.Down = append(next.Sites, site), append(next.Weights, max(l.Weights[i], unit)), append(next.Down, uint32(i))
		}
	}
	return next
}
