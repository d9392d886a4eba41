package strong

// outbox holds one worker's arcs on their way to the chains. Points that are near in the order
// have arcs to the same others, so a chain's lock and cache lines are fetched once for many.
type outbox struct {
	to      []chain
	links   *supply
	latest  []uint16 // for each chain, 1 more than the index of its last letter, or 0
	letters []letter
	run     []arc
}

type letter struct {
	arc
	chain    uint32
	previous uint16 // as latest was
}

func newOutbox(to []chain, links *supply) *outbox {
	return &outbox{to: to, links: links, latest: make([]uint16, len(to)), letters: make([]letter, 0, lettersFor(len(to)))}
}

func lettersFor(n int) int { return min(4*n, 8192) }

// post files a pair of points under one of them.
func (o *outbox) post(under, other int, cohesion float64) {
	o.letters = append(o.letters, letter{newArc(other, cohesion), uint32(under), o.latest[under]})
	if o.latest[under] = uint16(len(o.letters)); len(o.letters) == cap(o.letters) {
		o.flush()
	}
}

func (o *outbox) flush() {
	for _, first := range o.letters {
		if first.previous != 0 {
			continue
		}
		o.run = o.run[:0]
		for i := o.latest[first.chain]; i != 0; i = o.letters[i-1].previous {
			o.run = append(o.run, o.letters[i-1].arc)
		}
		o.to[first.chain].add(o.links, o.run)
		o.latest[first.chain] = 0
	}
	o.letters = o.letters[:0]
}
