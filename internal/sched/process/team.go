// Package process is what a run needs of MPI: who holds which rows, and a few ways to pass them on.
package process

import (
	"fmt"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// Comm is a group of processes. All of them make the same calls in the same order.
type Comm interface {
	Rank() int
	Size() int
	// Neighbors returns how many of them share this machine's memory, this one included.
	Neighbors() int
	// Exchange sends to one process while it receives from another.
	Exchange(send []byte, to int, receive []byte, from int) error
	// Broadcast copies data from one process to all others.
	Broadcast(data []byte, from int) error
}

// Team is the processes that share n rows. One process is a team of one. Its methods abort the run if a call fails.
type Team struct {
	comm Comm
	n    int
}

// NewTeam returns the team of a Comm or, if that is nil, of this process alone.
func NewTeam(c Comm, n int) Team {
	if c == nil {
		c = alone{}
	}
	return Team{c, n}
}

// Self returns this process's number.
func (t Team) Self() int { return t.comm.Rank() }

// Size returns the number of processes.
func (t Team) Size() int { return t.comm.Size() }

// Neighbors returns how many of them share this machine's memory.
func (t Team) Neighbors() int { return t.comm.Neighbors() }

type alone struct{}

func (alone) Rank() int                   { return 0 }
func (alone) Size() int                   { return 1 }
func (alone) Neighbors() int              { return 1 }
func (alone) Broadcast([]byte, int) error { return nil }

func (alone) Exchange(send []byte, _ int, receive []byte, _ int) error {
	copy(receive, send)
	return nil
}

func must(err error) {
	if err != nil {
		sched.Abort(fmt.Errorf("passing data between processes: %w", err))
	}
}

// Half returns the first or the second half of a process's rows. It starts on a multiple of 16, or is empty.
func (t Team) Half(process, half int) (lo, hi int) {
	cut := func(i int) int { return min(t.n, (t.n*i/(2*t.Size())+15)/16*16) }
	return cut(2*process + half), cut(2*process + half + 1)
}

// Rows returns all of a process's rows.
func (t Team) Rows(process int) (lo, hi int) {
	lo, _ = t.Half(process, 0)
	_, hi = t.Half(process, 1)
	return lo, hi
}

// Longest returns the most rows in a half.
func (t Team) Longest() int { return (t.n/(2*t.Size()) + 31) / 16 * 16 }

// Swap is Exchange for slices without pointers.
func Swap[T any](t Team, send []T, to int, receive []T, from int) {
	must(t.comm.Exchange(matrix.Reinterpret[byte](send), to, matrix.Reinterpret[byte](receive), from))
}

// SwapAny is Swap where the receiver does not know the length.
func SwapAny[T any](t Team, send []T, to, from int) []T {
	length := make([]int64, 1)
	Swap(t, []int64{int64(len(send))}, to, length, from)
	receive := make([]T, length[0])
	Swap(t, send, to, receive, from)
	return receive
}

// Broadcast is Comm.Broadcast for a slice without pointers.
func Broadcast[T any](t Team, data []T, from int) {
	must(t.comm.Broadcast(matrix.Reinterpret[byte](data), from))
}

// Complete fills in, in a slice by row, the rows of the other processes.
func Complete[T any](t Team, byRow []T) {
	for process := range t.Size() {
		lo, hi := t.Rows(process)
		Broadcast(t, byRow[lo:hi], process)
	}
}

// EachOf calls visit with every process's slice in round. All are of one length.
func EachOf[T any](t Team, mine []T, visit func(theirs []T)) {
	theirs := make([]T, len(mine))
	for process := range t.Size() {
		copy(theirs, mine)
		Broadcast(t, theirs, process)
		visit(theirs)
	}
}

// Round is one round of an exchange: this process gets a half from one process, and gives the same half to another.
type Round struct {
	From, To, Half int
	// Mine is the half of this process's rows that meets the one it gets, and Theirs the half
	// of To's rows that meets the one it gives. For a pass that works out both directions of a pair
	// at once, two processes so split their pairs evenly, like the colours of a chessboard.
	Mine, Theirs int
}

// Rounds returns the rounds in which every process gets every other's rows.
func (t Team) Rounds() []Round {
	meets := func(getter, giver, half int) int {
		if getter < giver {
			return half
		}
		return 1 - half
	}
	var rounds []Round
	for shift := 1; shift < t.Size(); shift++ {
		from, to := (t.Self()+shift)%t.Size(), (t.Self()-shift+t.Size())%t.Size()
		for half := range 2 {
			rounds = append(rounds, Round{from, to, half, meets(t.Self(), from, half), meets(to, t.Self(), half)})
		}
	}
	return rounds
}

// Bands returns, for such a pass, the pairs that this process works out in a round, and those
// of its rows that another does. Both have this process's rows as theirs.
func (t Team) Bands(round Round) (here, there matrix.Band) {
	here.RowLo, here.RowHi = t.Half(t.Self(), round.Mine)
	here.ColLo, here.ColHi = t.Half(round.From, round.Half)
	there.RowLo, there.RowHi = t.Half(t.Self(), round.Half)
	there.ColLo, there.ColHi = t.Half(round.To, round.Theirs)
	return here, there
}
