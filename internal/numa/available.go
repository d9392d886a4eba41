package numa

import (
	"io/fs"
	"math"
	"os"
)

// Available estimates how many more bytes this process can take without being
// refused, swapped out or killed; ok is false when the system does not say.
// It asks afresh each time, which on Linux means reading a dozen small files.
func Available() (bytes int64, ok bool) {
	bytes, ok = available()
	return min(bytes, math.MaxInt), ok // a 32-bit process runs out of addresses first
}

// AvailableIn is [Available] for a Linux file system rooted at /. It returns
// the least of the machine's available memory and the room under each of the
// process's limits. Files that are missing or garbled set no limit.
func AvailableIn(root fs.FS) (bytes int64, ok bool) {
	if root == nil {
		return 0, false
	}
	var room headroom
	machineRoom(root, &room)
	rlimitRoom(root, &room)
	cgroupRoom(root, &room)
	return room.bytes, room.known
}

// Addressable returns the room under ulimit -v and -d, and false if neither is set or the system is not Linux.
func Addressable() (bytes int64, limited bool) {
	var room headroom
	rlimitRoom(os.DirFS("/"), &room)
	return room.bytes, room.known
}

// headroom keeps the least room under any limit seen.
type headroom struct {
	bytes int64
	known bool
}

// unlimited is below the page-rounded 2^63 by which cgroup v1 means no limit.
const unlimited = 1 << 62

func (h *headroom) under(limit, used int64) {
	if limit < 0 || limit >= unlimited {
		return
	}
	if room := max(limit-max(used, 0), 0); !h.known || room < h.bytes {
		h.bytes, h.known = room, true
	}
}

func machineRoom(root fs.FS, room *headroom) {
	meminfo := readText(root, "proc/meminfo")
	if free, ok := byteCount(meminfo, "MemAvailable:"); ok {
		room.under(free, 0)
	}
	// The commit limit is always printed, but binds only without overcommit.
	const neverOvercommit = 2
	if mode, _ := readInt(root, "proc/sys/vm/overcommit_memory"); mode == neverOvercommit {
		if limit, ok := byteCount(meminfo, "CommitLimit:"); ok {
			used, _ := byteCount(meminfo, "Committed_AS:")
			room.under(limit, used)
		}
	}
}

// rlimitRoom covers ulimit -v and -d, which batch systems often set.
func rlimitRoom(root fs.FS, room *headroom) {
	limits := readText(root, "proc/self/limits")
	for _, key := range []struct{ limit, used string }{
		{"Max address space", "VmSize:"},
		{"Max data size", "VmData:"},
	} {
		if limit, ok := byteCount(limits, key.limit); ok {
			used, _ := byteCount(readText(root, "proc/self/status"), key.used)
			room.under(limit, used)
		}
	}
}
