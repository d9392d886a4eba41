// Package memory holds the whole process to a limit while it reads. A reader asks the budget in its
// context before it allocates. The budget measures the heap instead of keeping accounts, so nothing
// is given back, and what a library or a map took unannounced counts too.
package memory

import (
	"context"
	"runtime"
	"runtime/debug"
	"unsafe"

	"github.com/fastpald/fastpald/internal/numa"
	"github.com/fastpald/fastpald/internal/read/fault"
)

// Limit is the most that the process may take.
type Limit struct {
	Bytes int64
	// Process is how much of that it has taken already.
	Process int64
	// Explain completes a refusal, as with "--memory allows 64 MiB" and "raise --memory".
	Explain func() (have, way string)
}

// Budget serves one goroutine at a time. A nil Budget allows everything.
type Budget struct {
	limit    Limit
	start    int64 // what the runtime held at first
	grown    int64 // what it had added to that at the last measurement
	credit   int64 // may be taken before the next measurement
	progress func() float64
}

const (
	mib         = 1 << 20
	leastCredit = 256 << 10
	// arena is the unit in which Go takes addresses.
	arena = 64 * mib
)

type key struct{}

// Within returns a context under which reading keeps to a limit.
func Within(ctx context.Context, limit Limit) context.Context {
	return context.WithValue(ctx, key{}, &Budget{limit: limit, start: held(), credit: leastCredit})
}

// Of returns the budget of a context, or nil.
func Of(ctx context.Context) *Budget {
	b, _ := ctx.Value(key{}).(*Budget)
	return b
}

// Follow sets the function that tells the share of the file that has been read, or 0 if that is unknown.
func (b *Budget) Follow(progress func() float64) {
	if b != nil {
		b.progress = progress
	}
}

// Take refuses bytes that are about to be allocated, if there is no room for them.
func (b *Budget) Take(bytes int64) error {
	if b == nil {
		return nil
	}
	if b.credit -= bytes; b.credit >= 0 {
		return nil
	}
	if need, fits := b.measure(bytes); !fits {
		return b.refuse("at least", need)
	}
	return b.addressable(bytes)
}

// Exceeds reports whether so many bytes could never be taken.
func (b *Budget) Exceeds(bytes int64) bool { return b != nil && bytes > b.limit.Bytes }

// addressable heeds ulimit, which counts more than memory. Go keeps the addresses of what it frees and takes new ones
// an arena at a time, and the C library takes as many for each new thread.
func (b *Budget) addressable(bytes int64) error {
	const small = arena / 8 // most likely fits the arena that the program started with
	room, limited := numa.Addressable()
	if !limited {
		return nil
	} else if b.grown+bytes < small {
		b.credit = min(b.credit, leastCredit)
		return nil
	}
	need := bytes + 2*arena
	if b.credit = min(b.credit, max(room-need, 0)/8); need > room {
		return fault.New(fault.ErrTooLarge, "reading needs at least %d MiB more of addresses, and ulimit leaves %d MiB", (need+mib-1)/mib, room/mib).
			Try("raise ulimit -v and -d, or %s", useLess)
	}
	return nil
}

// measure returns what the process would take with so many more bytes.
func (b *Budget) measure(bytes int64) (need int64, fits bool) {
	total := func() int64 {
		b.grown = max(held()-b.start, 0)
		return b.limit.Process + b.grown + min(bytes, 1<<60)
	}
	if need = total(); need > b.limit.Bytes {
		debug.FreeOSMemory()
		// Without some slack, the last rows that fit would each wait for a collection.
		need = total() + b.limit.Bytes/64
	}
	b.credit = max((b.limit.Bytes-need)/8, leastCredit)
	return need, need <= b.limit.Bytes
}

// held is the memory that the Go runtime has from the system.
func held() int64 {
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	return int64(m.Sys - m.HeapReleased)
}

const useLess = "save fewer points or columns"

func (b *Budget) refuse(about string, need int64) error {
	b.credit = 0
	have, way := b.limit.Explain()
	return fault.New(fault.ErrTooLarge, "reading needs %s %d MiB of memory, and %s", about, (need+mib-1)/mib, have).Try("%s, or %s", way, useLess)
}

// Make is make([]T, n), if there is room.
func Make[T any](b *Budget, n int) ([]T, error) {
	if err := b.Take(Sizeof[T](n)); err != nil {
		return nil, err
	}
	return make([]T, n), nil
}

// Sizeof returns the bytes of n values.
func Sizeof[T any](n int) int64 {
	var v T
	return int64(n) * int64(unsafe.Sizeof(v))
}
