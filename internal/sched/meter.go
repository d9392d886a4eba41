package sched

import "time"

const reportEvery = 50 * time.Millisecond

// Stage is one named part of a run.
type Stage struct {
	Name    string
	Elapsed time.Duration
}

// meter times the stages and turns the workers' counters into progress.
type meter struct {
	stage    Stage
	stages   []Stage
	began    time.Time
	reported time.Time
	// The stage spans [from, to] of the whole run, and [base, base+units] of the counters.
	from, to    float64
	base, units int64
	shown       float64
}

// Begin starts a stage that is the given share of the run, and in which the tasks will
// Advance by the given number of units.
func (p *Pool) Begin(name string, share float64, units int) {
	p.closeStage()
	p.stage = Stage{Name: name}
	p.from, p.to = p.to, min(1, p.to+share)
	p.base, p.units = p.counted(), int64(max(units, 1))
	p.report()
}

// Stages returns the stages so far. Those of one name are added up.
func (p *Pool) Stages() []Stage {
	p.closeStage()
	return p.stages
}

func (p *Pool) closeStage() {
	now := time.Now()
	elapsed := now.Sub(p.began)
	p.began = now
	if p.stage.Name == "" {
		return
	}
	for i := range p.stages {
		if p.stages[i].Name == p.stage.Name {
			p.stages[i].Elapsed += elapsed
			return
		}
	}
	p.stages = append(p.stages, Stage{p.stage.Name, elapsed})
}

func (p *Pool) counted() (sum int64) {
	for _, w := range p.workers {
		sum += w.done.Load()
	}
	return sum
}

func (p *Pool) report() {
	if p.Progress == nil {
		return
	}
	part := min(1, float64(p.counted()-p.base)/float64(p.units))
	p.shown = max(p.shown, min(p.from+part*(p.to-p.from), 0.999))
	p.Progress(p.stage.Name, p.shown)
	p.reported = time.Now()
}

func (p *Pool) finish() {
	if p.Progress != nil {
		p.Progress(p.stage.Name, 1)
	}
}

// await blocks until ended is closed, reporting progress meanwhile.
func (p *Pool) await(ended <-chan struct{}) {
	if p.Progress == nil {
		<-ended
		return
	}
	for {
		select {
		case <-ended:
			return
		case <-time.After(reportEvery - time.Since(p.reported)):
			p.report()
		}
	}
}
