package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/engine"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/input"
)

// The command tells the library's planner what it holds itself, and prints the plan that it gets.

// processBytes is what the command takes before it reads anything, and what MPI adds to that.
const processBytes, mpiBytes = 20 << 20, 15 << 20

// marginBytes is kept clear below a limit, since how much of the program itself is resident varies.
const marginBytes = 3 << 20

// planned is a plan, with the options that run it.
type planned struct {
	plan.Plan
	shape   pald.Shape
	options []pald.Option
	// estimable says that --approximate would serve instead.
	estimable bool
	// reducing is the memory during a PCA that is yet to be done, or 0.
	reducing int64
}

// shape describes the distances, without computing any. d is nil if that is yet to be done.
func (j *job) shape(ctx context.Context, d pald.Matrix) (shape pald.Shape, err error) {
	switch {
	case d == nil && j.data.Kind() == input.Graph && j.reading.WeightColumn == "":
		return pald.Shape{Points: j.data.Len(), EntryBytes: 1}, nil
	case d == nil:
		return pald.Shape{Points: j.data.Len(), EntryBytes: 8, Condensed: true}, nil
	}
	shape, err = pald.ShapeOf(d)
	if err == nil && j.reading.Asymmetric && !shape.Condensed {
		shape.Asymmetric, err = matrix.IsAsymmetric(ctx, shape.Points, d.At, func() {
			if j.compute.memory != 0 {
				j.evict()
			}
		})
	}
	return shape, err
}

func (j *job) evict() {
	if j.data.Mapped() {
		_ = j.data.Evict() // at worst the pages stay
	}
}

// plan plans a task on the distances d, which are nil if they are yet to be computed.
func (j *job) plan(ctx context.Context, task pald.Job, d pald.Matrix) (p planned, err error) {
	if p.shape, err = j.shape(ctx, d); err != nil {
		return p, err
	}
	host := plan.Host{Bytes: processBytes + j.held, Margin: marginBytes, Distances: j.data.Bytes(), Pending: d == nil, Prints: j.prints, NewPoints: j.newPoints, After: j.after}
	for _, name := range j.data.Names() {
		host.Bytes += int64(len(name)) + 24 // its header, and the rounding up of its bytes
	}
	if j.team != nil {
		host.Bytes += mpiBytes
	}
	if j.data.Kind() == input.Points {
		if err := j.countPoints(&p, &host); err != nil {
			return p, err
		}
	}
	p.options = append(slices.Clip(j.options), pald.WithMemoryLimit(int64(j.compute.memory)))
	if j.data.Mapped() {
		p.options, host.Distances = append(p.options, pald.WithMappedInput(host.Distances, j.evict)), 0
	}
	if !p.shape.Asymmetric {
		p.options = append(p.options, pald.RequireSymmetry())
	}
	estimate := func(structure pass.Structure) error {
		_, err := pald.Estimate(task, p.shape, append(slices.Clip(p.options), func(s *engine.Settings) {
			s.Host, s.Chosen, s.Structure, s.Estimated = host, j.chosen, structure, func(made plan.Plan) { p.Plan = made }
		})...)
		return err
	}
	err = estimate(pass.Structure{})
	// A sample would have to wait for the principal components.
	if err == nil && p.Ranked && j.states(p) && p.reducing == 0 {
		err = estimate(j.sample(ctx, d, p.Kernels.Tuning))
	}
	p.options, p.estimable = append(p.options, func(s *engine.Settings) { s.Planned = &p.Plan }), j.couldEstimate()
	return p, j.explainMemory(err)
}

// countPoints adds the points, and the copy of them that is measured. It refuses a PCA for which there is no room.
func (j *job) countPoints(p *planned, host *plan.Host) error {
	points := j.data.Footprint()
	if points.Reducing != 0 {
		p.reducing = host.Bytes + points.Reducing
	}
	host.Bytes, host.OnDemand, p.shape.Coordinates = host.Bytes+points.Bytes, points.Bytes, points.Coordinates
	// Stored distances are computed from the same copy, before the run takes its own memory.
	host.Distances = max(host.Distances, points.Bytes)
	if points.Sparse && j.compute.approximate {
		// The search holds a column beside each of its values.
		host.OnDemand += points.Bytes / 3
	}
	if limit := j.reading.Memory; limit != 0 && p.reducing != 0 && p.reducing+marginBytes > limit {
		have, way := j.room(limit)
		return fmt.Errorf("%w: the principal components of %d points need at least %s, and %s; %s, lower --pca, or use fewer points or columns",
			pald.ErrMemory, j.data.Len(), formatBytes(p.reducing+marginBytes, math.Ceil), have, way)
	}
	return nil
}

