package plan

import (
	"cmp"

	"github.com/fastpald/fastpald/internal/cohesion"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/network/strong"
	"github.com/fastpald/fastpald/internal/online"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
)

// What a route holds besides its methods' own memory: the input, the ranks, the focus sizes and the result.

func (r route) distanceBytes() int64 {
	if r.onDemand {
		return r.Host.OnDemand
	}
	return r.Host.Distances
}

func (r route) hostBytes() int64 { return r.Host.Bytes + r.distanceBytes() }

// limit is what the given limit leaves for the run, or 0 if there is none.
func (r route) limit() int64 {
	if r.Memory == 0 {
		return 0
	}
	return max(r.Memory-r.hostBytes()-r.Host.Margin, 1)
}

// available is limit for the system's memory, which shows what the host has already.
func (r route) available() int64 {
	if r.Available == 0 || !r.Host.Pending {
		return r.Available
	}
	return max(r.Available-r.distanceBytes(), 1)
}

// bytes estimates the peak of the run's own memory, with its result and the resident part of a mapped input.
func (r route) bytes() int64 {
	peak := r.resident(r.scanRows)
	if r.Ranked {
		peak = max(peak, r.rankBytes()+r.resident(r.readRows), r.heldBytes()+r.passBytes())
	} else {
		peak = max(peak, r.unrankedInput()+r.heldBytes()+r.passBytes())
	}
	if r.Job == pass.Ties {
		peak = max(peak, strong.NetworkBytes(r.Problem)+r.strayBytes())
	}
	if r.ForModel { // its focus sizes are copied first, and its distances once the ranks are gone
		peak = max(peak, r.heldBytes()+strong.CollectorBytes(r.Problem)+r.Mapping(focus.Bytes(r.Problem)),
			r.modelBytes()+2*strong.NetworkBytes(r.Problem)+r.resident(r.readRows))
	}
	return max(int64(r.common()+peak), r.afterBytes(strong.LikelyTies(r.Problem)))
}

// afterBytes is the result, and what the host then makes of its ties.
func (r route) afterBytes(ties int) int64 {
	if r.Host.After == nil {
		return 0
	}
	return int64(r.matrixBytes()) + strong.ResultBytes(r.N, ties) + r.Host.After(ties)
}

func (r route) entryBytes() int {
	if r.Double {
		return 8
	}
	return 4
}

// matrixBytes is the result, if that is the matrix and the run has to find room for it.
func (r route) matrixBytes() int {
	if r.Job != pass.Matrix || r.Into {
		return 0
	}
	return r.N * r.N * r.entryBytes()
}

func (r route) modelBytes() int {
	if !r.ForModel {
		return 0
	}
	return int(online.Bytes(r.N, r.Elem))
}

// passBytes is the peak of the passes. On the heap, the first one's memory is not given back at once.
func (r route) passBytes() int {
	first, second, sparse := r.algorithm.Focus.Bytes(r.Problem), r.cohesionBytes(), strong.Method{}
	switch {
	case r.Job == pass.Rows:
		first = 0
	case r.Job == pass.Sizes:
		second = 0
	case r.Job == pass.Ties && sparse.Supports(r.Problem):
		second = strong.CollectorBytes(r.Problem) + sparse.Bytes(r.Problem)
	case r.Job == pass.Ties:
		second += strong.CollectorBytes(r.Problem)
	}
	if r.Heap() {
		return first + second
	}
	return max(first, second)
}

// cohesionBytes is the memory of the cohesion pass and of its result.
func (r route) cohesionBytes() int {
	bytes, entry := r.algorithm.Cohesion.Bytes(r.Problem)+r.matrixBytes(), r.entryBytes()
	switch {
	case r.Job == pass.Rows:
		bytes += r.Chosen * r.N * entry
	case r.Job == pass.File && r.algorithm.Cohesion.Cut() == cohesion.ByColumns: // a step is held until it ends
		bytes += r.Mapping(min(r.Step, r.N) * r.N * entry)
	}
	return bytes
}

// common is the arrays of a few numbers a point, what the heap holds for each worker, and its garbage.
func (r route) common() int {
	return 400*r.N + r.Threads*(64*r.N+256<<10) + min(8<<10*r.N, 2<<20)
}

