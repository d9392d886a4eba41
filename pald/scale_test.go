package pald_test

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/pald"
)

func TestEstimateTakesLeanerRoutesAndThenRefuses(t *testing.T) {
	const n = 8192
	shape, mapped := pald.Shape{Points: n, EntryBytes: 4}, pald.WithMappedInput(4*n*n, func() {})
	for _, algorithm := range []pald.Algorithm{pald.Auto, pald.Tiled} {
		options := []pald.Option{mapped, pald.WithThreads(1), pald.WithAlgorithm(algorithm)}
		p, err := pald.Estimate(pald.WriteCohesionJob, shape, append(options, pald.WithMemoryLimit(5.5*n*n))...)
		require.NoError(t, err)
		assert.LessOrEqual(t, p.Bytes, int64(5.5*n*n))
		assert.NotEqual(t, pald.Pairwise, p.Algorithm)
	}
	p, err := pald.Estimate(pald.StrongTiesJob, shape, mapped, pald.WithThreads(1), pald.WithMemoryLimit(3*n*n))
	require.NoError(t, err)
	assert.True(t, p.Lean && p.Algorithm == pald.Pairwise)

	_, err = pald.Estimate(pald.CohesionJob, shape, pald.WithThreads(1), pald.WithMemoryLimit(n*n))
	short, ok := errors.AsType[*pald.MemoryError](err)
	require.True(t, ok)
	assert.ErrorIs(t, err, pald.ErrMemory)
	assert.ErrorContains(t, err, "WriteCohesion")
	_, err = pald.Estimate(pald.CohesionJob, shape, pald.WithThreads(1), pald.WithMemoryLimit(short.Need))
	assert.NoError(t, err, "what it says it needs is enough")
}

func TestEstimateAllowsForTheManyTiesOfHopCountsButNeverRefusesForThem(t *testing.T) {
	const n = 20000
	shape := pald.Shape{Points: n, EntryBytes: 1}
	ties, err := pald.Estimate(pald.StrongTiesJob, shape, pald.WithThreads(1))
	require.NoError(t, err)
	sizes, err := pald.Estimate(pald.FocusSizesJob, shape, pald.WithThreads(1))
	require.NoError(t, err)
	assert.Greater(t, ties.Bytes, sizes.Bytes+1.18*n*n, "the reordered copy, and more for ties and their candidates than for bit planes")

	tight, err := pald.Estimate(pald.StrongTiesJob, shape, pald.WithThreads(1), pald.WithMemoryLimit(sizes.Bytes))
	require.NoError(t, err)
	assert.Equal(t, ties.Algorithm, tight.Algorithm)
}

// huge is a matrix that must never be read.
type huge struct{}

func (huge) Dims() (int, int)    { return 3_000_000, 3_000_000 }
func (huge) At(int, int) float64 { panic("read") }

func TestWhatCannotFitIsRefusedBeforeAnyWork(t *testing.T) {
	for _, err := range everyCall(t.Context(), huge{}, pald.WithMemoryLimit(1<<30)) {
		assert.ErrorIs(t, err, pald.ErrMemory)
	}
}

func TestALeanRouteGivesTheSameAnswer(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	const n = 1300
	d := plane(n)
	want, err := pald.StrongTies(t.Context(), d)
	require.NoError(t, err)
	var evictions atomic.Int32
	options := []pald.Option{pald.WithThreads(1), pald.WithAlgorithm(pald.Tiled), pald.WithMappedInput(40*n*n, func() { evictions.Add(1) })}
	_, err = pald.Cohesion(t.Context(), d, append(options, pald.WithMemoryLimit(1))...)
	short, _ := errors.AsType[*pald.MemoryError](err)
	got, err := pald.Cohesion(t.Context(), d, append(options, pald.WithMemoryLimit(short.Need))...)
	require.NoError(t, err)
	assert.Greater(t, evictions.Load(), int32(3))
	assert.True(t, slices.EqualFunc(want.Ties(), got.Network().Ties(), func(a, b pald.Tie) bool { return a.A == b.A && a.B == b.B }))
}

func TestTheScanOfInputThatMayBeAsymmetricStaysWithinItsPlan(t *testing.T) {
	const n = 1024
	d := make([]float32, n*n)
	d[len(d)-2] = -1 // ends the run after the scan
	var evictions int
	options := []pald.Option{pald.WithThreads(1), pald.WithMemoryLimit(90 << 20), pald.WithMappedInput(100<<20, func() { evictions++ })}
	windows := func(more ...pald.Option) int {
		evictions = 0
		_, _, err := pald.Depths(t.Context(), pald.Dense(d, n), append(more, options...)...)
		require.Error(t, err)
		return evictions
	}
	assert.Greater(t, windows(), windows(pald.RequireSymmetry()))

	p, err := pald.Estimate(pald.DepthsJob, pald.Shape{Points: n, EntryBytes: 4, Asymmetric: true}, options...)
	require.NoError(t, err)
	assert.True(t, p.Lean)
}

func TestTooManyTiesAreAnErrorAndNotACrash(t *testing.T) {
	const n = 2000 // identical points are all tied with each other
	_, err := pald.StrongTies(t.Context(), pald.Hops(make([]uint8, n*n), n), pald.WithThreads(1), pald.WithMemoryLimit(60<<20))
	assert.ErrorIs(t, err, pald.ErrMemory)
	assert.ErrorContains(t, err, "at or above the threshold")
}

type fullDisk struct{ pald.Storage }

