package pald_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/engine"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/testutil/large"
	"github.com/fastpald/fastpald/pald"
)

// split takes the first n points of a matrix for the reference, and returns the distances of the others to them.
func split[T pald.Float](all []T, total, n int) (reference pald.View, rows [][]float64) {
	for i := n; i < total; i++ {
		row := make([]float64, n)
		for x := range row {
			row[x] = float64(all[i*total+x])
		}
		rows = append(rows, row)
	}
	return pald.Strided(all, n, total), rows
}

// joined is a reference and one more point.
type joined struct {
	reference pald.Matrix
	row       []float64
}

func (j joined) Dims() (rows, cols int) { return len(j.row) + 1, len(j.row) + 1 }

func (j joined) At(x, y int) float64 {
	switch {
	case x == y:
		return 0
	case max(x, y) == len(j.row):
		return j.row[min(x, y)]
	}
	return j.reference.At(x, y)
}

func mustPlace(t *testing.T, m *pald.Model, rows [][]float64, options ...pald.Option) []pald.Placement {
	t.Helper()
	placed, err := m.Place(t.Context(), rows, options...)
	require.NoError(t, err)
	require.Len(t, placed, len(rows))
	return placed
}

func mustModel(t *testing.T, d pald.Matrix, options ...pald.Option) *pald.Model {
	t.Helper()
	m, err := pald.NewModel(t.Context(), d, options...)
	require.NoError(t, err)
	return m
}

// checkAgainstFullRuns returns the number of ties that it compared.
func checkAgainstFullRuns(t *testing.T, reference pald.Matrix, rows [][]float64, options ...pald.Option) (ties int) {
	m := mustModel(t, reference, options...)
	placed := mustPlace(t, m, rows)
	for i, p := range placed {
		full, err := pald.Cohesion(t.Context(), joined{reference, rows[i]}, pald.WithPrecision(pald.Double))
		require.NoError(t, err)
		net, last := full.Network(), m.Len()
		require.InDelta(t, full.Depths()[last], p.Depth, 1e-11, "point %d", i)
		require.InEpsilon(t, net.Threshold(), p.Threshold, 1e-13, "point %d", i)
		want := map[int]float64{}
		for _, tie := range net.Neighbors(last) {
			want[tie.Point] = tie.Cohesion
		}
		require.Len(t, p.Ties, len(want), "point %d", i)
		for _, tie := range p.Ties {
			require.InDelta(t, want[tie.Point], tie.Cohesion, 4e-12*p.Threshold, "point %d", i)
		}
		require.Equal(t, []bool{len(want) == 0, len(want) == 0}, []bool{p.OutlierScore > 0.5, p.Community < 0})
		ties += len(want)
	}
	for _, isa := range pald.ISAs() {
		if isa.Check() == nil {
			require.Equal(t, placed, mustPlace(t, m, rows, pald.WithISA(isa), pald.WithThreads(2)), isa)
		}
	}
	return ties
}

func TestANewPointGetsWhatAFullRunGivesIt(t *testing.T) {
	sizes, ties := []int{2, 3, 31, 33, 70, 550}, 0
	for i, kind := range append(workload.Typical(), workload.Hostile()...) {
		for _, n := range sizes {
			if n > 100 && !large.Wanted() && (testing.Short() || i%8 != 0) {
				continue
			}
			total := n + 2
			reference, rows := split(workload.Make[float64](kind, total, 1), total, n)
			if _, err := pald.NewModel(t.Context(), reference); errors.Is(err, pald.ErrAsymmetric) {
				continue
			}
			twin := make([]float64, n)
			for x := range twin {
				twin[x] = reference.At(n/2, x)
			}
			rows = append(rows, twin)
			if n < 100 {
				rows = append(rows, make([]float64, n), slices.Repeat([]float64{math.Inf(1)}, n))
			}
			t.Run(fmt.Sprint(kind.Name, "/", n), func(t *testing.T) { ties += checkAgainstFullRuns(t, reference, rows) })
		}
	}
	assert.Greater(t, ties, 1000)
}

