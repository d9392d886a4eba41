package engine_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/engine"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/pald"
)

// everySize is the kinds that share every small size among them: one for each way in which a comparison can go wrong.
var everySize = []string{"random", "20-values", "all-equal", "half-identical", "some-infinite", "zeros", "subnormals", "collide-in-float32", "asymmetric-ties"}

func TestEverySmallSize(t *testing.T) {
	eachKind(t, func(t *testing.T, k workload.Kind, index int) {
		tried, at := 0, slices.Index(everySize, k.Name)
		for n := 2; n <= 130; n++ {
			due := n <= 20 || at >= 0 && inTurn(n+at, 5) || inTurn(n+index, 29)
			if testing.Short() {
				due = inTurn(n+index, len(kinds()))
			}
			if due {
				newTruth(k, n).checkEveryPath(t, 1, n+index)
				tried++
			}
		}
		require.NotZero(t, tried)
	})
}

// The sizes lie around multiples of a tile, a panel of bits and the default blocks.
func TestBlockEdges(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	sizes := []int{191, 192, 193, 239, 240, 241, 255, 256, 257, 270, 271}
	large := map[string]int{"many-components": 511, "plane": 512, "100000-values": 513}
	eachKind(t, func(t *testing.T, k workload.Kind, index int) {
		tried := 0
		for i, n := range sizes {
			if inTurn(index+i, len(sizes)) {
				newTruth(k, n).checkEveryPath(t, 2, index)
				tried++
			}
		}
		require.NotZero(t, tried)
		if n, ok := large[k.Name]; ok {
			newTruth(k, n).checkEveryPath(t, 2, index)
		}
	})
}

// checkEveryPath checks both precisions, and the strong ties alone, on the paths whose turn it is.
func (tr *truth) checkEveryPath(t *testing.T, threads, turn int) {
	t.Helper()
	for _, o := range pathsInTurn(turn, 7) {
		o.Threads = threads
		tr.checkBothPrecisions(t, o)
		tr.checkTies(t, o)
	}
}

// Small inputs of few values often have a mutual cohesion that is exactly the threshold, where
// any rounding downwards loses a tie.
func TestEntriesAtTheThreshold(t *testing.T) {
	for seed, found := uint64(0), 0; found < 40; seed++ {
		require.Less(t, seed, uint64(1e6), "too few such inputs")
		n := 4 + int(seed%5)
		d := workload.Make[float32](workload.Levels("", 3), n, seed)
		tr := truthOf(fmt.Sprint("seed ", seed), matrix.Dense[float32]{Data: d, N: n, Stride: n})
		if !slices.ContainsFunc(tr.ties, func(tie [2]int) bool {
			return min(tr.c[tie[0]][tie[1]], tr.c[tie[1]][tie[0]]) < tr.threshold*(1+1e-14)
		}) {
			continue
		}
		found++
		for _, o := range pathsInTurn(found, 2) {
			tr.checkBothPrecisions(t, o)
			tr.checkTies(t, o)
			tr.checkTies(t, asIfLarge(o, false))
		}
	}
}

// Bounds settle whole panels only if there are several, and there the definition is too slow.
// Pairwise in double precision stands in for it.
func TestSeveralPanels(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	eachKind(t, func(t *testing.T, k workload.Kind, index int) {
		n, sets := 530+index, kernelSets()
		if sets[0].Name != "go" && inTurn(index, 16) {
			n += 500
		}
		src, o := sourceOf(k, n), path(plan.Pairwise, sets[0])
		c, _, err := engine.Matrix[float64](t.Context(), src, nil, o)
		require.NoError(t, err)
		tr := truthFrom(k.Name, src, slices.Collect(slices.Chunk(c, n)))
		for _, o := range paths(plan.Lookup) {
			require.Greater(t, n, o.Kernels.Cohesion.Panel)
			checkCohesion[float32](t, tr, o)
			if o.Kernels.Name != "go" || inTurn(index+1, 4) {
				checkCohesion[float64](t, tr, o)
			}
			if o.Kernels.Name != "go" || inTurn(index+2, 4) {
				tr.checkTies(t, o)
			}
		}
	})
}

