package memory

import (
	"runtime"
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/read/fault"
)

func budgetOf(t *testing.T, bytes int64) *Budget {
	debug.FreeOSMemory()
	return Of(Within(t.Context(), Limit{Bytes: bytes, Explain: func() (string, string) { return "less is allowed", "allow more" }}))
}

func TestWhatIsHeldCountsAndGarbageDoesNot(t *testing.T) {
	b := budgetOf(t, 64*mib)
	first, err := Make[byte](b, 40*mib)
	require.NoError(t, err)
	err = b.Take(40 * mib)
	require.ErrorIs(t, err, fault.ErrTooLarge)
	assert.Regexp(t, `needs at least 8\d MiB of memory, and less is allowed; allow more`, err)
	runtime.KeepAlive(first)
	require.NoError(t, b.Take(40*mib))
	require.NoError(t, Of(t.Context()).Take(1<<50), "without a budget")
}

func TestTheFirstRowsTellTheNeedOfAll(t *testing.T) {
	// rowsRead charges a file with rows of 1 MiB, and returns how many were allowed.
	rowsRead := func(tally func(*Budget) Tally, rows int) (read int) {
		b := budgetOf(t, 1000*mib)
		b.Follow(func() float64 { return float64(read+1) / float64(rows) })
		for sum := tally(b); read < rows && sum.Add(0, mib) == nil; {
			read++
		}
		return read
	}
	assert.Equal(t, 900, rowsRead((*Budget).Tally, 900))
	assert.Less(t, rowsRead((*Budget).Tally, 1200), 100)
	assert.Greater(t, rowsRead((*Budget).Ebbing, 1200), 900)
}
