// Package plan decides how a call is run, before any heavy work. It asks each method what it supports
// and what it would take, and yields a value that the run only reads.
package plan

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/fastpald/fastpald/internal/approximate"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/network/strong"
	"github.com/fastpald/fastpald/internal/numa"
	"github.com/fastpald/fastpald/internal/online"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sched"
)

// Request is what is known of a call before its passes.
type Request struct {
	// Problem may leave Threads and Processes 0.
	pass.Problem
	Algorithm Name
	Condensed bool
	// MappedBytes is the size of the file that the input is mapped from, if its pages can be dropped.
	MappedBytes int64
	Into        bool // the caller has the memory for the matrix
	// ForModel says that a model for new points is made at the end.
	ForModel bool
	// Memory is the most bytes that the run and its Host may take, and Available what the system has; 0 is no limit.
	Memory, Available int64
	Host              Host
	Begun             Begun
}

// Host is the memory that the calling program holds, where that counts against the limit too.
type Host struct {
	// Bytes is what it takes by itself, and Margin what is to be kept clear below the limit.
	Bytes, Margin int64
	// Distances is the size of the input, unless that is mapped. Pending says that it is yet to be computed.
	Distances int64
	Pending   bool
	// OnDemand, unless it is 0, is what the input takes if each distance is computed whenever it is read.
	OnDemand int64
	// Prints says that it will write the matrix as text.
	Prints bool
	// NewPoints is the number that it will place.
	NewPoints int
	// After, unless it is nil, is what it will take beside the result, once it has a network of so many ties.
	After func(ties int) int64
}

// Begun is the route that a checkpoint's steps were saved on, where want of memory may have chosen that.
// The run keeps to it, though a faster one might fit now.
type Begun struct {
	Unordered bool   // the points were left in their order
	Key       string // of the algorithm, if that is known
}

// Plan is every choice of a run.
type Plan struct {
	pass.Problem
	Algorithm
	Reorder bool
	// OnDemand says that the host is to compute distances whenever they are read.
	OnDemand bool
	// ScanRows and ReadRows are the rows of a mapped input that may be resident while it is
	// checked, and after that; 0 is all.
	ScanRows, ReadRows int
	// EqualPairs is the most pairs of equal distances in a row that are listed, to be added after the cohesion pass.
	EqualPairs int
	// FocusStep is the rows of focus sizes that are kept, or passed on, together.
	FocusStep int
	Ties      strong.Budget

	// Bytes is the peak of the run's own memory, with its result and the resident part of a mapped input, and HostBytes the host's.
	Bytes, HostBytes int64
	// Limit is the lower of the limits on Bytes, or 0, and Beside what the host and its margin took off that. Limited says that a limit was given.
	Limit, Beside int64
	Limited       bool
	// After is nil if the host's is, and else the Bytes once the run has given so many ties.
	After func(ties int) int64
	// Slower says that want of memory costs time.
	Slower bool
	// Seconds is the likely time of each stage, and HostSeconds that of the host's work before and after.
	Seconds     map[string]float64
	HostSeconds float64
}

// The stages of a run.
const (
	StageCheck     = "check"
	StageRank      = "rank"
	StageFocus     = "focus"
	StageThreshold = "threshold"
	StageCohesion  = "cohesion"
	StageTies      = "ties"
)

// Total adds up Seconds.
func (p Plan) Total() (total float64) {
	for _, s := range p.Seconds {
		total += s
	}
	return total
}

// Time is that of the run and of the host.
func (p Plan) Time() time.Duration {
	return time.Duration(min((p.Total()+p.HostSeconds)*float64(time.Second), 1<<62))
}

// ShortError says that no route fits.
type ShortError struct {
	Job         pass.Job
	Need, Limit int64
}

func (e *ShortError) Error() string { return fmt.Sprint("needs ", e.Need, " bytes of ", e.Limit) }

