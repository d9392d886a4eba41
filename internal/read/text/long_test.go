package text

import (
	"bufio"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/read/fault"
)

func TestARowHasALimitOnColumns(t *testing.T) {
	open := func(content string) error {
		_, err := Open(t.Context(), bufio.NewReader(strings.NewReader(content)), "", new(fault.Notes))
		return err
	}
	for _, cell := range []string{"1,", "1 "} {
		require.ErrorContains(t, open("a\n"+strings.Repeat(cell, MaxColumns)+"1"), "line 2: the row has more than the limit of 10000000 columns")
	}
	require.NoError(t, open(strings.Repeat("1   ", MaxColumns/2)), "padding makes no columns")
}
