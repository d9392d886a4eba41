package engine

import (
	"errors"
	"fmt"

	"github.com/fastpald/fastpald/internal/affinity"
	"github.com/fastpald/fastpald/internal/approximate"
	"github.com/fastpald/fastpald/internal/engine/checkpoint"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
)

// Options is everything that a call can set. The job fills in what describes the input.
type Options struct {
	plan.Request
	// Planned, if not nil, is the plan to run, which Plan gave for this very input.
	Planned         *plan.Plan
	Pin             bool
	Policy          affinity.Policy
	RequireSymmetry bool
	Progress        func(stage string, done float64)
	// Evict, if not nil, drops the pages of the input, of which there are MappedBytes.
	Evict         func()
	CheckpointDir string
	Comm          process.Comm
	ClusterCount  int // 0 leaves it to the data
	Model         ModelOptions

	// Unplaced and Trace are those of sched.Config.
	Unplaced bool
	Trace    *sched.Trace
	// Adjust and AdjustRanks, if not nil, let tests reach the routes of large inputs with small ones.
	Adjust      func(*plan.Plan)
	AdjustRanks func(*rank.Matrix)
}

// Settings is Options while the public ones are being applied: some are still names, to be checked.
type Settings struct {
	Options
	ISA, Precision, Pinning string
	// Estimated, if not nil, is given the plan that an estimate is made from.
	Estimated func(plan.Plan)
}

// ErrUnsupported reports options that do not go with each other, or with the job.
var ErrUnsupported = errors.New("not possible")

// smallRun is the memory below which the system is not asked how much it has, since that takes a millisecond.
const smallRun = 32 << 20

// checkSupported refuses options that do not go together.
func (o Options) checkSupported() error {
	processes, checkpoint := process.NewTeam(o.Comm, o.N).Size(), o.CheckpointDir != ""
	switch {
	case o.ForModel && (o.Approximate || processes > 1 || o.Asymmetric):
		return fmt.Errorf("placing new points is %w with an estimate, several processes or asymmetric distances; leave those out", ErrUnsupported)
	case o.Approximate && o.Job != pass.Ties:
		return fmt.Errorf("this result is %w as an estimate, which gives strong ties, communities and clusters; ask for those, or for the exact result", ErrUnsupported)
	case o.Approximate && (checkpoint || processes > 1 || o.Asymmetric || o.Algorithm != plan.Auto):
		return fmt.Errorf("an estimate is %w with a checkpoint, several processes, asymmetric distances or a chosen algorithm; leave those out", ErrUnsupported)
	case o.Approximate && o.N > approximate.MostPoints:
		return fmt.Errorf("an estimate is %w for %d points; take a sample of at most %d", ErrUnsupported, o.N, approximate.MostPoints)
	case processes > 1 && checkpoint:
		return fmt.Errorf("a checkpoint is %w on several processes; use one or the other", ErrUnsupported)
	case processes > 1 && o.Job != pass.File && o.Job != pass.Ties && o.Job != pass.Depths:
		return fmt.Errorf("this result is %w on several processes, which give strong ties, depths, or cohesion in a binary file", ErrUnsupported)
	}
	return nil
}

// Plan returns the plan for options that describe their input.
func (o Options) Plan() (plan.Plan, error) {
	if err := o.checkSupported(); err != nil {
		return plan.Plan{}, err
	}
	team := process.NewTeam(o.Comm, o.N)
	o.Checkpoint, o.Processes = o.CheckpointDir != "", team.Size()
	if o.Checkpoint && o.Memory != 0 {
		o.Begun = begun(checkpoint.List(o.CheckpointDir), o.Problem)
	}
	p, err := plan.New(o.Request)
	if o.Available == 0 && err == nil && p.Bytes+p.HostBytes > smallRun {
		if usable := plan.Usable(); usable != 0 {
			o.Available = max(usable/int64(team.Neighbors()), 1)
			p, err = plan.New(o.Request)
		}
	}
	if err == nil && o.Adjust != nil {
		o.Adjust(&p)
	}
	return p, err
}

// outcome is a plan, or why there is none.
type outcome struct {
	plan plan.Plan
	err  error
}

// plans returns the plan for symmetric input and that for asymmetric input, since only the scan tells which it is.
func (o Options) plans() (symmetric, asymmetric outcome) {
	if o.Planned != nil {
		return outcome{plan: *o.Planned}, outcome{plan: *o.Planned}
	}
	symmetric.plan, symmetric.err = o.Plan()
	if o.RequireSymmetry || o.Condensed {
		return symmetric, symmetric
	}
	o.Asymmetric = true
	asymmetric.plan, asymmetric.err = o.Plan()
	return symmetric, asymmetric
}

func (o Options) poolConfig(p pass.Problem) sched.Config {
	return sched.Config{
		Threads: p.Threads, Pin: o.Pin, Policy: o.Policy, Heap: p.Heap(),
		Unplaced: o.Unplaced, Progress: o.Progress, Trace: o.Trace,
	}
}
