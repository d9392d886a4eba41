package search

import (
	"sync/atomic"

	"github.com/fastpald/fastpald/internal/approximate/sample"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/sched"
)

// Lists has, for every site, the members of a level that are within a limit, the nearest first.
type Lists struct {
	*sample.Level
	// Members and Keys are the entries of all lists. Each is filled up to a whole kernel.BallGroup, by at least one entry that is Beyond.
	Members, Keys []uint32
	Spans         []Span // by site
	// Missed is the share of the members within the limits that the search fell short of its aim by, on some sites.
	Missed float64
	used   atomic.Int64
}

// Span is where a site's list is.
type Span struct {
	Start int
	// Count entries have keys below Limit. If those are few, some more follow them, up to Stored, for the search to go by.
	// The first First of them are below Inner, the limit in the level below, and the others are the site's shell.
	First, Count, Stored uint16
	Inner, Limit         uint32
}

// LongestList is the greatest size of a list that a Span can hold twice.
const LongestList = 1 << 14

// Longest returns the most entries in a list. Chance makes one so long about once in a million times.
func Longest(size int) int { return 2*size + leastStored }

// Entries returns the number of entries that the lists of so many sites may come to. They use about half of that.
func Entries(sites, size int) int { return sites * (min(Longest(size), sites) + kernel.BallGroup) }

// NewLists returns room for the lists of any level.
func NewLists(a *sched.Arena, sites, size int) *Lists {
	entries := Entries(sites, size)
	return &Lists{Members: sched.Make[uint32](a, entries), Keys: sched.Make[uint32](a, entries), Spans: sched.Make[Span](a, sites)}
}

// Of returns a site's list.
func (l *Lists) Of(site uint32) (members, keys []uint32) {
	s := &l.Spans[site]
	return l.Members[s.Start:][:s.Count], l.Keys[s.Start:][:s.Count]
}

// Stored returns a site's list with what follows it, which is never empty.
func (l *Lists) Stored(site uint32) (members, keys []uint32) {
	s := &l.Spans[site]
	return l.Members[s.Start:][:s.Stored], l.Keys[s.Start:][:s.Stored]
}

// Ball sets a up for the part of a list that is below a limit, while the list at next is fetched.
func (l *Lists) Ball(a *kernel.BallSum, s *Span, limit uint32, next int) {
	end := s.Start + padded(int(s.Stored))
	a.Members, a.Keys, a.Limit, a.Ahead = l.Members[s.Start:end], l.Keys[s.Start:end], limit, next-s.Start
}

func padded(entries int) int { return (entries + kernel.BallGroup) &^ (kernel.BallGroup - 1) }

// Below returns how many of some sorted keys are below a limit. It has no branch on them.
func Below(keys []uint32, limit uint32) int {
	if len(keys) == 0 {
		return 0
	}
	lo := 0
	for n := len(keys); n > 1; n -= n / 2 {
		lo += n / 2 & int(int32(keys[lo+n/2-1]-limit)>>31)
	}
	return lo + int((keys[lo]-limit)>>31)
}

// innerLimit returns the limit of a list in the level below this one, which then has about size entries.
// A list never ends within a group of equal distances.
func innerLimit(members, keys []uint32, limit uint32, level, below *sample.Level, size int) uint32 {
	expected, before := float32(0), float32(0) // entries there, and those before the current distance
	for i, member := range members {
		if i > 0 && keys[i] != keys[i-1] {
			before = expected
		}
		expected += float32(level.Weights[member&level.Mask]) / float32(below.Weights[level.Down[member&below.Mask]])
		if expected <= float32(size) {
			continue
		}
		if 2*before < float32(size) { // the group is large, and any number of members may lie just before it
			return keys[i]
		}
		return keys[Below(keys, keys[i])-1] + 1
	}
	return limit
}
