package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestReportPage(t *testing.T) {
	path := filepath.Join(t.TempDir(), "report.html")
	assert.Contains(t, succeed(t, "report", cities, "-o", path).stderr, "26 strong ties")
	page := contents(t, path)
	for _, want := range []string{`"title":"eurodist.csv"`, `"Hook of Holland"`, `"tieCount":26`, `"version":"pald `} {
		assert.True(t, strings.Contains(page, want), want)
	}
}

func TestCommandLineQuotes(t *testing.T) {
	assert.Equal(t, `pald report 'my data.csv' --title 'Ann'\''s' '' -o a/b.html`,
		commandLine([]string{"report", "my data.csv", "--title", "Ann's", "", "-o", "a/b.html"}))
}
