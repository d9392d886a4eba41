// Package readtest makes the inputs of the readers' tests from strings, and checks their errors.
package readtest

import (
	"bufio"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/internal/read/text"
)

// Lines opens a file with the given content.
func Lines(tb testing.TB, content string) *text.Lines {
	tb.Helper()
	lines, err := text.Open(tb.Context(), bufio.NewReader(strings.NewReader(content)), "", new(fault.Notes))
	require.NoError(tb, err)
	return lines
}

// Table opens a table, and detects its layout.
func Table(tb testing.TB, content string) *table.Table {
	tb.Helper()
	t, err := table.Peek(Lines(tb, content), table.Hints{}, new(fault.Notes))
	require.NoError(tb, err)
	require.NoError(tb, t.Settle())
	return t
}

// Grid reads a whole table.
func Grid(tb testing.TB, content string) *table.Grid {
	tb.Helper()
	g, err := Table(tb, content).Load(-1)
	require.NoError(tb, err)
	return g
}

// Fault asserts that err has the given cause and points at the given line, which is 0 for none.
func Fault(tb testing.TB, err, cause error, line int) {
	tb.Helper()
	var located *fault.Error
	require.ErrorAs(tb, err, &located)
	assert.ErrorIs(tb, err, cause)
	assert.Equal(tb, line, located.Line, "the line of: %v", err)
}
