//go:build unix && cgo

package main

import (
	"time"

	"github.com/fastpald/fastpald/pald"
)

// reporter passes on the progress of work that package pald does not see, as often as that would.
type reporter struct {
	call call
	pass string
	last time.Time
}

func (k call) reporter(pass string) *reporter { return &reporter{call: k, pass: pass} }

// update reports if that is due, and says whether the caller still wants the result.
func (p *reporter) update(done float64) bool {
	if done == 1 || time.Since(p.last) >= 50*time.Millisecond {
		p.call.report(pald.Progress{Pass: p.pass, Done: done})
		p.last = time.Now()
	}
	return p.call.ctx.Err() == nil
}
