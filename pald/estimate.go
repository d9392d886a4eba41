package pald

import (
	"fmt"
	"time"

	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
)

// Job names a function of this package, for [Estimate].
type Job string

// The jobs. [CohesionRows] is estimated for one point.
const (
	CohesionJob      Job = "Cohesion"
	WriteCohesionJob Job = "WriteCohesion"
	StrongTiesJob    Job = "StrongTies"
	DepthsJob        Job = "Depths"
	FocusSizesJob    Job = "FocusSizes"
	CohesionRowsJob  Job = "CohesionRows"
	ModelJob         Job = "NewModel"

	placeJob Job = "Place"
)

var jobs = map[Job]pass.Job{
	CohesionJob: pass.Matrix, WriteCohesionJob: pass.File, StrongTiesJob: pass.Ties,
	DepthsJob: pass.Depths, FocusSizesJob: pass.Sizes, CohesionRowsJob: pass.Rows,
}

// Shape is what a plan depends on, of a matrix that need not exist yet.
type Shape struct {
	Points int
	// EntryBytes is 1 for [Hops], 4 for float32, and 8 for anything else.
	EntryBytes int
	Condensed  bool
	Asymmetric bool
	// Coordinates is the number that a point has, if [Approximate] can search the points, and else 0.
	Coordinates int
}

var elems = map[int]matrix.Elem{1: matrix.Byte, 4: matrix.Float32, 8: matrix.Float64}

// ShapeOf returns the shape of d without reading it, and so takes it to be symmetric.
func ShapeOf(d Matrix) (Shape, error) {
	src, err := sourceOf(d)
	if err != nil {
		return Shape{}, err
	}
	return Shape{Points: src.Len(), EntryBytes: [...]int{1, 4, 8}[src.Elem()], Condensed: src.Mirrored(), Coordinates: matrix.PointsOf(src).Count(src.Len())}, nil
}

// Plan is how a call would run.
type Plan struct {
	Algorithm Algorithm
	ISA       ISA
	Threads   int
	// Bytes is the peak of what [WithMemoryLimit] bounds. In a cluster it is for each process.
	Bytes int64
	// Lean reports that a slower route was taken for want of memory.
	Lean bool
	// Time is rough. It is for a server core, and for distances without any structure to exploit.
	Time time.Duration
}

// maxPoints is the most for which float32 counts exactly.
const maxPoints = 1 << 24

// Estimate returns the plan of a call without making it, or the error with which the call would be refused.
func Estimate(job Job, shape Shape, options ...Option) (Plan, error) {
	o, err := resolve(options)
	if err != nil {
		return Plan{}, err
	}
	var knownJob, knownElem bool
	o.Job, knownJob = jobs[job]
	if job == ModelJob {
		o.Job, o.ForModel, knownJob = pass.Ties, true, true
	}
	o.Elem, knownElem = elems[shape.EntryBytes]
	if !knownJob || !knownElem {
		return Plan{}, fmt.Errorf("pald: %w: the job is %q and EntryBytes %d; use one of the Job constants, and 1, 4 or 8", ErrOption, job, shape.EntryBytes)
	}
	if err := checkPoints(shape.Points); err != nil {
		return Plan{}, err
	}
	o.N, o.Condensed, o.Asymmetric, o.Chosen = shape.Points, shape.Condensed, shape.Asymmetric, max(o.Chosen, 1)
	o.Coordinates = max(shape.Coordinates, 0)
	p, err := o.Plan()
	if err != nil {
		return Plan{}, forJob(job, call{}.explain(err))
	}
	if o.Estimated != nil {
		o.Estimated(p)
	}
	return Plan{
		Algorithm: Algorithm(p.Name), ISA: ISA(p.Kernels.Name), Threads: p.Threads, Bytes: p.Bytes, Lean: p.Slower,
		Time: p.Time(),
	}, nil
}

// MemoryError says that no route fits the memory.
type MemoryError struct {
	Job Job
	// Need is the bytes of the leanest route, and Limit those that were allowed or available.
	Need, Limit int64
}

func (e *MemoryError) Error() string {
	advice := "allow more, or use fewer threads or points"
	switch e.Job {
	case CohesionJob:
		advice = "allow more, or use WriteCohesion, StrongTies or Depths, which do not hold the matrix"
	case StrongTiesJob:
		advice += "; an estimate, with Approximate, takes memory only by the size of its lists"
	}
	return fmt.Sprintf("pald: %v: %s needs %d MiB and has %d MiB; %s", ErrMemory, e.Job, (e.Need+1<<20-1)>>20, e.Limit>>20, advice)
}

func (e *MemoryError) Unwrap() error { return ErrMemory }

func memoryError(short *plan.ShortError) error {
	e := &MemoryError{Need: short.Need, Limit: short.Limit}
	for name, job := range jobs {
		if job == short.Job {
			e.Job = name
		}
	}
	return e
}
