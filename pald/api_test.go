package pald_test

import (
	"context"
	"errors"
	"math"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/klauspost/cpuid/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/numa"
	"github.com/fastpald/fastpald/pald"
)

func plane(n int) pald.View { return pald.Dense(workload.Make[float32](workload.Plane, n, 1), n) }

// everyCall returns the error of each function that takes distances.
func everyCall(ctx context.Context, d pald.Matrix, options ...pald.Option) []error {
	errs := make([]error, 5)
	_, errs[0] = pald.Cohesion(ctx, d, options...)
	_, errs[1] = pald.StrongTies(ctx, d, options...)
	_, _, errs[2] = pald.Depths(ctx, d, options...)
	_, _, errs[3] = pald.FocusSizes(ctx, d, options...)
	_, _, errs[4] = pald.CohesionRows(ctx, d, []int{0}, options...)
	return errs
}

func TestErrorsNameTheFirstBadCell(t *testing.T) {
	const n = 300
	for _, c := range []struct {
		row, col int
		value    float64
		want     error
	}{
		{3, 200, math.NaN(), pald.ErrNaN}, {200, 3, math.NaN(), pald.ErrNaN}, {7, 7, math.NaN(), pald.ErrNaN},
		{290, 1, -0x1p-1074, pald.ErrNegative}, {0, 1, math.Inf(-1), pald.ErrNegative},
		{130, 130, 0x1p-1074, pald.ErrDiagonal}, {0, 0, math.Inf(1), pald.ErrDiagonal},
	} {
		d := workload.Make[float64](workload.Random, n, 1)
		d[c.row*n+c.col], d[n*n-2], d[295*n] = c.value, math.NaN(), -1
		for _, err := range everyCall(t.Context(), pald.Dense(d, n), pald.WithThreads(2)) {
			require.ErrorIs(t, err, c.want)
			cell, _ := errors.AsType[*pald.CellError](err)
			require.Equal(t, [2]int{c.row, c.col}, [2]int{cell.Row, cell.Col})
			require.ErrorContains(t, err, cell.Advice())
		}
	}
	_, err := pald.Cohesion(t.Context(), pald.Condensed([]float32{1, 2, -3}))
	assert.ErrorContains(t, err, "entry [1, 2] = -3 is negative")
}

func TestErrorsOfShape(t *testing.T) {
	for want, matrices := range map[error][]pald.Matrix{
		pald.ErrNotSquare: {
			pald.Dense(make([]float32, 8), 3), pald.Dense(make([]float32, 4), -2), pald.Dense([]float32{}, math.MaxInt/2+1),
			pald.Strided(make([]float64, 10), 3, 4), pald.Strided(make([]float64, 9), 3, 2), pald.Condensed(make([]float64, 4)),
			pald.Rows([][]float32{{0, 1}, {1}}), pald.Hops(make([]uint8, 5), 2), mat.NewDense(3, 2, nil),
		},
		pald.ErrTooFewPoints: {
			nil, pald.View{}, (*pald.View)(nil), (*pald.Result)(nil), &mat.Dense{},
			pald.Dense([]float32{0}, 1), pald.Dense([]float64{}, 0), pald.Condensed([]float64{}),
		},
	} {
		for i, m := range matrices {
			for _, err := range everyCall(t.Context(), m) {
				var shape *pald.ShapeError
				require.ErrorIs(t, err, want, "matrix %d", i)
				require.ErrorAs(t, err, &shape)
			}
		}
	}
}

func TestErrorsOfArguments(t *testing.T) {
	d := plane(5)
	for _, option := range []pald.Option{
		pald.WithAlgorithm("quick"), pald.WithISA("mmx"), pald.WithPrecision("half"), pald.WithPinning("yes"),
		pald.WithThreads(-1), pald.WithBlockSizes(0, -1),
	} {
		for _, err := range everyCall(t.Context(), d, option) {
			assert.ErrorIs(t, err, pald.ErrOption)
		}
	}
	_, _, err := pald.CohesionRows(t.Context(), d, []int{5})
	assert.ErrorIs(t, err, pald.ErrOption)
	_, err = pald.CohesionInto(t.Context(), make([]float64, 24), d)
	assert.ErrorIs(t, err, pald.ErrOption)
	same := []float64{0, 1, 1, 0}
	_, err = pald.CohesionInto(t.Context(), same, pald.Dense(same, 2))
	assert.ErrorContains(t, err, "overlaps")
}

