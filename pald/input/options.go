package input

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/square"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/internal/read/text"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
)

// Kind is what the numbers in a file mean.
type Kind string

// The kinds.
const (
	Matrix Kind = "matrix" // the distances between all points, or a triangle of them
	Points Kind = "points" // a row of coordinates for each point
	Graph  Kind = "graph"  // edges; the distances are shortest paths
	Pairs  Kind = "pairs"  // rows of two names and their distance
)

// Header says whether the first row of a table names its columns.
type Header string

// The answers.
const (
	WithHeader Header = "yes"
	NoHeader   Header = "no"
)

// Symmetrize is how the two distances of a pair become one.
type Symmetrize string

// The ways.
const (
	Mean Symmetrize = "mean"
	Min  Symmetrize = "min"
	Max  Symmetrize = "max"
)

// NoNames, as [Options.NameColumn], numbers the points whatever names the file has.
const NoNames = "none"

// Options says how to read a file. The zero value detects all that the file makes plain.
// A column is given by its number, from 1, or by its name.
//
// Each field is the pald command's flag of the same name, unless another is given; errors
// speak of those flags. An option that does not apply to the file's kind is an error.
type Options struct {
	Kind Kind

	Header    Header
	Delimiter byte   // ' ' is any run of spaces and tabs
	Decimal   byte   // '.' or ','; the other may then separate thousands
	Encoding  string // such as "windows-1250"; a byte-order mark overrides it
	Sheet     string // of a workbook, or a member of a ZIP archive: a name, or a number from 1

	// NamesFile (--names) has a name a line, for the points in the order of the file.
	NamesFile string
	// NameColumn is the column of names, or [NoNames].
	NameColumn string
	// GroupColumn (--color-column) is a column of the user's own labels in a table of points. It is no coordinate.
	GroupColumn string
	// GroupFlag, if set, is what errors call both GroupColumn and GroupsFile, for a command that has one flag for them.
	GroupFlag string
	// GroupsFile (--color-file) has such labels: one a line for the rows of the file, or each after its point's name.
	GroupsFile string
	// OnlyFile (--only) is a list or a text. Only the points that it names, and those in Only, are kept.
	OnlyFile string
	Only     []string

	// Columns are the coordinates of points: columns, ranges such as "2-5", or either after
	// a "-" to leave it out. For pairs and graphs they are the two of names, then that of the distance.
	Columns     []string
	Scale       bool // each coordinate to mean 0 and standard deviation 1
	DropMissing bool // the points that lack a coordinate
	Transpose   bool // the points are the columns; Columns and GroupColumn then speak of the rows
	// PCA, unless it is 0, replaces the points by their scores on so many principal components, after any scaling
	// and before the Metric. That is done when the distances or coordinates are first asked for, and adds a note.
	PCA    int
	Metric distance.Metric
	// Digits (--round) is how many significant digits distances keep, or [distance.NoRounding].
	// Zero means 12 for computed distances, and leaves given ones as they are.
	Digits int

	WeightColumn     string // the lengths of edges; without it, hops are counted
	LargestComponent bool

	MissingIsInf   bool // --missing inf: a pair with no distance is +Inf apart
	Asymmetric     bool // accept asymmetric distances as they are
	Symmetrize     Symmetrize
	DiagonalIsZero bool // --diagonal zero: whatever the file has there
	NegativeIsZero bool // --negative zero: a value below 0 becomes 0
	Similarity     bool // larger values mean closer; turn them into distances

	// Threads limits the goroutines of [Data.Distances]; 0 means GOMAXPROCS.
	Threads int
	// ISA forces the instruction set on which distances between points are computed.
	ISA pald.ISA
	// Memory is the most bytes that distances may take when they are made from points, a graph,
	// pairs or a mapped file; 0 sets no limit. Points that need more are computed on demand,
	// and the others are refused, as is a sparse table that takes more to read.
	Memory int64
	// DeferCheck skips reading a large mapped matrix to check it. The caller must then heed [Data.Unchecked].
	DeferCheck bool
}

