package pass_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
)

// Saved steps are found by their rows, so these must not change.
func TestCheckpointStepsDependOnTheSizeAlone(t *testing.T) {
	for n, want := range map[int]int{2: 256, 1024: 256, 1500: 512, 8192: 2048, 32768: 2048, 50000: 3328} {
		assert.Equal(t, want, pass.CheckpointRows(n), "%d points", n)
		assert.Equal(t, want, pass.Problem{N: n, Checkpoint: true, Ranked: true, Threads: 7}.TiesStep(), "%d points", n)
	}
}

func TestTiesAreDroppedInStepsUnlessTheyAreFew(t *testing.T) {
	assert.Equal(t, 9000, pass.Problem{N: 9000, Ranked: true, Elem: matrix.Float32, Threads: 3}.TiesStep())
	assert.Equal(t, 1536, pass.Problem{N: 9000, Ranked: true, Elem: matrix.Byte, Threads: 3}.TiesStep())
}

func TestRankBitsHoldTheGreatestRank(t *testing.T) {
	for n, want := range map[int]int{2: 1, 4096: 12, 4097: 13} {
		assert.Equal(t, want, pass.Problem{N: n, Elem: matrix.Float32}.RankBits(), "%d points", n)
	}
}

func TestBlocks(t *testing.T) {
	p := pass.Problem{N: 100, Threads: 1, Kernels: &kernel.Set{Tuning: kernel.Tuning{L2: 1 << 20}}}
	assert.Equal(t, []int{64, 32, 112}, []int{p.Block(0, 64, 16), p.Block(17, 64, 16), p.Block(999, 64, 16)})
	assert.Equal(t, 512, p.Largest(16, func(size int) int { return 4 * size * size }))
	assert.Equal(t, 16, p.Largest(16, func(int) int { return 1 << 30 }))

	tasks := func(block int) int { return 2048 / block }
	for threads, want := range map[int]int{1: 256, 2: 64, 100: 16} {
		p.Threads = threads
		assert.Equal(t, want, p.Shrink(256, 16, tasks), "%d threads", threads)
	}
}

func TestLargeRunsCountWholeHugePages(t *testing.T) {
	small, large := pass.Problem{N: 512, Threads: 3}, pass.Problem{N: 513, Threads: 3}
	assert.Equal(t, []int{10, 30}, []int{small.Mapping(10), small.Scratch(10)})
	assert.Equal(t, []int{sched.HugePage, 3 * sched.HugePage, 6 * sched.HugePage}, []int{large.Mapping(10), large.Scratch(10), large.Scratch(sched.HugePage)})
}

func TestOneProcessHoldsAllRowsAndNoOthers(t *testing.T) {
	for _, ranked := range []bool{false, true} {
		in := pass.Inputs{Problem: pass.Problem{N: 99, Processes: 1, Ranked: ranked}, Team: process.NewTeam(nil, 99)}
		lo, hi := in.Own()
		assert.Equal(t, []int{0, 99, 99, 0}, []int{lo, hi, in.OwnRows(), in.ForeignRows()})
	}
	shared := pass.Problem{N: 600, Processes: 3}
	assert.Equal(t, []int{200, 100}, []int{shared.OwnRows(), shared.ForeignRows()})
}
