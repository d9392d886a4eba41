package engine_test

import (
	"flag"
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/engine"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/pald"
)

var exhaustive = flag.Bool("exhaustive", false, "try every combination, where they would take turns")

// inTurn reports whether a combination is tried, given its number: one in so many is.
func inTurn(number, oneIn int) bool { return *exhaustive || number%oneIn == 0 }

func TestMain(m *testing.M) {
	debug.SetGCPercent(1000) // the runs are many and small
	m.Run()
}

// truth is an input with the reference's answers.
type truth struct {
	name      string
	n         int
	src       matrix.Source
	c         [][]float64
	threshold float64
	ties      [][2]int
	isolated  []int
}

// sourceOf gives the matrix as float64 if the kind needs that or n is odd.
func sourceOf(k workload.Kind, n int) matrix.Source {
	if k.Needs64 || n%2 == 1 {
		return matrix.Dense[float64]{Data: workload.Make[float64](k, n, 1), N: n, Stride: n}
	}
	return matrix.Dense[float32]{Data: workload.Make[float32](k, n, 1), N: n, Stride: n}
}

func newTruth(k workload.Kind, n int) *truth { return truthOf(k.Name, sourceOf(k, n)) }

func truthOf(name string, src matrix.Source) *truth { return truthFrom(name, src, definition(src)) }

// definition is pald.Reference on plain slices, and with a pair's focus found once, which is several times as quick.
func definition(src matrix.Source) [][]float64 {
	n := src.Len()
	from, c, inFocus := make([][]float64, n), make([][]float64, n), make([]float64, n)
	for x := range n {
		from[x], c[x] = make([]float64, n), make([]float64, n)
		for z := range n {
			from[x][z] = src.At(z, x)
		}
	}
	one := func(b bool) (i int) {
		if b {
			i = 1
		}
		return i
	}
	for x := range n {
		for y := range x {
			fromX, fromY, ofX, ofY, size := from[x][:n], from[y][:n], c[x][:n], c[y][:n], 0
			for z := range n {
				in := one(fromX[z] <= fromX[y]) | one(fromY[z] <= fromY[x])
				inFocus[z], size = float64(in), size+in
			}
			half := 0.5 / float64(size*(n-1))
			for z, in := range inFocus {
				halves := float64(one(fromX[z] < fromY[z]) + one(fromX[z] <= fromY[z]))
				ofX[z], ofY[z] = ofX[z]+in*half*halves, ofY[z]+in*half*(2-halves)
			}
		}
	}
	return c
}

func TestTheTruthIsTheReference(t *testing.T) {
	eachKind(t, func(t *testing.T, k workload.Kind, index int) {
		n := 20 + index
		tr := truthOf(k.Name, matrix.Dense[float64]{Data: workload.Make[float64](k, n, 1), N: n, Stride: n})
		checkMatrix(t, tr, tr.name, slices.Concat(pald.Reference(pald.Dense(workload.Make[float64](k, n, 1), n))...), 1e-14)
	})
}

func truthFrom(name string, src matrix.Source, c [][]float64) *truth {
	n := src.Len()
	tr := &truth{name: fmt.Sprintf("%s, n=%d", name, n), n: n, src: src, c: c}
	for x := range n {
		tr.threshold += tr.c[x][x] / float64(2*n)
	}
	for x := range n {
		alone := true
		for z := range n {
			mutual := min(tr.c[x][z], tr.c[z][x])
			alone = alone && (z == x || mutual == 0)
			if z > x && mutual >= tr.threshold*(1-1e-12) {
				tr.ties = append(tr.ties, [2]int{x, z})
			}
		}
		if alone {
			tr.isolated = append(tr.isolated, x)
		}
	}
	return tr
}

// kernelSets returns every instruction set that can run here, the fastest first, or the one that PALD_TEST_ISA names.
func kernelSets() []*kernel.Set {
	only := os.Getenv("PALD_TEST_ISA")
	sets := slices.DeleteFunc(dispatch.Available(), func(s *kernel.Set) bool { return only != "" && only != s.Name })
	if len(sets) == 0 {
		panic("PALD_TEST_ISA names an instruction set that cannot run")
	}
	return sets
}

func path(name plan.Name, kernels *kernel.Set) engine.Options {
	return engine.Options{Request: plan.Request{Algorithm: name, Problem: pass.Problem{Kernels: kernels, Threads: 1}}}
}

