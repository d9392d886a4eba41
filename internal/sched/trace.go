package sched

import "slices"

// Trace is the tasks of a run, phase by phase, with the units of work that each did.
type Trace struct {
	phases []tracedPhase
}

type tracedPhase struct {
	stage string
	costs []int64
}

func (t *Trace) add(stage string, tasks int) []int64 {
	if t == nil {
		return nil
	}
	t.phases = append(t.phases, tracedPhase{stage, make([]int64, tasks)})
	return t.phases[len(t.phases)-1].costs
}

// Balance replays a stage through the real queues on equally fast workers, split over the
// given number of nodes, and returns the share of their time that they would be busy.
func (t *Trace) Balance(stage string, workers, nodes int) float64 {
	homes := make([]int, workers)
	for i := range homes {
		homes[i] = i * nodes / workers
	}
	var work, span int64
	for _, ph := range t.phases {
		if ph.stage != stage {
			continue
		}
		q := newQueues(len(ph.costs), homes)
		clocks := make([]int64, workers)
		for range ph.costs {
			idle := slices.Index(clocks, slices.Min(clocks))
			task, _ := q.next(idle)
			clocks[idle] += ph.costs[task]
			work += ph.costs[task]
		}
		span += slices.Max(clocks)
	}
	return float64(work) / float64(span*int64(workers))
}