// heldBytes is what is held from the focus pass on. Among several processes, any pass may read rows of the input.
func (r route) heldBytes() int {
	sizes := focus.Bytes(r.Problem)
	switch {
	case r.Job == pass.Rows:
		return 0
	case !r.Ranked:
		return r.Mapping(sizes)
	}
	bytes := r.rankBytes()
	if spare := r.Mapping(r.codeBytes()) - r.codeBytes(); sizes > spare {
		bytes += r.Mapping(sizes)
	}
	if r.Processes > 1 {
		bytes += r.strayBytes()
	}
	return bytes
}

// codeBytes is the ranks themselves. Hop counts need no copy if they can be used where they lie.
func (r route) codeBytes() int {
	switch {
	case r.Elem != matrix.Byte:
		return (r.OwnRows() + r.ForeignRows()) * r.N * r.CounterBytes()
	case r.reorder || r.MappedBytes != 0:
		return (r.OwnRows() + r.ForeignRows()) * r.N
	}
	return r.ForeignRows() * r.N
}

// fewEqual and manyEqual are the points of a row for each pair of equal distances that may be listed.
const fewEqual, manyEqual = 64, 16

// rankBytes has room for short lists of equal distances if there is a limit. Most inputs have next to none.
func (r route) rankBytes() int {
	if r.Memory != 0 && r.Elem != matrix.Byte {
		return r.Mapping(r.codeBytes()) + r.equalBytes(r.N/fewEqual)
	}
	return r.Mapping(r.codeBytes())
}

func (r route) equalBytes(pairs int) int {
	return (r.OwnRows() + r.ForeignRows()) * pairs * rank.PairBytes
}

// equalPairs is few unless a limit leaves room for more, since their memory depends on the data.
func (r route) equalPairs() int {
	if r.Memory != 0 && (r.Job == pass.Ties || r.bytes()+int64(r.equalBytes(r.N/manyEqual)) > r.limit()) {
		return r.N / fewEqual
	}
	return r.N / manyEqual
}

// sparesGroups reports whether groups of equal distances would fit, with as much again to spare. Few inputs have any, so no plan counts them.
func (r route) sparesGroups() bool {
	most := int64(rank.MostGroupBytes(r.OwnRows(), r.N))
	return r.Memory == 0 && r.Job != pass.Ties && most > 0 && (r.Available == 0 || r.bytes()+2*most <= r.available())
}

func (r route) rowBytes() int64 { return max(r.MappedBytes/int64(r.N), 1) }

// resident returns the bytes of a mapped input when so many rows are, or all of them for 0.
func (r route) resident(rows int) int {
	if rows == 0 {
		return int(r.MappedBytes)
	}
	return int(min(int64(rows)*r.rowBytes()+int64(r.strayBytes()), r.MappedBytes))
}

// strayBytes is two huge pages of a mapped input for each worker, which any two rows can bring in.
func (r route) strayBytes() int { return min(r.Threads*4<<20, int(r.MappedBytes)) }

// unrankedInput is the resident input of the algorithms that read it all through the run.
func (r route) unrankedInput() int {
	if r.scanRows == 0 {
		return r.resident(0)
	}
	// A walk can begin anywhere in a huge page.
	return min(r.Threads*(r.Mapping(matrix.WalkRows*int(r.rowBytes()))+sched.HugePage), int(r.MappedBytes))
}

func (r route) tiesBudget() strong.Budget {
	mapped := 0
	if !r.Ranked {
		mapped = r.unrankedInput()
	}
	// The choice between candidates and a pass sets the bits, so it does not depend on a sample.
	unsampled := r.Problem
	unsampled.Structure = pass.Structure{}
	return strong.Budget{
		Room: r.room(r.heldBytes(), mapped), NetworkRoom: r.room(r.modelBytes(), r.strayBytes()),
		PassBytes: int64(r.cohesionBytes()), PassSeconds: r.algorithm.Cohesion.Seconds(unsampled),
	}
}

// room returns what both limits leave beside so many bytes of the run's own, and of a mapped input.
func (r route) room(own, mapped int) int64 {
	room := cmp.Or(r.available(), 1<<62)
	if r.Memory != 0 {
		room = min(room, r.limit()-int64(mapped))
	}
	return room - int64(r.common()+own)
}
