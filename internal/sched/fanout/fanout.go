// Package fanout runs independent tasks on ordinary goroutines.
package fanout

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Run performs tasks 0 to count-1 on at most threads goroutines; 0 means GOMAXPROCS.
// Each goroutine calls newWorker once, so that it has scratch memory of its own.
//
// Tasks start in order and none starts after a failure, so the error returned, that of the
// lowest failed task, does not depend on the number of threads. A panic in a task is raised
// again in the caller, once every goroutine has stopped.
func Run(ctx context.Context, threads, count int, newWorker func() func(task int) error) error {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	q := &queue{count: count, failedTask: count}
	var helpers sync.WaitGroup
	for range min(threads, count) {
		helpers.Go(func() { q.drain(ctx, newWorker) })
	}
	helpers.Wait()
	switch {
	case q.panicked != nil:
		panic(q.panicked)
	case q.exited:
		runtime.Goexit()
	case ctx.Err() != nil:
		return ctx.Err()
	}
	return q.err
}

type queue struct {
	count int
	next  atomic.Int64
	stop  atomic.Bool

	mu         sync.Mutex
	err        error
	failedTask int
	panicked   any
	exited     bool // a task called runtime.Goexit, as testing's FailNow does
}

func (q *queue) drain(ctx context.Context, newWorker func() func(task int) error) {
	returned := false
	defer func() {
		if !returned {
			q.abandon(recover())
		}
	}()
	work := newWorker()
	for !q.stop.Load() && ctx.Err() == nil {
		task := int(q.next.Add(1) - 1)
		if task >= q.count {
			break
		}
		if err := work(task); err != nil {
			q.fail(task, err)
		}
	}
	returned = true
}

func (q *queue) fail(task int, err error) {
	q.stop.Store(true)
	q.mu.Lock()
	defer q.mu.Unlock()
	if task < q.failedTask {
		q.failedTask, q.err = task, err
	}
}

func (q *queue) abandon(panicked any) {
	q.stop.Store(true)
	q.mu.Lock()
	defer q.mu.Unlock()
	if panicked == nil {
		q.exited = true
	} else if q.panicked == nil {
		q.panicked = panicked
	}
}
