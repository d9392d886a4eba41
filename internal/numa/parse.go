package numa

import (
	"fmt"
	"io/fs"
	"math"
	"strconv"
	"strings"
)

// maxID bounds CPU and node numbers, so that a garbled range cannot ask for
// gigabytes. Linux itself stops at 8,192 CPUs.
const maxID = 1<<16 - 1

func parseID(s string) (int, bool) {
	id, err := strconv.Atoi(s)
	return id, err == nil && id >= 0 && id <= maxID
}

// parseList expands the kernel's ascending list format, such as "0-3,8,10-11".
func parseList(text string) ([]int, error) {
	text = strings.Trim(text, " \n\x00")
	if text == "" {
		return nil, nil
	}
	var ids []int
	for item := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(item, "-")
		if !isRange {
			to = from
		}
		first, okFirst := parseID(from)
		last, okLast := parseID(to)
		if !okFirst || !okLast || first > last || (len(ids) > 0 && first <= ids[len(ids)-1]) {
			return nil, fmt.Errorf("%.40q does not belong in an ascending list of numbers from 0 to %d", item, maxID)
		}
		for id := first; id <= last; id++ {
			ids = append(ids, id)
		}
	}
	return ids, nil
}

func readList(fsys fs.FS, name string) ([]int, error) {
	data, err := fs.ReadFile(fsys, name)
	if err != nil {
		return nil, err
	}
	ids, err := parseList(string(data))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return ids, nil
}

// firstList returns the first of the files that holds a list with entries, or nil.
func firstList(fsys fs.FS, names ...string) []int {
	for _, name := range names {
		if ids, err := readList(fsys, name); err == nil && len(ids) > 0 {
			return ids
		}
	}
	return nil
}

// readText returns a file's contents, or "" if it cannot be read.
func readText(fsys fs.FS, name string) string {
	data, err := fs.ReadFile(fsys, name)
	if err != nil {
		return ""
	}
	return string(data)
}

// readInt reads a file that holds one number.
func readInt(fsys fs.FS, name string) (int64, bool) {
	n, err := strconv.ParseInt(strings.TrimSpace(readText(fsys, name)), 10, 64)
	if err != nil {
		return 0, false
	}
	return n, true
}

// byteCount finds the line "key N" or "key N kB" and returns N in bytes.
func byteCount(text, key string) (int64, bool) {
	for line := range strings.Lines(text) {
		rest, ok := strings.CutPrefix(line, key)
		if !ok || rest == "" || (rest[0] != ' ' && rest[0] != '\t') {
			continue
		}
		fields := strings.Fields(rest)
		if len(fields) == 0 {
			break
		}
		unit := int64(1)
		if len(fields) > 1 && fields[1] == "kB" {
			unit = 1024
		}
		n, err := strconv.ParseInt(fields[0], 10, 64)
		if err != nil || n < 0 || n > math.MaxInt64/unit {
			break
		}
		return n * unit, true
	}
	return 0, false
}
