package search

import (
	"math/bits"

	"github.com/fastpald/fastpald/internal/sched"
)

// set has a bit for each member, and a byte that marks each group of them that is in use. A block's candidates are few among a million.
type set struct {
	words []uint64
	used  []bool
}

const groupWords = 16

func newSet(a *sched.Arena, members int) set {
	groups := members/(64*groupWords) + 1
	return set{sched.Make[uint64](a, groups*groupWords), sched.Make[bool](a, groups)}
}

func (s set) add(members []uint32) {
	for _, m := range members {
		s.words[m/64] |= 1 << (m % 64)
		s.used[m/(64*groupWords)] = true
	}
}

// drain appends the members in order, and empties the set.
func (s set) drain(members []uint32) []uint32 {
	for group, used := range s.used {
		if !used {
			continue
		}
		s.used[group] = false
		for i := group * groupWords; i < (group+1)*groupWords; i++ {
			for word := s.words[i]; word != 0; word &= word - 1 {
				members = append(members, uint32(64*i+bits.TrailingZeros64(word)))
			}
			s.words[i] = 0
		}
	}
	return members
}
