// Package output writes the results of package pald as CSV, TSV, JSON, Parquet, NumPy arrays and GraphML,
// and replaces files only once they are complete.
//
// In files, points, communities and clusters count from 1. Numbers have the fewest digits that read back
// exactly. The writers buffer for themselves, and check their arguments before they write a byte.
package output

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fastpald/fastpald/pald"
)

// The causes of failure other than those of the writer, for [errors.Is].
var (
	// ErrFormat means that a format is unknown, or does not suit the result.
	ErrFormat = errors.New("wrong format")
	// ErrArgument means that names, rows or ties do not fit the result.
	ErrArgument = errors.New("invalid argument")
)

// Format is a file format. The zero value is CSV.
type Format int

// The formats. CSV, TSV, JSON and Parquet suit every result.
const (
	CSV Format = iota
	TSV
	JSON
	NPY     // for cohesion only
	GraphML // for strong ties only
	Parquet
)

var extensions = [...]string{"csv", "tsv", "json", "npy", "graphml", "parquet"}

// String returns the format's extension, without the dot.
func (f Format) String() string {
	if f < 0 || int(f) >= len(extensions) {
		return fmt.Sprintf("Format(%d)", int(f))
	}
	return extensions[f]
}

// ParseFormat returns the format that [Format.String] calls name, in any case.
func ParseFormat(name string) (Format, error) {
	if f := slices.Index(extensions[:], strings.ToLower(name)); f >= 0 {
		return Format(f), nil
	}
	return CSV, fmt.Errorf("output: %w: none is called %q; choose from %s", ErrFormat, name, strings.Join(extensions[:], ", "))
}

// FormatOf returns the format that the extension of path stands for. A path without one, such as
// "", "-" or "/dev/stdout", gets CSV.
func FormatOf(path string) (Format, error) {
	extension := filepath.Ext(path)
	if extension == "" {
		return CSV, nil
	}
	f, err := ParseFormat(extension[1:])
	if err != nil {
		return CSV, fmt.Errorf("output: %w: %s ends in %q; end it in one of .%s", ErrFormat, path, extension, strings.Join(extensions[:], ", ."))
	}
	return f, nil
}

// Kind is a kind of result.
type Kind int

// The kinds of result, each named after the function that writes it. [Rows] writes KindCohesion too.
const (
	KindCohesion Kind = iota
	KindCommunities
	KindDepths
	KindTies
	KindTable
	KindClusters
)

var kinds = [...]struct {
	name    string
	formats []Format
}{
	KindCohesion:    {"cohesion", []Format{CSV, TSV, JSON, NPY, Parquet}},
	KindCommunities: {"communities", []Format{CSV, TSV, JSON, Parquet}},
	KindDepths:      {"depths", []Format{CSV, TSV, JSON, Parquet}},
	KindTies:        {"strong ties", []Format{CSV, TSV, JSON, GraphML, Parquet}},
	KindClusters:    {"clusters", []Format{CSV, TSV, JSON, Parquet}},
	KindTable:       {"a table", []Format{CSV, TSV, JSON, Parquet}},
}

// Check returns the error that writing a result of kind k in this format would, so that a
// program can refuse before it computes the result.
func (f Format) Check(k Kind) error {
	if k < 0 || int(k) >= len(kinds) {
		return fmt.Errorf("output: %w: %d is no kind of result; use one of the Kind constants", ErrArgument, int(k))
	}
	if slices.Contains(kinds[k].formats, f) {
		return nil
	}
	var suitable []string
	for _, other := range kinds[k].formats {
		suitable = append(suitable, other.String())
	}
	return fmt.Errorf("output: %w: %s cannot be written as .%v; use one of .%s", ErrFormat, kinds[k].name, f, strings.Join(suitable, ", ."))
}

// Options says how a result is written. The zero value gives CSV, with points named 1 to n.
type Options struct {
	Format Format
	// Names has a name for each point, or is nil for 1 to n.
	Names []string
	// RowNames names the rows of a matrix given to [Cohesion] that holds the rows of only some points.
	RowNames []string
	// Single writes numbers as float32, which is shorter, and loses nothing of a result computed in
	// single precision. A matrix with a method Single() bool can ask for that itself.
	Single bool
	// KeepFormulas leaves names as they are in CSV and TSV. Otherwise one that a spreadsheet would
	// run as a formula gets a leading apostrophe.
	KeepFormulas bool
	// Clusters, if not nil, has a label from 0 for each point, which GraphML gives its node beside the community.
	Clusters []int
	// Threads is the most goroutines that turn a long list of ties or points into text. 0 is as many as there are cores.
	Threads int
	// Approximation, from the [pald.Report] of an estimate, marks the result as one. JSON then has its array of records under
	// "data", beside "approximation", GraphML has it as attributes of the graph, and Parquet in its metadata.
	// CSV, TSV and matrices have no place for it.
	Approximation *pald.Approximation
}

// check holds the options against a result of n points.
func (o Options) check(k Kind, n int) error {
	if o.Names != nil && len(o.Names) != n {
		return badArgument("%d names for %d points; pass one for each, or none", len(o.Names), n)
	}
	return o.Format.Check(k)
}

func badArgument(format string, args ...any) error {
	return fmt.Errorf("output: %w: %s", ErrArgument, fmt.Sprintf(format, args...))
}