// room says what set a limit on memory, and how to lift it.
func (j *job) room(limit int64) (have, way string) {
	if j.compute.memory != 0 && limit >= int64(j.compute.memory) {
		return "--memory allows " + formatBytes(int64(j.compute.memory), math.Floor), "raise --memory"
	}
	return formatBytes(limit, math.Floor) + " are available", "free some memory"
}

// sample looks at some of the distances, unless they are a graph's that are yet to be found.
func (j *job) sample(ctx context.Context, d pald.Matrix, t kernel.Tuning) pass.Structure {
	if d == nil && j.data.Kind() == input.Points {
		d, _ = j.distances(ctx, true) // the run reports what is wrong with the points
	}
	if d == nil {
		return pass.Structure{}
	}
	defer j.evict()
	return plan.Sample(j.data.Len(), d.At, t)
}

// explainMemory says in the command's terms what would help.
func (j *job) explainMemory(err error) error {
	short, ok := errors.AsType[*pald.MemoryError](err)
	if !ok {
		return err
	}
	have, way := j.room(short.Limit)
	ways := []string{way}
	if short.Job == pald.CohesionJob && j.shared {
		ways = append(ways, "write to a .npy file, which needs no room for the matrix")
	}
	if j.rasters {
		ways = append(ways, "lower --dpi")
	}
	if j.compute.algorithm != pald.Auto {
		ways = append(ways, "leave out --algorithm")
	}
	if j.compute.approximate {
		ways = append(ways, "lower --list-size")
	} else if j.shared {
		ways = append(ways, "share the work among machines with mpirun")
	}
	if j.couldEstimate() {
		ways = append(ways, "take an estimate with --approximate")
	}
	return fmt.Errorf("%w: %d points need at least %s, and %s; %s, or use fewer points",
		pald.ErrMemory, j.data.Len(), formatBytes(short.Need, math.Ceil), have, strings.Join(ways, ", "))
}

func (p planned) peak() int64 { return max(p.Bytes+p.HostBytes, p.reducing) }

func (p planned) String() string {
	text := fmt.Sprintf("plan: %s, %s, %s; about %s of memory and %v", p.Name, p.Kernels.Name, count(p.Threads, "thread", "threads"),
		formatBytes(p.peak(), math.Round), roughly(p.Time()))
	if p.reducing != 0 {
		text += " after the principal components"
	}
	if p.Slower {
		text += "; a slower route, to fit the memory"
	}
	if p.estimable && p.Time() > longRun {
		text += "; --approximate gives an estimate much sooner"
	}
	return text
}

// distances returns the matrix that a plan counts on.
func (j *job) distances(ctx context.Context, onDemand bool) (pald.Matrix, error) {
	if onDemand {
		return j.data.OnDemand(ctx)
	}
	return j.data.Distances(ctx)
}

// measure is distances for a run. What reading, sampling and reducing left behind is in no plan, so it goes back to the system.
func (j *job) measure(ctx context.Context, p planned) (pald.Matrix, error) {
	const worthFreeing = 4 << 20
	if points := j.data.Footprint(); max(points.Bytes, points.Reducing) >= worthFreeing {
		debug.FreeOSMemory()
		defer debug.FreeOSMemory()
		// Left to itself, the heap would grow to twice the points before any garbage is collected.
		defer debug.SetGCPercent(debug.SetGCPercent(5))
	}
	defer j.showNotes()
	return j.distances(ctx, p.OnDemand)
}

// statedFrom is the memory from which a run states its plan unasked.
const statedFrom = 256 << 20

func (j *job) states(p planned) bool {
	return j.compute.dryRun || !j.quiet && (j.compute.memory != 0 || p.peak() >= statedFrom)
}

// planAndMeasure states the plan before it computes any distances. It returns errDone after a dry run.
func (j *job) planAndMeasure(ctx context.Context, task pald.Job) (p planned, d pald.Matrix, err error) {
	if kind := j.data.Kind(); kind != input.Points && kind != input.Graph {
		if d, err = j.data.Distances(ctx); err != nil {
			return p, nil, err
		}
	}
	for {
		p, err = j.plan(ctx, task, d)
		switch {
		case err != nil:
			return p, nil, err
		case j.compute.dryRun:
			say(j.cmd.OutOrStdout(), "%v", p)
			return p, nil, errDone
		case j.states(p):
			j.tell("%v", p)
		}
		if d, err = j.measure(ctx, p); err != nil {
			return p, nil, err
		}
		// A graph turns out to need wider entries if some path has over 254 hops.
		if actual, err := pald.ShapeOf(d); err != nil || actual.EntryBytes == p.shape.EntryBytes {
			return p, d, err
		}
	}
}
