package pald_test

import (
	"os"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/pald"
)

// These files are read by tools that cannot ask Go. Python takes its version from the header.
func TestEveryCopyOfTheVersionAgrees(t *testing.T) {
	for path, line := range map[string]string{
		"bindings/c/pald.h":      `#define PALD_VERSION "(.*)"`,
		"bindings/r/DESCRIPTION": `Version: (\S*)`,
		"CITATION.cff":           `version: (\S*)`,
	} {
		text, err := os.ReadFile("../" + path)
		require.NoError(t, err)
		found := regexp.MustCompile("(?m)^" + line).FindSubmatch(text)
		require.NotNil(t, found, path)
		assert.Equal(t, pald.Version, string(found[1]), path)
	}
}
