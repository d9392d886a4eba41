package strong

// buffer holds one worker's entries on their way to the buckets. Points that are near in the order
// have entries to the same others, so a bucket's lock and cache lines are fetched once for many.
type buffer struct {
	to      []bucket
	blocks  *allocator
	latest  []uint16 // for each bucket, 1 more than the index of its last pending entry, or 0
	pending []buffered
	run     []entry
}

type buffered struct {
	entry
	bucket   uint32
	previous uint16 // as latest was
}

func newBuffer(to []bucket, blocks *allocator) *buffer {
	return &buffer{to: to, blocks: blocks, latest: make([]uint16, len(to)), pending: make([]buffered, 0, bufferLen(len(to)))}
}

func bufferLen(n int) int { return min(4*n, 8192) }

// add files a pair of points under one of them.
func (o *buffer) add(under, other int, cohesion float64) {
	o.pending = append(o.pending, buffered{newEntry(other, cohesion), uint32(under), o.latest[under]})
	o.latest[under] = uint16(len(o.pending))
	if len(o.pending) == cap(o.pending) {
		o.flush()
	}
}

func (o *buffer) flush() {
	for _, first := range o.pending {
		if first.previous != 0 {
			continue
		}
		o.run = o.run[:0]
		for i := o.latest[first.bucket]; i != 0; i = o.pending[i-1].previous {
			o.run = append(o.run, o.pending[i-1].entry)
		}
		o.to[first.bucket].add(o.blocks, o.run)
		o.latest[first.bucket] = 0
	}
	o.pending = o.pending[:0]
}
