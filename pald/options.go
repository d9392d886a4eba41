package pald

import (
	"fmt"
	"os"
	"slices"

	"github.com/fastpald/fastpald/internal/affinity"
	"github.com/fastpald/fastpald/internal/engine"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/internal/sched/process"
)

// Algorithm is a way to compute cohesion. All keep the same promises. Only [Pairwise] and
// [ByDefinition] take asymmetric distances, so on those any other is replaced by Pairwise.
type Algorithm string

// The algorithms. Their values are the names that the command uses.
const (
	// Auto picks the fastest by size, symmetry and CPU.
	Auto Algorithm = "auto"
	// ByDefinition runs the code of [Reference].
	ByDefinition Algorithm = "reference"
	// Pairwise visits every third point for each pair.
	Pairwise Algorithm = "pairwise"
	// Triplet visits each triple of points once.
	Triplet Algorithm = "triplet"
	// Hybrid sizes the foci as Triplet does, and goes on as Pairwise.
	Hybrid Algorithm = "hybrid"
	// Tiled is another name for Lookup.
	Tiled Algorithm = "tiled"
	// Lookup sizes the foci by popcount, and computes cohesion from bits and tables of sums.
	Lookup Algorithm = "lookup"
)

// Algorithms returns every value that [WithAlgorithm] takes.
func Algorithms() []Algorithm {
	return []Algorithm{Auto, ByDefinition, Pairwise, Triplet, Hybrid, Tiled, Lookup}
}

// Precision is the accuracy of the cohesion values. It never affects how distances are compared.
type Precision string

// The precisions.
const (
	Single Precision = "single"
	Double Precision = "double"
)

// Pinning is how threads are bound to cores.
type Pinning string

// The ways to pin. A call with one thread runs on the calling goroutine and is never pinned.
const (
	// Spread takes cores from each socket in turn, for the most cache and memory bandwidth.
	Spread Pinning = "spread"
	// Packed fills one socket before the next.
	Packed Pinning = "packed"
	// Unpinned leaves the threads to the system.
	Unpinned Pinning = "off"
)

// Progress is the state of a running call.
type Progress struct {
	// Pass is the name of the current pass, as in [Report].
	Pass string
	// Done is the estimated share of the whole call that is over. It rises from 0 to 1.
	Done float64
}

// Option changes how a call is run. Of two that set the same thing, the later holds.
type Option func(*settings)

type settings = engine.Settings

// WithAlgorithm forces an algorithm. The default is [Auto].
func WithAlgorithm(a Algorithm) Option { return func(s *settings) { s.Algorithm = plan.Name(a) } }

// WithISA forces an instruction set; one that cannot run here is [ErrUnavailable]. The default,
// [AutoISA], takes the one named by the environment variable PALD_ISA, or else the fastest.
func WithISA(isa ISA) Option { return func(s *settings) { s.ISA = string(isa) } }

// WithPrecision sets the precision. The default is [Single].
func WithPrecision(p Precision) Option { return func(s *settings) { s.Precision = string(p) } }

// WithThreads sets the number of threads, up to GOMAXPROCS. The default, 0, takes as many as
// the input can keep busy.
func WithThreads(n int) Option { return func(s *settings) { s.Threads = n } }

// WithPinning sets how threads are bound to cores. The default is [Spread].
func WithPinning(p Pinning) Option { return func(s *settings) { s.Pinning = string(p) } }

// WithBlockSizes sets the number of points in a block, for each pass. A size is rounded to one
// that the kernels take. The default, 0, follows the size of the CPU's cache.
func WithBlockSizes(focus, cohesion int) Option {
	return func(s *settings) { s.FocusBlock, s.CohesionBlock = focus, cohesion }
}

// WithProgress has report called at the start of each pass, about 20 times a second, and at the
// end. It is always called on the goroutine that made the call.
func WithProgress(report func(Progress)) Option {
	return func(s *settings) {
		s.Progress = nil
		if report != nil {
			s.Progress = func(pass string, done float64) { report(Progress{Pass: pass, Done: done}) }
		}
	}
}