func TestAsymmetryTakesPairwiseOrIsRefused(t *testing.T) {
	const n = 200
	d := workload.Make[float32](workload.Random, n, 1)
	d[150*n+20]++
	result, err := pald.Cohesion(t.Context(), pald.Dense(d, n), pald.WithAlgorithm(pald.Triplet))
	require.NoError(t, err)
	assert.Equal(t, pald.Pairwise, result.Report().Algorithm)
	assert.False(t, result.Report().Symmetric)
	_, err = pald.Cohesion(t.Context(), pald.Dense(d, n), pald.RequireSymmetry())
	assert.ErrorIs(t, err, pald.ErrAsymmetric)
	assert.Equal(t, &pald.AsymmetryError{Row: 20, Col: 150}, err)
}

// leftOutByTags returns the instruction sets that this build was told to do without.
func leftOutByTags(t *testing.T) (names []string) {
	info, ok := debug.ReadBuildInfo()
	require.True(t, ok)
	without := map[string][]string{"noavx512": {"avx512"}, "noavx2": {"avx2"}, "purego": {"avx512", "avx2", "c"}}
	for _, setting := range info.Settings {
		if setting.Key == "-tags" {
			for tag := range strings.SplitSeq(setting.Value, ",") {
				names = append(names, without[tag]...)
			}
		}
	}
	return names
}

// The scripts that test under an emulator, or with build tags, say through the environment what to expect.
func TestPathThatRuns(t *testing.T) {
	t.Setenv("PALD_ISA", "")
	absent := strings.Fields(strings.ReplaceAll(os.Getenv("PALD_TEST_ABSENT"), ",", " "))
	for _, name := range absent {
		require.Contains(t, pald.ISAs(), pald.ISA(name), "PALD_TEST_ABSENT")
	}
	absent = append(absent, leftOutByTags(t)...)
	has := map[pald.ISA]bool{
		pald.AVX512: cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512BW, cpuid.AVX512DQ, cpuid.AVX512VL), pald.AVX2: cpuid.CPU.Supports(cpuid.AVX2),
		pald.PortableC: pald.PortableC.Check() == nil, pald.PureGo: true,
	}
	ran := func(options ...pald.Option) (pald.ISA, error) {
		_, report, err := pald.Depths(t.Context(), plane(20), options...)
		return report.ISA, err
	}
	var usable []pald.ISA
	for _, isa := range pald.ISAs()[1:] {
		got, err := ran(pald.WithISA(isa))
		if !has[isa] || slices.Contains(absent, string(isa)) {
			assert.ErrorIs(t, err, pald.ErrUnavailable)
			assert.ErrorIs(t, isa.Check(), pald.ErrUnavailable)
		} else if usable = append(usable, isa); assert.NoError(t, err) {
			assert.Equal(t, isa, got)
		}
	}
	if want := os.Getenv("PALD_TEST_ISA"); want != "" {
		assert.EqualValues(t, want, usable[0])
	}
	got, _ := ran()
	assert.Equal(t, usable[0], got)

	t.Setenv("PALD_ISA", "go")
	got, _ = ran()
	assert.Equal(t, pald.PureGo, got)
	got, _ = ran(pald.WithISA(usable[0]))
	assert.Equal(t, usable[0], got, "the option comes before the variable")
	t.Setenv("PALD_ISA", "sse")
	_, err := ran()
	assert.ErrorContains(t, err, `PALD_ISA "sse"`)
}

func TestGonumMatrices(t *testing.T) {
	const n = 40
	d := workload.Make[float64](workload.Plane, n, 1)
	want, err := pald.Cohesion(t.Context(), pald.Dense(d, n))
	require.NoError(t, err)
	wide := mat.NewDense(n, n+3, nil)
	wide.Copy(mat.NewDense(n, n, d))
	for _, m := range []mat.Matrix{wide.Slice(0, n, 0, n), mat.NewSymDense(n, d), mat.NewDense(n, n, d).T()} {
		got, err := pald.Cohesion(t.Context(), m)
		require.NoError(t, err)
		assert.Equal(t, want.Float32(), got.Float32())
	}
}

