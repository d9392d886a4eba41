package main

import (
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/numa"
	"github.com/fastpald/fastpald/internal/read/memory"
)

// readingLimit returns the most memory for the input: --memory, or else what is available, or 0 if that is unknown.
func (j *job) readingLimit() int64 {
	available := plan.Usable()
	if j.team != nil {
		available /= int64(j.team.Neighbors())
	}
	if available == 0 || j.compute.memory != 0 && int64(j.compute.memory) < available {
		return int64(j.compute.memory)
	}
	return available + processBytes
}

// limitReading holds every file that the command reads to that limit.
func (j *job) limitReading() {
	limit := memory.Limit{Bytes: j.readingLimit(), Process: processBytes + marginBytes}
	if j.reading.Memory = limit.Bytes; limit.Bytes == 0 {
		return
	}
	if j.team != nil {
		limit.Process += mpiBytes
	}
	limit.Explain = func() (have, way string) {
		have, way = j.room(limit.Bytes)
		if _, limited := numa.Addressable(); limited && limit.Bytes != int64(j.compute.memory) {
			way += ", raise ulimit -v and -d"
		}
		return have, way
	}
	j.cmd.SetContext(memory.Within(j.cmd.Context(), limit))
}
