package sched

import "sync/atomic"

// phase is a set of independent tasks.
type phase struct {
	queues  *queues
	run     func(*Worker, int)
	aside   func()
	costs   []int64
	running atomic.Int32
	ended   chan struct{}
}

// Each runs tasks 0 to count-1 and waits for them. Worker i starts on the i-th equal share,
// so tasks that are numbered by rows run where those rows were first touched.
func (p *Pool) Each(count int, run func(w *Worker, task int)) {
	ph := &phase{queues: newQueues(count, p.nodes()), run: run, aside: p.aside, costs: p.Trace.add(p.stage.Name, count)}
	p.aside = nil
	if p.Threads == 1 {
		p.workers[0].drain(ph)
		return
	}
	ph.ended = make(chan struct{})
	ph.running.Store(int32(p.Threads))
	for _, w := range p.workers {
		w.phases <- ph
	}
	p.await(ph.ended)
	if f := p.failure.Load(); f != nil {
		panic(f)
	}
}

// Ranges runs Each over [0, n) in pieces of the given size.
func (p *Pool) Ranges(n, size int, run func(w *Worker, lo, hi int)) {
	p.Each((n+size-1)/size, func(w *Worker, task int) { run(w, task*size, min(n, (task+1)*size)) })
}

// InOrder is Each, but deals the tasks out like cards. If the longest come first, all workers end on short ones.
func (p *Pool) InOrder(count int, run func(w *Worker, task int)) {
	tasks := make([]int, count)
	for depth, assigned := 0, 0; assigned < count; depth++ {
		for i := range p.Threads {
			if lo, hi := shareOf(count, i, p.Threads); lo+depth < hi {
				tasks[lo+depth] = assigned
				assigned++
			}
		}
	}
	p.Each(count, func(w *Worker, i int) { run(w, tasks[i]) })
}

// Tapered is Ranges for long tasks. Each worker's share ends in shorter and shorter ones, down
// to unit, so that all workers finish together. size is a multiple of unit, and so is every cut.
func (p *Pool) Tapered(n, size, unit int, run func(w *Worker, lo, hi int)) {
	cuts, units := []int{0}, (n+unit-1)/unit
	for i := range p.Threads {
		for at, end := shareOf(units, i, p.Threads); at < end; {
			if p.Threads == 1 {
				at += size / unit
			} else {
				at += min(size/unit, (end-at+1)/2)
			}
			cuts = append(cuts, min(at*unit, n))
		}
	}
	p.Each(len(cuts)-1, func(w *Worker, task int) { run(w, cuts[task], cuts[task+1]) })
}

// Aside has one worker run a job during the next phase, while the others take over its tasks.
// What the job reads must stay as it is until that phase is over, or CatchUp has returned.
func (p *Pool) Aside(job func()) {
	p.CatchUp()
	p.aside = job
	if p.Threads == 1 {
		p.CatchUp()
	}
}

// CatchUp runs the job that was put aside, unless a phase has.
func (p *Pool) CatchUp() {
	if job := p.aside; job != nil {
		p.aside = nil
		job()
	}
}
