package input

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheManualHasEveryConversion(t *testing.T) {
	page, err := os.ReadFile("../../docs/formats.md")
	require.NoError(t, err)
	manual, count := strings.ReplaceAll(string(page), `\|`, "|"), 0
	for _, f := range formats() {
		if _, command, ok := strings.Cut(f.advice, with("")); ok {
			command, _, _ = strings.Cut(command, " (and pass")
			assert.True(t, strings.Contains(manual, "`"+command+"`"), "%s: %s", f.name, command)
			count++
		}
	}
	assert.NotZero(t, count)
}