func TestModelsOfEveryLayout(t *testing.T) {
	const n, total = 90, 93
	reference, rows := split(workload.Make[float32](workload.Levels("few", 9), total, 2), total, n)
	hops := make([]uint8, n*n)
	for i := range hops {
		hops[i] = uint8(reference.At(i/n, i%n))
	}
	wide := func(s *engine.Settings) { s.Adjust = func(p *plan.Plan) { p.Wide = true } }
	assert.Positive(t, checkAgainstFullRuns(t, reference, rows)+checkAgainstFullRuns(t, pald.Hops(hops, n), rows, pald.WithAlgorithm(pald.Lookup)))
	checkAgainstFullRuns(t, reference, rows, wide)
	checkAgainstFullRuns(t, joined{reference, rows[0]}, [][]float64{append(rows[1], 3)}, wide)
}

func mixture(t *testing.T, n, more int) (*pald.Model, pald.View, [][]float64) {
	reference, rows := split(workload.Make[float32](workload.Mixture, n+more, 3), n+more, n)
	return mustModel(t, reference), reference, rows
}

func TestEachPointIsPlacedAlone(t *testing.T) {
	m, _, rows := mixture(t, 150, 300)
	labels := pald.WithLabels(m.Clusters())
	together := mustPlace(t, m, rows, labels)
	assert.Equal(t, together, mustPlace(t, m, rows, labels, pald.WithThreads(1), pald.WithMemoryLimit(5<<20)))
	var callers sync.WaitGroup
	for i := 0; i < len(rows); i += 37 {
		callers.Go(func() {
			alone, err := m.Place(t.Context(), rows[i:i+1], labels)
			assert.NoError(t, err)
			assert.Equal(t, together[i:i+1], alone)
		})
	}
	callers.Wait()
	assert.Empty(t, mustPlace(t, m, nil))
}

func TestGroupsAndVotes(t *testing.T) {
	m, reference, rows := mixture(t, 240, 60)
	clusters, err := pald.Clusters(t.Context(), reference)
	require.NoError(t, err)
	require.Equal(t, clusters.Labels(), m.Clusters())
	require.Equal(t, clusters.Network().Communities(), m.Communities())
	assert.Equal(t, 2, slices.Max(mustModel(t, reference, pald.WithClusterCount(3)).Clusters()))

	labels, right := m.Clusters(), 0
	for i, p := range mustPlace(t, m, rows, pald.WithLabels(labels)) {
		nearest, total := labels[slices.Index(rows[i], slices.Min(rows[i]))], 0.0
		for _, vote := range p.Votes {
			total += vote.Share
		}
		assert.InDelta(t, 1, total, 1e-12)
		if p.Votes[0].Label == nearest && (p.Cluster == nearest || p.Ties == nil) {
			right++
		}
	}
	assert.GreaterOrEqual(t, right, 58)

	// The only point with a label decides, however far off it is.
	one := slices.Repeat([]int{-1}, m.Len())
	assert.Empty(t, mustPlace(t, m, rows[:1], pald.WithLabels(one))[0].Votes)
	one[slices.Index(rows[0], slices.Max(rows[0]))] = 7
	assert.Equal(t, []pald.Vote{{Label: 7, Share: 1}}, mustPlace(t, m, rows[:1], pald.WithLabels(one))[0].Votes)
}

func TestFartherOutliersScoreHigher(t *testing.T) {
	m, _, rows := mixture(t, 120, 1)
	var farther [][]float64
	for _, by := range []float64{0, 10, 100, 1000, math.Inf(1)} {
		row := slices.Clone(rows[0])
		for x := range row {
			row[x] = math.Hypot(row[x], by)
		}
		farther = append(farther, row)
	}
	placed := mustPlace(t, m, farther)
	for i, p := range placed[1:] {
		assert.Greater(t, p.OutlierScore, placed[i].OutlierScore)
		assert.LessOrEqual(t, p.OutlierScore, 1.0)
	}
}