func TestBlockSizesDoNotChangeTheAnswer(t *testing.T) {
	d := plane(210)
	want, err := pald.Cohesion(t.Context(), d, pald.WithPrecision(pald.Double))
	require.NoError(t, err)
	for _, algorithm := range pald.Algorithms()[2:] {
		for _, block := range []int{1, 47, 100, math.MaxInt} {
			got, err := pald.CohesionInto(t.Context(), make([]float64, 210*210), d, pald.WithAlgorithm(algorithm), pald.WithBlockSizes(block, block))
			require.NoError(t, err)
			assert.True(t, slices.EqualFunc(want.Float64(), got.Float64(), func(a, b float64) bool { return math.Abs(a-b) < 1e-14 }), "%s, %d", algorithm, block)
		}
	}
}

func TestAnalyze(t *testing.T) {
	// 0 and 1 are tied, 1 and 2 exactly at the threshold, 3 only weakly, and 4 is supported by none.
	c := [][]float64{{4, 3, 0, 1, 0}, {5, 4, 2, 0, 0}, {0, 9, 4, 0, 0}, {9, 0, 0, 4, 0}, {1, 1, 1, 1, 4}}
	result, err := pald.Analyze(t.Context(), pald.Rows(c))
	require.NoError(t, err)
	net := result.Network()
	assert.Equal(t, 2.0, result.Threshold())
	assert.Equal(t, []float64{8, 11, 13, 13, 8}, result.Depths())
	assert.Equal(t, []pald.Tie{{A: 0, B: 1, Cohesion: 3}, {A: 1, B: 2, Cohesion: 2}}, net.Ties())
	assert.Equal(t, []int{0, 0, 0, 1, 2}, net.Communities())
	assert.Equal(t, []int{3, 1, 1}, net.CommunitySizes())
	assert.Equal(t, []int{4}, net.Isolated())
	assert.Equal(t, []pald.Neighbor{{Point: 0, Cohesion: 3}, {Point: 2, Cohesion: 2}}, net.Neighbors(1))
	assert.Empty(t, net.Neighbors(3))

	for want, value := range map[error]float64{pald.ErrNaN: math.NaN(), pald.ErrNegative: -1, pald.ErrInfinite: math.Inf(1)} {
		c[2][3] = value
		_, err = pald.Analyze(t.Context(), pald.Rows(c))
		assert.ErrorIs(t, err, want)
	}
	_, err = pald.Analyze(t.Context(), plane(4))
	assert.ErrorIs(t, err, pald.ErrZeroDiagonal)
}

func TestProgressRisesToOneAndCancellationStopsEveryPass(t *testing.T) {
	d := plane(450)
	for _, algorithm := range pald.Algorithms()[2:] {
		var seen []pald.Progress
		result, err := pald.Cohesion(t.Context(), d, pald.WithAlgorithm(algorithm), pald.WithProgress(func(p pald.Progress) { seen = append(seen, p) }))
		require.NoError(t, err)
		require.True(t, slices.IsSortedFunc(seen, func(a, b pald.Progress) int { return int(math.Copysign(1, a.Done-b.Done)) }))
		require.Equal(t, [2]float64{0, 1}, [2]float64{seen[0].Done, seen[len(seen)-1].Done})

		require.NotEmpty(t, result.Report().Passes)
		for _, pass := range result.Report().Passes {
			ctx, cancel := context.WithCancel(t.Context())
			last := ""
			_, err := pald.Cohesion(ctx, d, pald.WithAlgorithm(algorithm), pald.WithProgress(func(p pald.Progress) {
				if last = p.Pass; last == pass.Name {
					cancel()
				}
			}))
			cancel()
			require.ErrorIs(t, err, context.Canceled)
			require.Equal(t, pass.Name, last)
			require.Zero(t, numa.Mapped())
		}
	}
}

type faulty struct{ pald.View }

func (f faulty) At(i, j int) float64 {
	if i == 200 {
		panic("row 200")
	}
	return f.View.At(i, j)
}

func TestAPanicInAWorkerReachesTheCaller(t *testing.T) {
	assert.PanicsWithValue(t, "row 200", func() { _, _ = pald.Cohesion(t.Context(), faulty{plane(300)}, pald.WithThreads(2)) })
}

func TestConcurrentCalls(t *testing.T) {
	d := plane(300)
	want, err := pald.Cohesion(t.Context(), d)
	require.NoError(t, err)
	var calls sync.WaitGroup
	for range 6 {
		calls.Go(func() {
			if got, err := pald.Cohesion(t.Context(), d, pald.WithThreads(2)); assert.NoError(t, err) {
				assert.Equal(t, want.Float32(), got.Float32())
				assert.Equal(t, want.Network().Neighbors(5), got.Network().Neighbors(5))
			}
		})
	}
	calls.Wait()
}
