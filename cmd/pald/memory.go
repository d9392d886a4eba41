package main

import (
	"runtime/debug"

	"github.com/fastpald/fastpald/internal/draw/footprint"
	"github.com/fastpald/fastpald/internal/network/cluster"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/plot"
)

// --memory is for the whole process, and so for its garbage and for what it makes of a result.

// limitGarbage keeps the heap near what is in use, where Go would let it grow to twice that.
func (j *job) limitGarbage() (restore func()) {
	if j.compute.memory == 0 {
		return func() {}
	}
	const leastHeap = 8 << 20
	percent, limit := debug.SetGCPercent(10), debug.SetMemoryLimit(max(int64(j.compute.memory)-processBytes, leastHeap))
	return func() {
		debug.SetGCPercent(percent)
		debug.SetMemoryLimit(limit)
	}
}

// clusterBytes is a job's after, if it finds clusters.
func (j *job) clusterBytes(ties int) int64 { return cluster.Bytes(j.data.Len(), ties) }

func (j *job) pageBytes(ties int) int64 {
	return max(j.clusterBytes(ties), footprint.Page(j.data.Len(), ties))
}

func (f *plotFlags) bytes(j *job, ties int) int64 {
	n, bytes := j.data.Len(), int64(footprint.Figure)
	switch f.kind {
	case "network":
		bytes = footprint.Network(n, ties, f.MaxTies)
	case "heatmap":
		bytes = footprint.Heatmap(n, ties)
	case "distance":
		bytes = footprint.Distance(n)
	}
	if j.data.Mapped() && (f.kind == "distance" || f.kind == "words") { // which read across all its rows
		bytes += j.data.Bytes()
	}
	if f.Format == plot.PNG {
		bytes += footprint.Raster(f.Width, f.DPI)
	}
	return max(j.clusterBytes(ties), bytes)
}

// makeRoom follows the computing of a network, whose ties the plan could only guess.
func (j *job) makeRoom(net *pald.Network) error {
	p := j.planned
	if p.After == nil {
		return nil
	}
	if need := p.After(len(net.Ties())); p.Limit != 0 && need > p.Limit {
		return j.explainMemory(&pald.MemoryError{Job: pald.StrongTiesJob, Need: need + p.Beside, Limit: p.Limit + p.Beside})
	}
	j.giveBack()
	return nil
}

// giveBack returns to the system what the last step left behind, which is in no plan for the next.
func (j *job) giveBack() {
	if j.compute.memory != 0 {
		j.evict()
		debug.FreeOSMemory()
	}
}
