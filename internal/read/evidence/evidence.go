// Package evidence decides what a file means. Each doubt is a question with a table of signs, and one rule weighs
// them all: a file is read, read with a note of what was assumed, or refused with the flags that settle it.
// A new kind of file is a new row in one of those tables.
package evidence

import (
	"cmp"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
)

// Reading is an answer to a question, or a set of them.
type Reading uint

// The readings.
const (
	Matrix Reading = 1 << iota
	Points
	Graph
	Pairs
	List        // a row for each edge or pair
	EdgeColumns // a column for each edge
	Condensed   // the distances above the diagonal, one after another
	Similarities
	AsIs // what is in doubt stays as the reader found it
	Other
)

// weight is how much a sign counts. The usual reading counts as much as a doubt.
type weight int

const (
	hint    weight = 1 // the usual reading stands, with a note
	doubt   weight = 2 // the user is asked
	likely  weight = 3 // this reading is taken, with a note
	plain   weight = 4 // this reading is taken
	certain weight = 6 // even against other signs, and flags that do not suit it
)

// sign is something about a file that speaks for a reading.
type sign[S any] struct {
	of     Reading
	weight weight
	test   func(S) bool
	why    string // for the user; a sign that is plain or certain needs none
}

// way is how the user chooses a reading.
type way struct {
	to   Reading
	flag string
}

// question has the usual reading first among its ways.
type question[S any] struct {
	ways  []way
	signs []sign[S]
}

// Case is what the user has settled about one file, and where notes go.
type Case struct {
	Closed Reading // those that the flags do not suit
	Notes  *fault.Notes
}

// weigh gives each reading the weight of its heaviest sign. The heaviest reading wins, with a note
// if the next is one step behind. A draw is an error. words are pairs of a $name in the messages and its value.
func (q question[S]) weigh(subject S, c Case, words ...string) (Reading, error) {
	var best, next sign[S]
	for k, w := range q.ways {
		s, open := sign[S]{of: w.to}, w.to&c.Closed == 0
		if k == 0 && open {
			s.weight = doubt
		}
		for _, other := range q.signs {
			if other.of == w.to && other.weight > s.weight && (open || other.weight == certain) && other.test(subject) {
				s = other
			}
		}
		switch {
		case !open && s.weight == 0:
		case best.of == 0 || s.weight > best.weight:
			best, next = s, best
		case s.weight > next.weight:
			next = s
		}
	}
	if next.weight == 0 || next.weight < best.weight-1 {
		return cmp.Or(best.of, q.ways[0].to), nil
	}
	fill := strings.NewReplacer(words...).Replace
	why := fill(cmp.Or(best.why, next.why))
	if next.weight < best.weight {
		c.Notes.Add("%s; pass %s", why, fill(q.flag(next.of)))
		return best.of, nil
	}
	cause := fault.ErrAmbiguous
	if next.of == Similarities {
		cause = fault.ErrSimilarity
	}
	return 0, fault.New(cause, "%s", why).Try("pass %s", fill(q.flag(next.of)+", or "+q.flag(best.of)))
}

func (q question[S]) flag(r Reading) string {
	for _, w := range q.ways {
		if w.to == r {
			return w.flag
		}
	}
	return ""
}
