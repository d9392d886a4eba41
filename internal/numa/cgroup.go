package numa

import (
	"io/fs"
	"path"
	"slices"
	"strings"
)

// cgroupVersion names the files of one version of the memory controller.
type cgroupVersion struct {
	fsType     string
	controller string // how /proc/self/cgroup and the mount options name the hierarchy
	limits     []string
	usage      string
	cache      []string // keys in memory.stat of the page cache that can be dropped
	inherited  string   // key in memory.stat of the least limit of any ancestor
}

// Both versions can be mounted at once, and the one without the memory
// controller simply lacks these files. Shared memory counts as "cache" and
// "file" but cannot be dropped; the lists of file pages leave it out.
var cgroupVersions = []cgroupVersion{
	{
		fsType: "cgroup2",
		// Past memory.high a process is not killed, but throttled to a crawl.
		limits: []string{"memory.max", "memory.high"},
		usage:  "memory.current",
		cache:  []string{"active_file", "inactive_file"},
	},
	{
		fsType:     "cgroup",
		controller: "memory",
		limits:     []string{"memory.limit_in_bytes"},
		usage:      "memory.usage_in_bytes",
		cache:      []string{"total_active_file", "total_inactive_file"},
		inherited:  "hierarchical_memory_limit",
	},
}

// cgroupRoom visits the process's cgroup and every ancestor that is mounted.
// A job's limit often sits on an ancestor, where it also counts other processes.
func cgroupRoom(root fs.FS, room *headroom) {
	memberships := readText(root, "proc/self/cgroup")
	mounts := readText(root, "proc/self/mountinfo")
	for _, v := range cgroupVersions {
		group, ok := v.group(memberships)
		if !ok {
			continue
		}
		for line := range strings.Lines(mounts) {
			for _, dir := range v.directories(line, group) {
				v.room(root, dir, room)
			}
		}
	}
}

// group finds the process's cgroup among lines of "id:controllers:path".
func (v cgroupVersion) group(memberships string) (string, bool) {
	for line := range strings.Lines(memberships) {
		fields := strings.SplitN(strings.TrimSuffix(line, "\n"), ":", 3)
		if len(fields) == 3 && listed(fields[1], v.controller) {
			return fields[2], true
		}
	}
	return "", false
}

var mountEscapes = strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`)

// directories returns where one mount shows the group and its ancestors. The
// line reads "id parent device subtree mountpoint ... - type source options";
// in a container the subtree is often the container's own group, not "/".
func (v cgroupVersion) directories(mount, group string) []string {
	before, after, _ := strings.Cut(mount, " - ")
	where, what := strings.Fields(before), strings.Fields(after)
	if len(where) < 5 || len(what) < 2 || what[0] != v.fsType {
		return nil
	}
	if v.controller != "" && !listed(what[len(what)-1], v.controller) {
		return nil
	}
	subtree := strings.TrimSuffix(mountEscapes.Replace(where[3]), "/")
	below, ok := strings.CutPrefix(group+"/", subtree+"/")
	steps := strings.FieldsFunc(below, func(r rune) bool { return r == '/' })
	if !ok || slices.Contains(steps, "..") {
		return nil // the group lies outside this mount
	}
	dirs := []string{path.Join(".", mountEscapes.Replace(where[4]))}
	for i, step := range steps {
		dirs = append(dirs, path.Join(dirs[i], step))
	}
	return dirs
}

// room records what is left under the limits of one cgroup.
func (v cgroupVersion) room(root fs.FS, dir string, room *headroom) {
	limit := int64(unlimited)
	for _, name := range v.limits {
		if n, ok := readInt(root, path.Join(dir, name)); ok && n >= 0 {
			limit = min(limit, n)
		}
	}
	if limit == unlimited && v.inherited == "" {
		return // spare the kernel the gathering of memory.stat
	}
	stat := readText(root, path.Join(dir, "memory.stat"))
	if v.inherited != "" {
		// The only sign of a limit on an ancestor that is not mounted.
		if n, ok := byteCount(stat, v.inherited); ok {
			limit = min(limit, n)
		}
	}
	used, _ := readInt(root, path.Join(dir, v.usage))
	for _, key := range v.cache {
		cached, _ := byteCount(stat, key)
		used = max(used, cached) - cached
	}
	room.under(limit, used)
}

func listed(commaSeparated, name string) bool {
	return slices.Contains(strings.Split(commaSeparated, ","), name)
}