// withGroups has groups of equal distances pay up to a mean size, as they do among many more points.
func withGroups(o engine.Options, n, size int) engine.Options {
	kernels := *o.Kernels
	kernels.Cost.Sums = float64(40e3+2500*size) / float64(n)
	o.Kernels = &kernels
	return o
}

// On a grid the rim has smaller groups than the middle, so that one run takes both ways.
func TestGroupsOfEqualDistances(t *testing.T) {
	const side, n = 18, 18 * 18
	d := matrix.Func{N: n, Entry: func(i, j int) float64 { return math.Hypot(float64(i/side-j/side), float64(i%side-j%side)) }}
	tr := truthOf("grid", d)
	for _, o := range paths(plan.Lookup) {
		plain, _, err := engine.Matrix[float32](t.Context(), d, nil, o)
		require.NoError(t, err)
		for _, size := range []int{4, n} {
			grouped, _, err := engine.Matrix[float32](t.Context(), d, nil, withGroups(o, n, size))
			require.NoError(t, err)
			require.NotEqual(t, plain, grouped, "the groups were not used")
			tr.checkBothPrecisions(t, withGroups(o, n, size))
			plain = grouped
		}
	}
}

// asIfLarge takes the routes of a large input: reordering, several steps, small blocks, and groups of equal distances. With
// wide, it has no groups, but 32-bit counters and positions, ranks of up to 17 bits, and strong ties by a cohesion pass.
func asIfLarge(o engine.Options, wide bool) engine.Options {
	o.FocusBlock, o.CohesionBlock, o.Threads, o.Wide = 16, 32, 2, wide
	if !wide {
		o = withGroups(o, 100, 100)
	}
	o.Adjust = func(p *plan.Plan) {
		p.Step, p.FocusStep, p.Reorder = 64, 64, p.Ranked && p.Job != pass.Sizes
		p.Ties.PassSeconds = math.Inf(1)
		if wide {
			p.Ties.PassSeconds = 0
		}
	}
	o.AdjustRanks = func(m *rank.Matrix) {
		if codes := m.Codes(m.Lo, m.Hi); wide && len(codes) == 4*m.N*(m.Hi-m.Lo) {
			stretch, ranks := uint32(1<<17/m.N-1), matrix.Reinterpret[uint32](codes)
			for i, r := range ranks {
				ranks[i] = min(r, m.Top) * stretch
			}
			m.Top *= stretch
		}
	}
	return o
}

func TestRoutesOfLargeInputs(t *testing.T) {
	eachKind(t, func(t *testing.T, k workload.Kind, index int) {
		if testing.Short() && index%5 != 0 {
			t.Skip("slow")
		}
		tr := newTruth(k, 140+index)
		for i, o := range pathsInTurn(index, 7) {
			o = asIfLarge(o, (i+index)%2 == 0)
			tr.checkBothPrecisions(t, o)
			tr.checkTies(t, o)
			o.Double = (i+index)%3 == 0
			tr.checkFile(t, o)
			tr.checkDepths(t, o)
			tr.checkSizes(t, o)
		}
	})
}

func (tr *truth) checkFile(t *testing.T, o engine.Options) {
	f, err := os.Create(filepath.Join(t.TempDir(), "c"))
	require.NoError(t, err)
	_, err = engine.File(t.Context(), tr.src, f, o)
	require.NoError(t, err)
	tr.checkStored(t, f, o)
}

// checkStored reads a written matrix, and closes the file.
func (tr *truth) checkStored(t *testing.T, f *os.File, o engine.Options) {
	defer func() { require.NoError(t, f.Close()) }()
	if o.Double {
		c := make([]float64, tr.n*tr.n)
		require.NoError(t, binary.Read(f, binary.LittleEndian, c))
		checkMatrix(t, tr, tr.label(o), c, o.Tolerance())
	} else {
		c := make([]float32, tr.n*tr.n)
		require.NoError(t, binary.Read(f, binary.LittleEndian, c))
		checkMatrix(t, tr, tr.label(o), c, o.Tolerance())
	}
}