// Validate reports a value out of range, or options that conflict. [Open] and [Read] call it.
func (o Options) Validate() error {
	bad := func(format string, args ...any) error { return publish("", fault.New(pald.ErrOption, format, args...)) }
	switch {
	case !slices.Contains([]Kind{"", Matrix, Points, Graph, Pairs}, o.Kind):
		return bad("--kind must be matrix, points, graph or pairs, not %q", o.Kind)
	case !slices.Contains([]Header{"", WithHeader, NoHeader}, o.Header):
		return bad("--header must be yes or no, not %q", o.Header)
	case !slices.Contains([]Symmetrize{"", Mean, Min, Max}, o.Symmetrize):
		return bad("--symmetrize must be mean, min or max, not %q", o.Symmetrize)
	case o.Decimal != 0 && o.Decimal != '.' && o.Decimal != ',':
		return bad("--decimal must be point or comma, not %q", o.Decimal)
	case o.Delimiter > '~' || strings.ContainsRune("0123456789.+-eE\"\r\n", rune(o.Delimiter)):
		return bad("--delimiter cannot be %q", o.Delimiter)
	case o.Digits != distance.NoRounding && (o.Digits < 0 || o.Digits > 15):
		return bad("--round must be from 1 to 15 digits, or none, not %d", o.Digits)
	case o.PCA < 0:
		return bad("--pca must be a number of components from 1, not %d", o.PCA)
	case o.PCA > 0 && slices.Contains([]distance.Metric{distance.Hamming, distance.Jaccard, distance.BrayCurtis}, o.Metric):
		return bad("--pca gives scores of either sign, and the %v distance is for counts or categories; drop --pca, or choose another --metric", o.Metric)
	case o.Asymmetric && o.Symmetrize != "":
		return bad("--asymmetric and --symmetrize exclude each other")
	case o.Metric == distance.Haversine && (o.Scale || o.PCA > 0):
		return bad("--metric haversine needs degrees, which --scale and --pca do not leave; drop those")
	case o.DiagonalIsZero && o.Similarity:
		return bad("--similarity sets the diagonal to 0 itself; drop --diagonal zero")
	case o.GroupColumn != "" && o.GroupsFile != "":
		return bad("--color-column and --color-file exclude each other")
	case o.Threads < 0 || o.Memory < 0:
		return bad("threads and memory cannot be negative")
	}
	if _, err := text.Encoding(o.Encoding); err != nil {
		return publish("", err)
	}
	if o.Kind == "" {
		return nil
	}
	return publish("", o.checkFor(o.Kind))
}

// restriction is an option in use, with the kinds that it applies to.
type restriction struct {
	flag  string
	set   bool
	kinds []Kind
}

func (o Options) restrictions() []restriction {
	points, given := []Kind{Points}, []Kind{Matrix, Pairs}
	return slices.DeleteFunc([]restriction{
		{"--scale", o.Scale, points},
		{"--pca", o.PCA != 0, points},
		{"--transpose", o.Transpose, points},
		{"--color-column", o.GroupColumn != "" && o.GroupFlag == "", points},
		{o.GroupFlag + " with a column, rather than a file,", o.GroupColumn != "" && o.GroupFlag != "", points},
		{"--drop-missing", o.DropMissing, points},
		{"--metric", o.Metric != distance.Euclidean, points},
		{"--largest-component", o.LargestComponent, []Kind{Graph}},
		{"--weight-column", o.WeightColumn != "", []Kind{Graph, Pairs}},
		{"--missing", o.MissingIsInf, given},
		{"--asymmetric", o.Asymmetric, given},
		{"--symmetrize", o.Symmetrize != "", given},
		{"--diagonal", o.DiagonalIsZero, given},
		{"--negative", o.NegativeIsZero, given},
		{"--similarity", o.Similarity, given},
		{"--columns", len(o.Columns) > 0, []Kind{Points, Graph, Pairs}},
		{"--name-column", o.NameColumn != "" && o.NameColumn != NoNames, []Kind{Points, Matrix}},
		{"--only", o.OnlyFile != "" || len(o.Only) > 0, []Kind{Points, Matrix, Pairs}},
	}, func(r restriction) bool { return !r.set })
}

func (o Options) checkFor(kind Kind) error {
	for _, r := range o.restrictions() {
		if !slices.Contains(r.kinds, kind) {
			as := map[Kind]string{Matrix: "a matrix", Points: "points", Graph: "a graph", Pairs: "pairs"}[kind]
			return fault.New(pald.ErrOption, "%s does not apply to a file read as %s", r.flag, as).Try("drop it, or pass --kind %s", r.kinds[0])
		}
	}
	return nil
}

// prefer returns the one candidate that the options leave, or "".
func (o Options) prefer(candidates ...Kind) Kind {
	for _, r := range o.restrictions() {
		candidates = slices.DeleteFunc(candidates, func(k Kind) bool { return !slices.Contains(r.kinds, k) })
	}
	if len(candidates) != 1 {
		return ""
	}
	return candidates[0]
}

func (o Options) groupFlag() string { return cmp.Or(o.GroupFlag, "--color-column") }

// choosesColumns reports whether Columns names some to take, and not only some to leave out.
func (o Options) choosesColumns() bool {
	return slices.ContainsFunc(o.Columns, func(item string) bool { return !strings.HasPrefix(item, "-") })
}

func (o Options) measuring() distance.Options {
	return distance.Options{Metric: o.Metric, Digits: o.Digits, Threads: o.Threads, ISA: o.ISA}
}

func (o Options) hints() table.Hints {
	header := map[Header]table.Answer{WithHeader: table.Yes, NoHeader: table.No}[o.Header]
	return table.Hints{Delimiter: o.Delimiter, Decimal: o.Decimal, Header: header}
}

func (o Options) rules() square.Rules {
	r := square.Rules{Asymmetric: o.Asymmetric, Similarity: o.Similarity, MissingIsInf: o.MissingIsInf, ZeroDiagonal: o.DiagonalIsZero, ZeroNegative: o.NegativeIsZero}
	r.Combine = map[Symmetrize]func(a, b float64) float64{Mean: square.Mean, Min: math.Min, Max: math.Max}[o.Symmetrize]
	if o.Digits > 0 {
		r.Round = func(v float64) float64 { return distance.Round(v, o.Digits) }
	}
	return r
}
