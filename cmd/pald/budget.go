package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
	"github.com/fastpald/fastpald/pald/input"
)

// byteSize is a flag such as 8G.
type byteSize int64

func (b *byteSize) String() string { return strconv.FormatInt(int64(*b), 10) }
func (b *byteSize) Type() string   { return "size" }

func (b *byteSize) Set(text string) error {
	number, unit := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "IB"), "B"), 1.0
	if last := len(number) - 1; last > 0 && strings.Contains("KMGT", number[last:]) {
		number, unit = number[:last], math.Pow(1024, float64(1+strings.Index("KMGT", number[last:])))
	}
	v, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if err != nil || !(v*unit >= 1 && v*unit < 1<<62) {
		return errors.New("use a number of bytes, or one with K, M, G or T, such as 8G")
	}
	*b = byteSize(v * unit)
	return nil
}

func formatBytes(bytes int64) string {
	if bytes >= 10<<30 {
		return fmt.Sprintf("%.1f GiB", float64(bytes)/(1<<30))
	}
	return fmt.Sprintf("%d MiB", (bytes+1<<20-1)>>20)
}

// processBytes is what the command takes before it reads anything, and what MPI adds to that.
const processBytes, mpiBytes = 15 << 20, 15 << 20

// marginBytes is kept clear below a limit, since how much of the program itself is resident varies.
const marginBytes = 3 << 20

// limit returns the most memory for the whole process: --memory, or else what is available, or 0 if that is unknown.
func (j *job) limit() int64 {
	available := plan.Usable()
	if j.team != nil {
		available /= int64(j.team.Neighbors())
	}
	if available == 0 || j.compute.memory != 0 && int64(j.compute.memory) < available {
		return int64(j.compute.memory)
	}
	return available + processBytes
}

// budget is the plan of the library's call, and the memory that is taken outside it.
type budget struct {
	pald.Plan
	outside  int64
	onDemand bool // distances between points are computed whenever they are read
	options  []pald.Option
}

// plan holds the whole run against the limit, before any distances are computed.
func (j *job) plan(ctx context.Context, task pald.Job) (b budget, err error) {
	shape := pald.Shape{Points: j.data.Len(), EntryBytes: 8, Condensed: true}
	computed := j.data.Kind() == input.Points || j.data.Kind() == input.Graph
	if !computed {
		d, err := j.data.Distances(ctx)
		if err != nil {
			return b, err
		}
		if shape, err = pald.ShapeOf(d); err != nil {
			return b, err
		}
	} else if j.data.Kind() == input.Graph && j.reading.WeightColumn == "" {
		shape.EntryBytes, shape.Condensed = 1, false
	}
	shape.Asymmetric = j.reading.Asymmetric
	b, err = j.estimate(task, shape, j.data.Bytes(), computed)
	if points, _ := j.data.Coordinates(); j.data.Kind() == input.Points && (errors.Is(err, pald.ErrMemory) || b.Lean) {
		b, err = j.estimate(task, shape, 16*int64(len(points.Data)), true)
		b.onDemand, b.Lean = true, true
	}
	return b, err
}

// estimate is plan for distances of the given size, which may be yet to be computed.
func (j *job) estimate(task pald.Job, shape pald.Shape, bytes int64, computed bool) (b budget, err error) {
	b.outside, b.options = processBytes, slices.Clip(j.options)
	if j.team != nil {
		b.outside += mpiBytes
	}
	if j.data.Mapped() {
		b.options = append(b.options, pald.WithMappedInput(bytes, func() { _ = j.data.Evict() })) // at worst the pages stay
	} else {
		b.outside += bytes
	}
	// The library itself asks what is available, but now that does not yet show the distances.
	within := pald.WithMemoryLimit(max(j.reading.Memory-b.outside-marginBytes, 1))
	if j.compute.memory != 0 {
		b.options = append(b.options, within)
	}
	options := b.options
	if computed && j.reading.Memory != 0 {
		options = append(slices.Clip(options), within)
	}
	b.Plan, err = pald.Estimate(task, shape, options...)
	return b, j.explainMemory(err, b.outside)
}

// explainMemory says in the command's terms what would help.
func (j *job) explainMemory(err error, outside int64) error {
	short, ok := errors.AsType[*pald.MemoryError](err)
	if !ok {
		return err
	}
	have, ways := formatBytes(max(j.reading.Memory, short.Limit))+" are available", []string{"free some memory"}
	if int64(j.compute.memory) == j.reading.Memory {
		have, ways = "--memory allows "+formatBytes(j.reading.Memory), []string{"raise --memory"}
	}
	if short.Job == pald.CohesionJob && j.shared {
		ways = append(ways, "write to a .npy file, which needs no room for the matrix")
	}
	if j.compute.algorithm != pald.Auto {
		ways = append(ways, "leave out --algorithm")
	}
	if j.shared {
		ways = append(ways, "share the work among machines with mpirun")
	}
	return fmt.Errorf("%w: %d points need at least %s, and %s; %s, or use fewer points",
		pald.ErrMemory, j.data.Len(), formatBytes(short.Need+outside+marginBytes), have, strings.Join(ways, ", "))
}

// String gives the memory to the nearest MiB, where what a run needs is rounded up.
func (b budget) String() string {
	text := fmt.Sprintf("plan: %s, %s, %s; about %s of memory and %v", b.Algorithm, b.ISA, count(b.Threads, "thread", "threads"),
		formatBytes(b.Bytes+b.outside-1<<19), roughly(b.Time))
	if b.Lean {
		text += "; a slower route, to fit the memory"
	}
	return text
}

// roughly keeps about two digits.
func roughly(d time.Duration) time.Duration {
	for _, unit := range []time.Duration{time.Minute, time.Second, 100 * time.Millisecond, 10 * time.Millisecond} {
		if d >= 10*unit {
			return d.Round(unit)
		}
	}
	return max(d.Round(time.Millisecond), time.Millisecond)
}

// distances returns the matrix that the budget counts on.
func (j *job) distances(ctx context.Context, b budget) (pald.Matrix, error) {
	if !b.onDemand {
		return j.data.Distances(ctx)
	}
	points, _ := j.data.Coordinates()
	return distance.OnDemand(points, distance.Options{Metric: j.reading.Metric, Digits: j.reading.Digits})
}