func (tr *truth) checkDepths(t *testing.T, o engine.Options) {
	depths, _, err := engine.Depths(t.Context(), tr.src, o)
	require.NoError(t, err)
	require.InDeltaSlice(t, tr.depths(), depths, o.Tolerance(), tr.label(o))
}

func (tr *truth) depths() []float64 {
	want := make([]float64, tr.n)
	for x, row := range tr.c {
		for _, c := range row {
			want[x] += c
		}
	}
	return want
}

func (tr *truth) checkSizes(t *testing.T, o engine.Options) {
	sizes, _, err := engine.Sizes(t.Context(), tr.src, o)
	require.NoError(t, err)
	d := tr.src.At
	for x := range tr.n {
		for y := (x + 1) % 7; y < tr.n; y += 7 {
			want := 0
			for z := range tr.n {
				if d(z, x) <= d(y, x) || d(z, y) <= d(x, y) {
					want++
				}
			}
			if got := sizes.At(x, y); got != want {
				t.Fatalf("%s: |U(%d,%d)| = %d, want %d", tr.label(o), x, y, got, want)
			}
		}
	}
}

func TestChosenRows(t *testing.T) {
	eachKind(t, func(t *testing.T, k workload.Kind, index int) {
		tr := newTruth(k, 2+index*index/3)
		chosen := make([]int, 1+index*3) // some twice, and more than fit one tile
		for i := range chosen {
			chosen[i] = (tr.n - 1 + 5*i) % tr.n
		}
		for _, o := range paths(plan.Auto) {
			rows, _, err := engine.Rows(t.Context(), tr.src, chosen, o)
			require.NoError(t, err)
			for i, x := range chosen {
				require.InDeltaSlice(t, tr.c[x], rows[i], 1e-12*tr.threshold, tr.label(o))
			}
		}
	})
}

func TestEveryLayout(t *testing.T) {
	const n, stride = 150, 157
	hops := workload.Make[float64](workload.Levels("", 6), n, 3)
	bytes, strided, rows := make([]uint8, n*n), make([]float32, n*stride), make(matrix.Rows[float64], n)
	var condensed []float32
	for i := range strided {
		strided[i] = float32(math.NaN())
	}
	for i, d := range hops {
		if bytes[i] = uint8(d); d == 6 {
			bytes[i], hops[i] = pald.Unreachable, math.Inf(1)
		} else if d == 5 {
			bytes[i], hops[i] = 0, 0
		}
		strided[i/n*stride+i%n], rows[i/n] = float32(hops[i]), hops[i/n*n:][:n]
		if i%n > i/n {
			condensed = append(condensed, float32(hops[i]))
		}
	}
	tr := truthOf("hops", rows)
	for name, src := range map[string]matrix.Source{
		"rows":      rows,
		"hops":      matrix.Hops{Data: bytes, N: n},
		"strided":   matrix.Dense[float32]{Data: strided, N: n, Stride: stride},
		"condensed": matrix.Condensed[float32]{Data: condensed, N: n},
		"function":  matrix.Func{N: n, Entry: rows.At},
	} {
		tr.name, tr.src = name, src
		for _, o := range fastestPaths() { // layouts are read before any kernel runs
			checkCohesion[float32](t, tr, o)
			checkCohesion[float64](t, tr, asIfLarge(o, false))
			tr.checkTies(t, asIfLarge(o, true))

			var evictions atomic.Int32
			o.Evict, o.Adjust = func() { evictions.Add(1) }, func(p *plan.Plan) { p.ScanRows, p.ReadRows = 20, 20 }
			tr.checkTies(t, o)
			require.Greater(t, evictions.Load(), int32(3), "a mapped input is read by parts")
		}
	}
}
