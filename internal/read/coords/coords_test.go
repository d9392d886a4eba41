package coords

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/readtest"
)

func fromText(t *testing.T, content string, columns ...string) (*Set, error) {
	t.Helper()
	return FromGrid(readtest.Grid(t, content), Choice{Columns: columns, NameColumn: -1}, new(fault.Notes))
}

func TestColumnsAreSortedIntoNamesCoordinatesAndTheRest(t *testing.T) {
	const content = "id,x,class,y,town\n1,0.5,u,2,a\n2,1.5,u,4,b\n3,2.5,v,8,c\n"
	s, err := fromText(t, content)
	require.NoError(t, err)
	assert.Equal(t, []float64{0.5, 2, 1.5, 4, 2.5, 8}, flatten(t, s))
	assert.Equal(t, []string{"a", "b", "c"}, s.Names)
	assert.Equal(t, "town", s.NamesFrom)
	assert.Equal(t, []string{"id", "class"}, s.Ignored)

	s, err = fromText(t, content, "y", "id")
	require.NoError(t, err)
	assert.Equal(t, []float64{2, 1, 4, 2, 8, 3}, flatten(t, s))
}

func TestBadRowsAreLocated(t *testing.T) {
	_, err := fromText(t, "x,y\n0.5,1\n1.5,oops\n2.5,3\n3.5,4\n")
	readtest.Fault(t, err, fault.ErrFormat, 3)
	_, err = fromText(t, "x,y\n0.5,1\n1.5,2\n2.5\n")
	readtest.Fault(t, err, fault.ErrTruncated, 4)
}

func TestIncompleteRowsAreRefusedOrDropped(t *testing.T) {
	for cell, cause := range map[string]error{"NA": fault.ErrMissing, "Inf": errs.ErrInfinite} {
		s, err := fromText(t, "x,y\n0.5,1\n1.5,"+cell+"\n2.5,3\n")
		require.NoError(t, err)
		var notes fault.Notes
		readtest.Fault(t, s.Complete(false, &notes), cause, 3)
		require.NoError(t, s.Complete(true, &notes))
		assert.Equal(t, []float64{0.5, 1, 2.5, 3}, flatten(t, s))
		assert.Equal(t, []string{"1", "3"}, s.Names)
		assert.Equal(t, []int{2, 4}, s.Lines)
		assert.Len(t, notes, 1)
	}
}

func TestSelectKeepsAColumn(t *testing.T) {
	s := &Set{Rows: [][]float64{{1, 2, 3}}, Columns: All(3)}
	require.NoError(t, s.Select([]string{"-2"}))
	assert.Equal(t, []float64{1, 3}, flatten(t, s))
	assert.ErrorIs(t, (&Set{Columns: All(2)}).Select([]string{"-1-2"}), errs.ErrOption)
}

func flatten(t *testing.T, s *Set) []float64 {
	flat, err := s.Flatten(nil)
	require.NoError(t, err)
	return flat
}
