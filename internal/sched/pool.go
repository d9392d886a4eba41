// Package sched runs the passes of one call on pinned workers, and owns their memory.
//
// A pass has no error paths of its own. Cancellation, a refused mapping or a failed write
// unwinds it through [Abort], and [Run] returns the cause after freeing everything.
package sched

import (
	"context"
	"errors"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fastpald/fastpald/internal/affinity"
)

// Config describes a pool.
type Config struct {
	// Threads is the number of workers. With one, tasks run on the calling goroutine.
	Threads int
	Pin     bool
	Policy  affinity.Policy
	// Heap takes working memory from Go's heap, which is quicker to get in small amounts.
	Heap bool
	// Unplaced has the caller touch all shared memory first, as code unaware of NUMA would.
	Unplaced bool
	// Progress, if not nil, is called on the calling goroutine with the share of the work done.
	Progress func(stage string, done float64)
	// Trace, if not nil, records the tasks for Balance.
	Trace *Trace
}

// Pool is the workers and the memory of one call. Its methods are for the calling goroutine.
type Pool struct {
	Config
	ctx     context.Context
	workers []*Worker
	lease   *affinity.Lease
	exited  sync.WaitGroup
	refusal atomic.Pointer[error]
	failure atomic.Pointer[failure]
	arenas  arenaList
	aside   func()
	meter
}

// Worker is what a task knows of the thread that runs it.
type Worker struct {
	ID int
	// Node is the NUMA node that the worker is pinned to, or 0.
	Node   int
	pool   *Pool
	phases chan *phase
	done   atomic.Int64
	_      [64]byte // keeps the counters of two workers off one cache line
}

// ErrFault reports that memory mapped from a file could not be read.
var ErrFault = errors.New("the file behind the matrix shrank or became unreadable during the run; leave it in place and run again")

// failure is why a pool stops: an error, or a panic to pass on to the caller.
type failure struct {
	err      error
	panicked any
}

// Abort unwinds the current task or pass, and makes Run return err.
func Abort(err error) { panic(&failure{err: err}) }

// Must aborts if err is not nil.
func Must(err error) {
	if err != nil {
		Abort(err)
	}
}

// Run calls body with a new pool. When it returns, or passes on a worker's panic,
// every worker has ended and every mapping is freed.
func Run(ctx context.Context, c Config, body func(*Pool)) error {
	p := &Pool{Config: c, ctx: ctx}
	p.start()
	defer p.stop()
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	return p.guard(func() {
		Must(ctx.Err())
		body(p)
		p.finish()
	})
}

// guard turns an Abort or a fault on the calling goroutine into an error.
func (p *Pool) guard(body func()) (err error) {
	defer func() {
		if r := recover(); r != nil {
			f := failureOf(r)
			if f.err == nil {
				panic(f.panicked)
			}
			err = f.err
		}
	}()
	body()
	return nil
}

func failureOf(recovered any) *failure {
	switch r := recovered.(type) {
	case *failure:
		return r
	case interface{ Addr() uintptr }:
		return &failure{err: ErrFault}
	}
	return &failure{panicked: recovered}
}

func (p *Pool) start() {
	p.Threads = max(p.Threads, 1)
	p.workers = make([]*Worker, p.Threads)
	for i := range p.workers {
		p.workers[i] = &Worker{ID: i, pool: p}
	}
	if p.Threads == 1 {
		return
	}
	if p.Pin {
		p.lease = affinity.Claim(p.Threads, p.Policy)
		for i, cpu := range p.lease.CPUs() {
			p.workers[i].Node = cpu.Node
		}
	}
	for _, w := range p.workers {
		w.phases = make(chan *phase, 1)
		p.exited.Go(w.serve)
	}
}

func (p *Pool) stop() {
	if p.Threads > 1 {
		// A panic in the progress callback gets here while tasks still run.
		p.failure.CompareAndSwap(nil, &failure{err: context.Canceled})
		for _, w := range p.workers {
			close(w.phases)
		}
		p.exited.Wait()
	}
	if p.lease != nil {
		p.lease.Release()
	}
	p.arenas.free()
}

// Check aborts if the call is cancelled. It is for long work between the phases, and reports progress meanwhile.
func (p *Pool) Check() {
	Must(p.ctx.Err())
	if p.Progress != nil && time.Since(p.reported) >= reportEvery {
		p.report()
	}
}

// Unpinned says why the workers are not pinned, or is empty if they are.
func (p *Pool) Unpinned() string {
	switch {
	case p.Threads == 1:
		return "one thread, which the system places"
	case p.lease == nil:
		return "pinning is off"
	case p.refusal.Load() != nil:
		return (*p.refusal.Load()).Error()
	}
	return p.lease.Reason()
}

func (w *Worker) serve() {
	debug.SetPanicOnFault(true)
	loop := func() {
		for ph := range w.phases {
			w.join(ph)
		}
	}
	if w.pool.lease == nil {
		loop()
	} else if err := w.pool.lease.Run(w.ID, loop); err != nil {
		w.pool.refusal.Store(&err)
	}
}

// join works on a phase until no task is left or the pool fails.
func (w *Worker) join(ph *phase) {
	returned := false
	defer func() {
		if !returned {
			f := &failure{err: errors.New("a callback ended its goroutine")}
			if r := recover(); r != nil {
				f = failureOf(r)
			}
			w.pool.failure.CompareAndSwap(nil, f)
		}
		if ph.running.Add(-1) == 0 {
			close(ph.ended)
		}
	}()
	w.drain(ph)
	returned = true
}

func (w *Worker) drain(ph *phase) {
	if w.ID == 0 && ph.aside != nil {
		ph.aside()
	}
	for task, ok := ph.queues.next(w.ID); ok; task, ok = ph.queues.next(w.ID) {
		before := w.done.Load()
		w.Advance(0)
		ph.run(w, task)
		if ph.costs != nil {
			ph.costs[task] = w.done.Load() - before
		}
	}
}

// Advance counts units of the stage's work as done, and aborts if the call is cancelled.
// A task calls it at least every 100 microseconds of kernel time: Go cannot preempt
// assembly, and this function's stack check is where the garbage collector gets its turn.
//
//go:noinline
func (w *Worker) Advance(units int) {
	p := w.pool
	w.done.Store(w.done.Load() + int64(units))
	if f := p.failure.Load(); f != nil {
		panic(f)
	}
	Must(p.ctx.Err())
	if p.Threads == 1 && p.Progress != nil && time.Since(p.reported) >= reportEvery {
		p.report()
	}
}

func (p *Pool) nodes() []int {
	nodes := make([]int, len(p.workers))
	for i, w := range p.workers {
		nodes[i] = w.Node
	}
	return nodes
}

// Limit returns the number of workers to start for a request, where 0 asks for all.
func Limit(threads int) int {
	if threads == 0 {
		return runtime.GOMAXPROCS(0)
	}
	return min(threads, runtime.GOMAXPROCS(0))
}