func (fullDisk) WriteAt([]byte, int64) (int, error) { return 0, syscall.ENOSPC }

func TestAFullDiskIsAnError(t *testing.T) {
	_, err := pald.WriteCohesion(t.Context(), fullDisk{}, plane(300), pald.WithThreads(2))
	assert.ErrorIs(t, err, syscall.ENOSPC)
}

func TestAnUnusableCheckpointIsDetected(t *testing.T) {
	const n = 40
	d, dir := workload.Make[float32](workload.Plane, n, 1), t.TempDir()
	run := func() error {
		_, err := pald.Cohesion(t.Context(), pald.Dense(d, n), pald.WithCheckpoint(dir))
		return err
	}
	require.NoError(t, run())
	steps, _ := filepath.Glob(filepath.Join(dir, "*.step"))
	require.Len(t, steps, 3)
	resealed := func(b []byte) []byte {
		return binary.LittleEndian.AppendUint32(b[:len(b)-4], crc32.Checksum(b[:len(b)-4], crc32.MakeTable(crc32.Castagnoli)))
	}
	for _, step := range steps {
		whole, err := os.ReadFile(step)
		require.NoError(t, err)
		for message, damage := range map[string]func(b []byte) []byte{
			"wrong checksum": func(b []byte) []byte { b[len(b)/2] ^= 4; return b },
			"damaged":        func(b []byte) []byte { return b[:len(b)-1] },
			"too short":      func([]byte) []byte { return nil },
			"too long":       func(b []byte) []byte { return resealed(append(b, 0)) },
			"has format 2":   func(b []byte) []byte { b[8] = 2; return resealed(b) },
		} {
			require.NoError(t, os.WriteFile(step, damage(slices.Clone(whole)), 0o600))
			err := run()
			assert.ErrorIs(t, err, pald.ErrCheckpoint)
			assert.ErrorContains(t, err, message)
			assert.ErrorContains(t, err, step)
		}
		require.NoError(t, os.WriteFile(step, whole, 0o600))
	}
	require.NoError(t, run())
	d[1], d[n] = 0.123, 0.123
	assert.ErrorContains(t, run(), "another input")
}

// The folder was written by the first release, and every later one must go on from it.
func TestACheckpointOfFormat1Opens(t *testing.T) {
	const n = 24
	hops, dir := make([]uint8, n*n), t.TempDir()
	for i := range hops {
		x, z := i/n, i%n
		hops[i] = uint8(min((x-z+n)%n, (z-x+n)%n) + 3*((x/8)^(z/8)))
	}
	require.NoError(t, os.CopyFS(dir, os.DirFS("../testdata/checkpoint-1")))
	f, err := os.Create(filepath.Join(t.TempDir(), "c"))
	require.NoError(t, err)
	defer func() { require.NoError(t, f.Close()) }()
	results := func(options ...pald.Option) (all []any, resumed []int) {
		d, options := pald.Hops(hops, n), append(options, pald.WithAlgorithm(pald.Tiled), pald.WithISA(pald.PureGo))
		result, err1 := pald.Cohesion(t.Context(), d, options...)
		net, err2 := pald.StrongTies(t.Context(), d, options...)
		depths, report, err3 := pald.Depths(t.Context(), d, options...)
		summary, err4 := pald.WriteCohesion(t.Context(), f, d, options...)
		written := make([]float32, n*n)
		require.NoError(t, errors.Join(err1, err2, err3, err4, binary.Read(io.NewSectionReader(f, 0, 4*n*n), binary.LittleEndian, written)))
		var ties []float64
		for _, tie := range net.Ties() {
			ties = append(ties, float64(tie.A), float64(tie.B), tie.Cohesion)
		}
		return []any{result.Float32(), ties, depths, written}, []int{result.Report().Resumed, net.Report().Resumed, report.Resumed, summary.Report.Resumed}
	}
	want, _ := results()
	// A fresh run in single precision rounds its weights, so its depths are no measure for the saved ones.
	want[2], _, err = pald.Depths(t.Context(), pald.Hops(hops, n), pald.WithPrecision(pald.Double))
	require.NoError(t, err)
	got, resumed := results(pald.WithCheckpoint(dir))
	assert.Equal(t, []int{2, 2, 2, 2}, resumed)
	for i := range want {
		assert.InDeltaSlice(t, want[i], got[i], 1e-7)
	}
}

// counted is a matrix that counts the entries that are read.
type counted struct {
	n     int
	data  []float64
	reads atomic.Int64
}

func (m *counted) Dims() (int, int) { return m.n, m.n }

func (m *counted) At(i, j int) float64 {
	m.reads.Add(1)
	return m.data[i*m.n+j]
}

// Reading a mapped input again would bring it back into memory. Among so many small inputs of
// three values, some have twins, and some have entries at the threshold.
func TestTheInputIsNotReadAgainOnceItIsRanked(t *testing.T) {
	const n = 5
	reads := func(k workload.Kind, seed uint64) int64 {
		d := &counted{n: n, data: workload.Make[float64](k, n, seed)}
		for i, v := range d.data {
			d.data[i] = max(v-1, 0)
		}
		_, err := pald.Cohesion(t.Context(), d, pald.WithAlgorithm(pald.Tiled))
		require.NoError(t, err)
		return d.reads.Load()
	}
	want := reads(workload.Levels("", 100000), 1)
	for seed := range uint64(300) {
		require.Equal(t, want, reads(workload.Levels("", 3), seed), "seed %d", seed)
	}
}
