package pald_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// TestRecord saves each call's steps in a folder of its own. record.sh runs it in the release's tree.
func TestRecord(t *testing.T) {
	into, inputs := os.Getenv("RECORD_INTO"), releasedInputs(t)
	require.NotEmpty(t, into)
	for _, c := range releasedCalls {
		c.run(t, inputs[c.input].View, filepath.Join(into, c.String()))
	}
}
