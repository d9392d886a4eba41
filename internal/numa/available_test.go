package numa

import (
	"maps"
	"runtime"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
)

type files map[string]string

// tree lays each set of files over those before it.
func tree(layers ...files) fstest.MapFS {
	all := files{}
	for _, layer := range layers {
		maps.Copy(all, layer)
	}
	root := fstest.MapFS{}
	for name, text := range all {
		root[name] = &fstest.MapFile{Data: []byte(text + "\n")}
	}
	return root
}

const (
	machineFree = 1000 * 1024
	noLimitV1   = "9223372036854771712"
)

var (
	machine = files{
		"proc/meminfo":     "MemTotal: 4000 kB\nMemFree: 10 kB\nMemAvailable:    1000 kB\nCommitLimit: 300 kB\nCommitted_AS: 200 kB",
		"proc/self/limits": "Max data size             unlimited  unlimited  bytes\nMax address space         unlimited  unlimited  bytes",
		"proc/self/status": "VmPeak:\t  90 kB\nVmSize:\t  50 kB\nVmData:\t  20 kB",
	}
	v2 = files{
		"proc/self/cgroup":                      "0::/job/step",
		"proc/self/mountinfo":                   "20 1 8:1 / / rw - ext4 /dev/sda1 rw\n30 20 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate",
		"sys/fs/cgroup/job/memory.max":          "max",
		"sys/fs/cgroup/job/memory.current":      "7000",
		"sys/fs/cgroup/job/step/memory.max":     "max",
		"sys/fs/cgroup/job/step/memory.current": "3000",
		"sys/fs/cgroup/other/memory.max":        "1",
	}
	v1 = files{
		"proc/self/cgroup": "5:cpu,cpuacct:/other\n4:memory:/job/step\n0::/",
		"proc/self/mountinfo": "31 30 0:27 / /cg/cpu rw - cgroup cgroup rw,cpu,cpuacct\n" +
			"32 30 0:28 / /cg/memory rw - cgroup cgroup rw,memory\n33 30 0:29 / /cg/unified rw - cgroup2 cgroup2 rw",
		"cg/memory/memory.limit_in_bytes":          noLimitV1,
		"cg/memory/job/memory.usage_in_bytes":      "7000",
		"cg/memory/job/step/memory.limit_in_bytes": noLimitV1,
		"cg/memory/job/step/memory.usage_in_bytes": "3000",
		"cg/memory/other/memory.limit_in_bytes":    "1",
		"cg/cpu/job/memory.limit_in_bytes":         "1",
	}
)

func TestAvailableIn(t *testing.T) {
	const step = "sys/fs/cgroup/job/step/"
	for _, c := range []struct {
		name          string
		base, changes files
		want          int64
	}{
		{"no cgroup", nil, nil, machineFree},
		{"no overcommit", nil, files{"proc/sys/vm/overcommit_memory": "2"}, 100 * 1024},
		{"ulimit -v", nil, files{"proc/self/limits": "Max address space   102400   unlimited  bytes"}, 50 * 1024},
		{"ulimit -d", nil, files{"proc/self/limits": "Max data size   102400   204800  bytes"}, 80 * 1024},

		{"v2 unlimited", v2, nil, machineFree},
		{"v2 own limit", v2, files{step + "memory.max": "10000"}, 7000},
		{"v2 limit above the machine", v2, files{step + "memory.max": "99000000"}, machineFree},
		{"v2 high", v2, files{step + "memory.max": "10000", step + "memory.high": "8000"}, 5000},
		{"v2 over the limit", v2, files{step + "memory.high": "2000"}, 0},
		{"v2 fuller parent", v2, files{step + "memory.max": "10000", "sys/fs/cgroup/job/memory.max": "11000"}, 4000},
		{"v2 cache is free, shared memory is not", v2, files{
			step + "memory.max":  "10000",
			step + "memory.stat": "anon 500\nfile 2500\nshmem 1000\ninactive_file 1200\nactive_file 300",
		}, 8500},
		{"v2 stale cache figure", v2, files{step + "memory.max": "10000", step + "memory.stat": "active_file 5000"}, 10000},
		{"v2 namespace", v2, files{"proc/self/cgroup": "0::/", "sys/fs/cgroup/memory.max": "600"}, 600},
		{"v2 outside the namespace", v2, files{"proc/self/cgroup": "0::/../x", "sys/fs/cgroup/memory.max": "600"}, machineFree},
		{"v2 escaped mount point", v2, files{
			"proc/self/mountinfo":      `30 20 0:26 / /my\040groups rw - cgroup2 none rw`,
			"my groups/job/memory.max": "600",
		}, 600},
		{"v2 garbled", v2, files{step + "memory.max": "lots", step + "memory.high": "-5"}, machineFree},
		{"garbled mounts", v2, files{"proc/self/mountinfo": " - \n1 2 - cgroup2\n1 2 3 4 5 - "}, machineFree},
		{"garbled membership", v2, files{"proc/self/cgroup": "0\n:"}, machineFree},

		{"v1 unlimited", v1, nil, machineFree},
		{"v1 parent with cache", v1, files{
			"cg/memory/job/memory.limit_in_bytes": "10000",
			"cg/memory/job/memory.stat":           "inactive_file 1\ntotal_inactive_file 2000\ntotal_active_file 500",
		}, 5500},
		{"v1 container under a hidden limit", v1, files{
			"proc/self/mountinfo":             "32 30 0:28 /job/step /cg/memory ro - cgroup cgroup rw,memory",
			"cg/memory/memory.usage_in_bytes": "100",
			"cg/memory/memory.stat":           "hierarchical_memory_limit 900",
		}, 800},
		{"v1 mount of a group with a like name", v1, files{
			"proc/self/mountinfo":             "32 30 0:28 /jo /cg/memory ro - cgroup cgroup rw,memory",
			"cg/memory/memory.limit_in_bytes": "1",
		}, machineFree},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, ok := AvailableIn(tree(machine, c.base, c.changes))
			assert.True(t, ok)
			assert.Equal(t, c.want, got)
		})
	}
}

func TestAvailableInUnknown(t *testing.T) {
	for _, text := range []string{"", "MemAvailable:", "MemAvailable: many kB", "MemAvailable: -1 kB", "MemAvailable: 9223372036854775807 kB"} {
		_, ok := AvailableIn(tree(v1, files{"proc/meminfo": text}))
		assert.False(t, ok, "%q", text)
	}
	_, ok := AvailableIn(nil)
	assert.False(t, ok)
}

func TestAvailable(t *testing.T) {
	got, ok := Available()
	assert.Equal(t, runtime.GOOS == "linux" || runtime.GOOS == "darwin" || runtime.GOOS == "windows", ok)
	assert.Equal(t, ok, got > 0)
}

func BenchmarkAvailable(b *testing.B) {
	for b.Loop() {
		Available()
	}
}