func TestWhatPlacingRefuses(t *testing.T) {
	m, reference, rows := mixture(t, 40, 2)
	place := func(rows [][]float64, options ...pald.Option) error {
		_, err := m.Place(t.Context(), rows, options...)
		return err
	}
	assert.ErrorContains(t, place([][]float64{rows[0], {1, 2}}), "new point 1 has 2 distances")
	assert.ErrorContains(t, place(rows, pald.WithLabels([]int{1})), "there are 1 labels")
	assert.ErrorIs(t, place(rows, pald.Approximate()), pald.ErrOption)
	assert.ErrorContains(t, place(rows, pald.WithMemoryLimit(1000)), "Place needs")
	rows[1][5] = math.NaN()
	assert.ErrorContains(t, place(rows), "entry [1, 5]")
	rows[0][6] = -1
	assert.ErrorIs(t, place(rows), pald.ErrNegative)

	_, err := pald.NewModel(t.Context(), pald.Dense([]float64{0, 1, 2, 0}, 2))
	assert.ErrorContains(t, err, "only among symmetric")
	_, err = pald.NewModel(t.Context(), reference, pald.Approximate())
	assert.ErrorIs(t, err, pald.ErrOption)
	_, err = pald.NewModel(t.Context(), reference, pald.WithMemoryLimit(1000))
	assert.ErrorContains(t, err, "NewModel needs")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = m.Place(ctx, nil)
	assert.ErrorIs(t, err, context.Canceled)
}

func bytesOf(t *testing.T, m *pald.Model) []byte {
	var b bytes.Buffer
	_, err := m.WriteTo(&b)
	require.NoError(t, err)
	return b.Bytes()
}

func TestASavedModel(t *testing.T) {
	m, _, rows := mixture(t, 50, 3)
	data := bytesOf(t, m)
	for _, data := range [][]byte{data, append([]byte{0}, data...)[1:]} {
		opened, err := pald.OpenModel(t.Context(), data)
		require.NoError(t, err)
		assert.Equal(t, mustPlace(t, m, rows), mustPlace(t, opened, rows))
	}
	for at := 0; at < len(data); at += 1 + at/40 {
		damaged := slices.Clone(data)
		damaged[at] ^= 0x10
		for _, bad := range [][]byte{damaged, data[:at]} {
			_, err := pald.OpenModel(t.Context(), bad)
			require.ErrorIs(t, err, pald.ErrModel, "byte %d", at)
		}
	}
	data[8] = 2
	_, err := pald.OpenModel(t.Context(), data)
	assert.ErrorContains(t, err, "format 2")
}

// The file is of the first 40 points of this matrix. Every later version must open it, so it is never made again.
func TestAModelOfFormat1(t *testing.T) {
	data, err := os.ReadFile("../testdata/model-1.model")
	require.NoError(t, err)
	saved, err := pald.OpenModel(t.Context(), data)
	require.NoError(t, err)
	all := make([]float64, 44*44)
	for i := range all {
		at := func(x int) float64 { return float64(x*x%23 + 60*(x%2)) }
		all[i] = math.Abs(at(i/44) - at(i%44))
	}
	reference, rows := split(all, 44, 40)
	fresh := mustModel(t, reference)
	assert.Equal(t, fresh.Communities(), saved.Communities())
	for i, want := range mustPlace(t, fresh, rows) {
		got := mustPlace(t, saved, rows)[i]
		assert.InDelta(t, want.Depth, got.Depth, 1e-14)
		assert.InDelta(t, want.Threshold, got.Threshold, 1e-14)
		assert.Len(t, got.Ties, len(want.Ties))
	}
}

func TestAModelInACheckpoint(t *testing.T) {
	m, reference, rows := mixture(t, 60, 3)
	dir := t.TempDir()
	kept := pald.WithCheckpoint(dir)
	assert.NotEmpty(t, mustModel(t, reference, kept).Report().Algorithm)
	again := mustModel(t, reference, kept)
	assert.Empty(t, again.Report().Algorithm)
	assert.Equal(t, mustPlace(t, m, rows), mustPlace(t, again, rows))
	files, err := filepath.Glob(filepath.Join(dir, "*.model"))
	require.NoError(t, err)
	require.Len(t, files, 1)

	other := mustModel(t, reference, kept, pald.WithClusterCount(2))
	assert.Equal(t, 1, slices.Max(other.Clusters()))
	assert.Positive(t, other.Report().Resumed)
	_, err = pald.NewModel(t.Context(), joined{reference, rows[0]}, kept)
	assert.ErrorContains(t, err, "another input")

	data := bytesOf(t, again)
	data[len(data)/2]++
	require.NoError(t, os.WriteFile(files[0]+".new", data, 0o600))
	require.NoError(t, os.Rename(files[0]+".new", files[0]))
	_, err = pald.NewModel(t.Context(), reference, kept)
	assert.ErrorIs(t, err, pald.ErrCheckpoint)
	assert.ErrorContains(t, err, files[0])
}