// New returns the fastest route that fits the memory.
func New(r Request) (Plan, error) {
	r.Problem = Complete(r.Problem)
	if r.estimates() {
		return estimate(r)
	}
	least := int64(math.MaxInt64)
	for route := range routes(r) {
		if route.fits() {
			return route.plan(), nil
		}
		least = min(least, route.bytes()+route.hostBytes()+r.Host.Margin)
	}
	return Plan{}, &ShortError{r.Job, least, lower(r.Memory, r.Available)}
}

// Complete fills in what a request's problem may leave open. Small inputs stay on the calling
// goroutine: a worker must have enough to do to pay for its start, and for being woken in each phase.
func Complete(p pass.Problem) pass.Problem {
	const pairsPerWorker = 256 * 256
	p.Threads = sched.Limit(cmp.Or(p.Threads, max(1, p.N*p.N/pairsPerWorker)))
	p.Processes, p.Double, p.Wide = max(p.Processes, 1), p.Double || p.Job == pass.Rows, p.Wide || focus.NeedsWide(p.N)
	p.ListSize = cmp.Or(p.ListSize, approximate.DefaultListSize(p.N))
	return p
}

// Usable returns how much of the memory that the system has available a run may count on, or
// 0 if that is unknown. A tenth is left for the error of the estimate, and for everything else.
func Usable() int64 {
	if bytes, known := numa.Available(); known {
		return max(bytes/10*9, 1)
	}
	return 0
}

// lower returns the lower of two limits, of which 0 is none.
func lower(a, b int64) int64 {
	if a == 0 || b != 0 && b < a {
		return b
	}
	return a
}

func (r route) plan() Plan {
	r.Groups = r.sparesGroups()
	p := Plan{
		Problem: r.Problem, Algorithm: r.algorithm, Reorder: r.reorder, OnDemand: r.onDemand, ScanRows: r.scanRows, ReadRows: r.readRows,
		EqualPairs: r.equalPairs(), FocusStep: r.N, Bytes: r.bytes(), HostBytes: r.hostBytes(),
		Limit: lower(r.limit(), r.available()), Beside: r.hostBytes() + r.Host.Margin, Limited: r.Memory != 0, Seconds: r.seconds(), HostSeconds: r.hostSeconds(),
		// Unranked input is read again for every task, so a window on it costs time.
		Slower: r.slower || !r.Ranked && r.readRows != 0,
	}
	if r.Host.After != nil {
		p.After = r.afterBytes
	}
	if r.Checkpoint {
		p.FocusStep = pass.CheckpointRows(r.N)
	} else if r.Processes > 1 {
		p.FocusStep = r.Step
	}
	if r.Job == pass.Ties {
		p.Ties = r.tiesBudget()
	}
	return p
}

func (r route) seconds() map[string]float64 {
	seconds, sparse := map[string]float64{StageCheck: r.Sweeps(0.3)}, strong.Method{}
	if r.Ranked {
		seconds[StageRank] = r.Sweeps(1)
	}
	if r.Job != pass.Rows {
		seconds[StageFocus] = r.algorithm.Focus.Seconds(r.Problem)
	}
	if r.Job != pass.Rows && r.Job != pass.Sizes {
		seconds[StageThreshold] = r.Sweeps(0.2)
	}
	if r.Job == pass.Ties && sparse.Supports(r.Problem) {
		seconds[StageTies] = sparse.Seconds(r.Problem)
	} else if r.Job != pass.Sizes {
		seconds[StageCohesion] = r.algorithm.Cohesion.Seconds(r.Problem)
	}
	for stage := range seconds {
		seconds[stage] /= float64(r.Threads * r.Processes)
	}
	return seconds
}

func (r route) hostSeconds() (seconds float64) {
	if r.Host.Pending {
		seconds = r.Sweeps(0.5+float64(r.Coordinates)/100) / float64(r.Threads)
	}
	if r.onDemand { // the check computes each distance once, and ranking twice more
		seconds *= 4
	}
	if r.Host.Prints {
		seconds += r.Sweeps(8)
	}
	return seconds + online.Seconds(r.Kernels, r.N, r.Host.NewPoints)/float64(r.Threads)
}
