package input_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/pald/input"
)

func within(t *testing.T, bytes int64) context.Context {
	return memory.Within(t.Context(), memory.Limit{Bytes: bytes, Explain: func() (string, string) { return "the test allows less", "allow more" }})
}

func TestAMappedArrayOfEdgesIsNotProjectedFromItsHeader(t *testing.T) {
	ends := make([]int32, 2*700_000)
	for k := range ends {
		ends[k] = int32(k % 997)
	}
	d, err := input.Open(within(t, 1<<30), write(t, "e.npy", npyFile(t, "<i4", "700000, 2", ends)), input.Options{Kind: input.Graph})
	require.NoError(t, err)
	assert.Equal(t, 997, d.Len())
}