// pathsOn returns the named algorithms, or else all but the reference, on some instruction sets.
func pathsOn(sets []*kernel.Set, names ...plan.Name) (all []engine.Options) {
	if len(names) == 0 {
		for _, a := range pald.Algorithms() {
			if a != pald.ByDefinition {
				names = append(names, plan.Name(a))
			}
		}
	}
	for _, kernels := range sets {
		for _, name := range names {
			all = append(all, path(name, kernels))
		}
	}
	return all
}

// paths is pathsOn every instruction set.
func paths(names ...plan.Name) []engine.Options { return pathsOn(kernelSets(), names...) }

// fastestPaths is pathsOn the fastest instruction set.
func fastestPaths(names ...plan.Name) []engine.Options { return pathsOn(kernelSets()[:1], names...) }

// pathsInTurn returns lookup on every instruction set, and one in so many of the other paths.
func pathsInTurn(turn, oneIn int) []engine.Options {
	all := paths(plan.Lookup)
	for i, o := range slices.DeleteFunc(paths(), func(o engine.Options) bool { return o.Algorithm == plan.Lookup }) {
		if inTurn(turn+i, oneIn) {
			all = append(all, o)
		}
	}
	return all
}

func (tr *truth) label(o engine.Options) string {
	return fmt.Sprintf("%s: %s, %s, double=%v", tr.name, o.Algorithm, o.Kernels.Name, o.Double)
}

// checkMatrix holds a result to the contract.
func checkMatrix[T matrix.Float](t *testing.T, tr *truth, label string, got []T, tolerance float64) {
	t.Helper()
	for x, row := range tr.c {
		for z, want := range row {
			if v := float64(got[x*tr.n+z]); !(math.Abs(v-want) <= tolerance*2*tr.threshold) || (v == 0) != (want == 0) {
				t.Fatalf("%s: C[%d,%d] = %v, want %v", label, x, z, v, want)
			}
		}
	}
}

func (tr *truth) checkNetwork(t *testing.T, label string, net engine.Network[pald.Tie], tolerance float64) {
	t.Helper()
	same := slices.EqualFunc(tr.ties, net.Ties, func(want [2]int, got pald.Tie) bool {
		mutual := min(tr.c[got.A][got.B], tr.c[got.B][got.A])
		return want == [2]int{got.A, got.B} && math.Abs(got.Cohesion-mutual) <= tolerance*2*tr.threshold
	})
	require.True(t, same, "%s: the %d strong ties are not the %d true ones", label, len(net.Ties), len(tr.ties))
	require.Equal(t, tr.isolated, net.Isolated, label)
}

// checkCohesion runs one path in one precision, and checks the matrix and its strong ties.
func checkCohesion[T matrix.Float](t *testing.T, tr *truth, o engine.Options) {
	t.Helper()
	o.Double = matrix.ElemOf[T]() == matrix.Float64
	c, summary, err := engine.Matrix[T](t.Context(), tr.src, nil, o)
	label := tr.label(o)
	require.NoError(t, err, label)
	checkMatrix(t, tr, label, c, o.Tolerance())
	require.InEpsilon(t, tr.threshold, summary.Threshold, 1e-13, label)
	// The stored matrix alone, without the exact threshold, must give the true ties.
	analysis, _, err := engine.Analyze[pald.Tie](t.Context(), matrix.Dense[T]{Data: c, N: tr.n, Stride: tr.n}, 0, o)
	require.NoError(t, err, label)
	tr.checkNetwork(t, label, analysis.Network, o.Tolerance())
	require.InDeltaSlice(t, tr.depths(), analysis.Depths, o.Tolerance(), label)
}

func (tr *truth) checkBothPrecisions(t *testing.T, o engine.Options) {
	t.Helper()
	checkCohesion[float32](t, tr, o)
	checkCohesion[float64](t, tr, o)
}

func (tr *truth) checkTies(t *testing.T, o engine.Options) {
	t.Helper()
	net, _, err := engine.Ties[pald.Tie](t.Context(), tr.src, o)
	require.NoError(t, err, tr.label(o))
	tr.checkNetwork(t, tr.label(o), net, o.Tolerance())
}

func kinds() []workload.Kind { return append(workload.Typical(), workload.Hostile()...) }

func eachKind(t *testing.T, test func(t *testing.T, k workload.Kind, index int)) {
	for i, k := range kinds() {
		t.Run(k.Name, func(t *testing.T) {
			t.Parallel()
			test(t, k, i)
		})
	}
}
