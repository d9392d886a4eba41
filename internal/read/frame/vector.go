package frame

import (
	"slices"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/table"
)

// Vector is a column of lists that are the coordinates. The zero value is none.
type Vector struct {
	Column, Dim int
}

// Vector finds that column, if there is one. columns is --columns, which may choose it, or others in its place.
func (f *Frame) Vector(columns []string) (Vector, error) {
	if !slices.ContainsFunc(f.Columns, func(c *Column) bool { return c.List }) {
		return Vector{}, nil
	}
	header := table.Header(f.Header())
	take, leave, err := header.Select(columns, len(f.Columns))
	if err != nil {
		return Vector{}, err
	}
	var found []int
	best := 1
	for j, c := range f.Columns {
		switch rank := c.rank(); {
		case !c.List || slices.Contains(leave, j):
		case len(take) > 0:
			if slices.Contains(take, j) {
				found = append(found, j)
			}
		case rank > best:
			found, best = []int{j}, rank
		case rank == best:
			found = append(found, j)
		}
	}
	switch {
	case len(found) == 0:
		return Vector{}, nil
	case len(found) > 1:
		return Vector{}, fault.New(fault.ErrAmbiguous, "several columns hold vectors: %s", fault.List(header.Labels(found), len(found))).Try("choose one with --columns")
	}
	return f.checkVector(found[0])
}

// rank says how much a column of lists looks like coordinates. Whole numbers are more often tokens or tags.
func (c *Column) rank() int {
	dim, odd := c.dimension()
	name := strings.ToLower(c.Name)
	switch {
	case dim == 0:
		return 0
	case strings.Contains(name, "embed"), strings.Contains(name, "vector"):
		return 3
	case c.Type != Integer:
		return 2
	case odd < 0 && dim > 1:
		return 1
	}
	return 0
}

// dimension returns the length of the first list that is not empty, and the first row of another length, or -1.
func (c *Column) dimension() (dim, odd int) {
	for i, length := range c.Lengths {
		if dim == 0 {
			dim = int(length)
		} else if length != 0 && int(length) != dim {
			return dim, i
		}
	}
	return dim, -1
}

func (f *Frame) checkVector(j int) (Vector, error) {
	c, label := f.Columns[j], table.Header(f.Header()).Label(j)
	stem, _ := strings.CutSuffix(c.Name, "values")
	isIndices := func(other *Column) bool { return other.Name == stem+"indices" && other.Len() > 0 }
	switch dim, odd := c.dimension(); {
	case slices.ContainsFunc(f.Columns, isIndices):
		return Vector{}, fault.New(fault.ErrFormat, "%s holds sparse vectors, as indices and values", label).
			Try("make them dense, in Spark with vector_to_array, or save them with scipy.sparse.save_npz")
	case dim == 0:
		return Vector{}, fault.New(fault.ErrMissing, "every vector in %s is empty", label).Try("choose other --columns")
	case odd >= 0:
		err := fault.New(fault.ErrFormat, "row %d has %s in %s, not %d", odd+1, fault.Count(int(c.Lengths[odd]), "number"), label, dim)
		if f.Lines != nil {
			err.Line = f.Lines[odd]
		}
		return Vector{}, err.Try("give all vectors one length, or choose other --columns")
	default:
		return Vector{j, dim}, nil
	}
}

// Places returns the columns of the vector's numbers in a grid of the whole frame. The first stays in
// its place and the others come last, so that the file's other columns keep their numbers.
func (f *Frame) Places(v Vector) []int {
	places := []int{v.Column}
	for k := range v.Dim - 1 {
		places = append(places, len(f.Columns)+k)
	}
	return places
}

// Bare returns the frame of only the vector, after the column names unless that is -1.
func (f *Frame) Bare(names int, v Vector) (*Frame, Vector) {
	bare := &Frame{Rows: f.Rows, Lines: f.Lines, Unheaded: true, Budget: f.Budget}
	if names >= 0 {
		named := *f.Columns[names]
		named.Index = true
		bare.Columns = append(bare.Columns, &named)
	}
	bare.Columns = append(bare.Columns, f.Columns[v.Column])
	return bare, Vector{len(bare.Columns) - 1, v.Dim}
}
