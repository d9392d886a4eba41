//go:build unix && cgo

package main

import (
	"cmp"
	"runtime/debug"
	"time"

	"github.com/fastpald/fastpald/pald"
)

const reportEvery = 50 * time.Millisecond

// reporter passes on the progress of work that package pald does not see, as often as that would.
type reporter struct {
	call call
	pass string
	last time.Time
}

func (k call) reporter(pass string) *reporter { return &reporter{call: k, pass: pass} }

// update reports if that is due, and says whether the caller still wants the result.
func (p *reporter) update(done float64) bool {
	if done == 1 || time.Since(p.last) >= reportEvery {
		p.call.report(pald.Progress{Pass: p.pass, Done: done})
		p.last = time.Now()
	}
	return p.call.ctx.Err() == nil
}

// during runs work, which has no reports of its own, on another goroutine. The caller's callback is
// thus still called on the caller's thread, and can cancel the context that work watches.
func (p *reporter) during(work func() error) error {
	if !p.update(0) {
		return p.call.ctx.Err()
	}
	ended := make(chan error, 1)
	go func() {
		defer func() {
			if r := recover(); r != nil {
				ended <- errorOfPanic(r)
			}
		}()
		debug.SetPanicOnFault(true)
		ended <- work()
	}()
	ticker := time.NewTicker(reportEvery)
	defer ticker.Stop()
	for {
		select {
		case err := <-ended:
			return cmp.Or(err, p.call.ctx.Err())
		case <-ticker.C:
			p.call.report(pald.Progress{Pass: p.pass})
		}
	}
}