// WithMemoryLimit bounds the memory that the call takes, its result included. With less, it takes a
// leaner and slower route; if none fits, it returns a [MemoryError] before any heavy work.
// The default, 0, is nine tenths of the memory that the system has available.
func WithMemoryLimit(bytes int64) Option { return func(s *settings) { s.Memory = bytes } }

// WithMappedInput says that the distances lie in a mapped file of the given size, whose pages evict
// drops from memory without changing what they read as. The pages then count towards the memory
// limit, and the call evicts them as it goes. evict is called from many goroutines at once.
func WithMappedInput(bytes int64, evict func()) Option {
	return func(s *settings) {
		s.MappedBytes, s.Evict = 0, evict
		if evict != nil {
			s.MappedBytes = bytes
		}
	}
}

// WithCheckpoint keeps the finished steps of the call in a folder, which it makes if need be.
// The same call then goes on from them, and gives the same bits, however the earlier one ended.
// A folder that is damaged or is for another input is [ErrCheckpoint]. Finished steps are never deleted.
func WithCheckpoint(dir string) Option { return func(s *settings) { s.CheckpointDir = dir } }

// WithCluster shares [WriteCohesion], [StrongTies] or [Depths] among processes, which must all
// make the same call. Its argument comes from package pald/mpi. Only the first process gets
// the network; the others get an empty one.
func WithCluster(processes process.Comm) Option { return func(s *settings) { s.Comm = processes } }

// RequireSymmetry makes asymmetric distances an [AsymmetryError]. By default they are taken as given.
func RequireSymmetry() Option { return func(s *settings) { s.RequireSymmetry = true } }

func resolve(options []Option) (settings, error) {
	s := settings{ISA: string(AutoISA), Precision: string(Single), Pinning: string(Spread)}
	s.Algorithm = plan.Auto
	for _, apply := range options {
		if apply != nil {
			apply(&s)
		}
	}
	for _, err := range []error{
		oneOf("algorithm", Algorithm(s.Algorithm), Algorithms()...),
		oneOf("precision", Precision(s.Precision), Single, Double),
		oneOf("pinning", Pinning(s.Pinning), Spread, Packed, Unpinned),
		notNegative("the number of threads", s.Threads),
		notNegative("a block size", min(s.FocusBlock, s.CohesionBlock)),
		notNegative("the number of clusters", s.ClusterCount),
		notNegative("the memory limit", s.Memory),
		notNegative("the size of the mapped input", s.MappedBytes),
		checkListSize(s),
		chooseKernels(&s),
	} {
		if err != nil {
			return s, err
		}
	}
	s.Double, s.Pin = Precision(s.Precision) == Double, Pinning(s.Pinning) != Unpinned
	if Pinning(s.Pinning) == Packed {
		s.Policy = affinity.Packed
	}
	return s, nil
}

func chooseKernels(s *settings) (err error) {
	isa, what := ISA(s.ISA), "instruction set"
	if forced := os.Getenv("PALD_ISA"); isa == AutoISA && forced != "" {
		isa, what = ISA(forced), "PALD_ISA"
	}
	if err := oneOf(what, isa, ISAs()...); err != nil {
		return err
	}
	if s.Kernels, err = dispatch.ByName(string(isa)); err != nil {
		return fmt.Errorf("pald: %w: %w; set the %s to auto, or to %s", ErrUnavailable, err, what, dispatch.Available()[0].Name)
	}
	return nil
}

func oneOf[T ~string](what string, value T, allowed ...T) error {
	if slices.Contains(allowed, value) {
		return nil
	}
	return fmt.Errorf("pald: %w: %s %q is unknown; use one of %q", ErrOption, what, value, allowed)
}

func notNegative[T int | int64](what string, value T) error {
	if value >= 0 {
		return nil
	}
	return fmt.Errorf("pald: %w: %s is %d; use a positive number, or 0 for the default", ErrOption, what, value)
}
