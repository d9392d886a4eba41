package sched

import "sync/atomic"

// queues deals the tasks of a phase: a contiguous share to each worker, from which others
// steal once their own is empty, first on their own node.
type queues struct {
	shares []share
	nodes  []int
}

type share struct {
	next atomic.Int64
	end  int64
	_    [48]byte
}

func shareOf(count, worker, workers int) (lo, hi int) {
	return worker * count / workers, (worker + 1) * count / workers
}

func newQueues(tasks int, nodes []int) *queues {
	q := &queues{shares: make([]share, len(nodes)), nodes: nodes}
	for i := range q.shares {
		lo, hi := shareOf(tasks, i, len(nodes))
		q.shares[i].next.Store(int64(lo))
		q.shares[i].end = int64(hi)
	}
	return q
}

func (q *queues) next(worker int) (task int, ok bool) {
	for _, local := range [...]bool{true, false} {
		for i := range q.shares {
			victim := (worker + i) % len(q.shares)
			s := &q.shares[victim]
			if (q.nodes[victim] == q.nodes[worker]) != local || s.next.Load() >= s.end {
				continue
			}
			t := s.next.Add(1) - 1
			if t < s.end {
				return int(t), true
			}
		}
	}
	return 0, false
}
