package process_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
	"github.com/fastpald/fastpald/internal/testutil/teamtest"
)

// silent is one process of a team whose messages all fail.
type silent struct{ self, size int }

var errSilent = errors.New("no answer")

func (s silent) Rank() int                             { return s.self }
func (s silent) Size() int                             { return s.size }
func (silent) Neighbors() int                          { return 1 }
func (silent) Exchange([]byte, int, []byte, int) error { return errSilent }
func (silent) Broadcast([]byte, int) error             { return errSilent }

func TestHalvesCoverTheRowsInOrder(t *testing.T) {
	for size := 1; size <= 7; size++ {
		for n := 2; n < 400; n++ {
			team, next := process.NewTeam(silent{0, size}, n), 0
			for i := range 2 * size {
				lo, hi := team.Half(i/2, i%2)
				require.True(t, lo == next && lo <= hi && hi-lo <= team.Longest() && (lo%16 == 0 || lo == hi), "half %d of %d rows on %d is %d to %d", i, n, size, lo, hi)
				next = hi
			}
			require.Equal(t, n, next)
		}
	}
}

func TestRoundsMatchAndWorkOutEachPairOnce(t *testing.T) {
	const n = 150
	for size := 1; size <= 6; size++ {
		var times [n][n]int
		for self := range size {
			team := process.NewTeam(silent{self, size}, n)
			lo, hi := team.Rows(self)
			for at := range (hi - lo) * (hi - lo) {
				times[lo+at/(hi-lo)][lo+at%(hi-lo)]++
			}
			for i, round := range team.Rounds() {
				giver := process.NewTeam(silent{round.From, size}, n)
				require.Equal(t, self, giver.Rounds()[i].To)
				here, _ := team.Bands(round)
				_, there := giver.Bands(giver.Rounds()[i])
				require.Equal(t, matrix.Band{RowLo: here.ColLo, RowHi: here.ColHi, ColLo: here.RowLo, ColHi: here.RowHi}, there)
				for x := here.RowLo; x < here.RowHi; x++ {
					for z := here.ColLo; z < here.ColHi; z++ {
						times[x][z]++
						times[z][x]++
					}
				}
			}
		}
		for x := range times {
			require.Equal(t, slices.Repeat([]int{1}, n), times[x][:], "row %d on %d processes", x, size)
		}
	}
}

func TestDataReachesEveryProcess(t *testing.T) {
	const n = 70
	check := func(c process.Comm) error {
		team := process.NewTeam(c, n)
		self, size := team.Self(), team.Size()
		from := (self + 1) % size
		assert.Equal(t, slices.Repeat([]int{from}, from+1), process.SwapAny(team, slices.Repeat([]int{self}, self+1), (self+size-1)%size, from))

		byRow, want := make([]int, n), make([]int, n)
		for x := range want {
			want[x] = x + 1
		}
		lo, hi := team.Rows(self)
		copy(byRow[lo:hi], want[lo:hi])
		process.Complete(team, byRow)
		assert.Equal(t, want, byRow)

		var all []int
		process.EachOf(team, []int{self + 1}, func(theirs []int) { all = append(all, theirs...) })
		assert.Equal(t, want[:size], all)
		return nil
	}
	require.NoError(t, check(nil))
	teamtest.Run(3, check)
}

func TestAFailedMessageEndsTheRun(t *testing.T) {
	team := process.NewTeam(silent{0, 2}, 9)
	for _, body := range []func(*sched.Pool){
		func(*sched.Pool) { process.Broadcast(team, []int{1}, 0) },
		func(*sched.Pool) { process.SwapAny(team, []int{1}, 1, 1) },
	} {
		require.ErrorIs(t, sched.Run(t.Context(), sched.Config{Threads: 1, Heap: true}, body), errSilent)
	}
}
