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

// Team is a Comm that shares n rows. Its methods abort the run if a call fails.
type Team struct {
	Comm
	N int
}

func must(err error) {
	if err != nil {
		sched.Abort(fmt.Errorf("passing data between processes: %w", err))
	}
}

// Half returns the first or the second half of a process's rows. It starts on a multiple of 16, or is empty.
func (t Team) Half(process, half int) (lo, hi int) {
	cut := func(i int) int { return min(t.N, (t.N*i/(2*t.Size())+15)/16*16) }
	return cut(2*process + half), cut(2*process + half + 1)
}

// Rows returns all of a process's rows.
func (t Team) Rows(process int) (lo, hi int) {
	lo, _ = t.Half(process, 0)
	_, hi = t.Half(process, 1)
	return lo, hi
}

// Longest returns the most rows in a half.
func (t Team) Longest() int { return (t.N/(2*t.Size()) + 31) / 16 * 16 }

// Swap is Exchange for slices without pointers.
func Swap[T any](t Team, send []T, to int, receive []T, from int) {
	must(t.Exchange(matrix.Reinterpret[byte](send), to, matrix.Reinterpret[byte](receive), from))
}

// SwapAny is Swap where the receiver does not know the length.
func SwapAny[T any](t Team, send []T, to, from int) []T {
	length := make([]int64, 1)
	Swap(t, []int64{int64(len(send))}, to, length, from)
	receive := make([]T, length[0])
	Swap(t, send, to, receive, from)
	return receive
}

// Spread is Broadcast for a slice without pointers.
func Spread[T any](t Team, data []T, from int) {
	must(t.Broadcast(matrix.Reinterpret[byte](data), from))
}

// Complete fills in, in a slice by row, the rows of the other processes.
func Complete[T any](t Team, byRow []T) {
	for process := range t.Size() {
		lo, hi := t.Rows(process)
		Spread(t, byRow[lo:hi], process)
	}
}

// EachOf calls visit with every process's slice in turn. All are of one length.
func EachOf[T any](t Team, mine []T, visit func(theirs []T)) {
	theirs := make([]T, len(mine))
	for process := range t.Size() {
		copy(theirs, mine)
		Spread(t, theirs, process)
		visit(theirs)
	}
}

// Turn is one round of a ring: this process gets a half from one process, and gives the same half to another.
type Turn struct {
	From, To, Half int
	// Mine is the half of this process's rows that meets the one it gets, and Theirs the half
	// of To's rows that meets the one it gives. For a pass that works out both directions of a pair
	// at once, two processes so split their pairs evenly, like the colours of a chessboard.
	Mine, Theirs int
}

// Turns returns the rounds in which every process gets every other's rows.
func (t Team) Turns() []Turn {
	meets := func(getter, giver, half int) int {
		if getter < giver {
			return half
		}
		return 1 - half
	}
	var turns []Turn
	for shift := 1; shift < t.Size(); shift++ {
		from, to := (t.Rank()+shift)%t.Size(), (t.Rank()-shift+t.Size())%t.Size()
		for half := range 2 {
			turns = append(turns, Turn{from, to, half, meets(t.Rank(), from, half), meets(to, t.Rank(), half)})
		}
	}
	return turns
}

// Bands returns, for such a pass, the pairs that this process works out in a turn, and those
// of its rows that another does. Both have this process's rows as theirs.
func (t Team) Bands(turn Turn) (here, there matrix.Band) {
	here.RowLo, here.RowHi = t.Half(t.Rank(), turn.Mine)
	here.ColLo, here.ColHi = t.Half(turn.From, turn.Half)
	there.RowLo, there.RowHi = t.Half(t.Rank(), turn.Half)
	there.ColLo, there.ColHi = t.Half(turn.To, turn.Theirs)
	return here, there
}
