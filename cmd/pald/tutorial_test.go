package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	shellWord    = regexp.MustCompile(`"[^"]*"|\S+`)
	longDecimal  = regexp.MustCompile(`\d+\.\d{5,}`)
)

// coarse drops the digits in which instruction sets may differ.
func coarse(text string) string {
	return longDecimal.ReplaceAllStringFunc(text, func(number string) string {
		v, _ := strconv.ParseFloat(number, 64) // the pattern is a number
		return strconv.FormatFloat(v, 'g', 3, 64)
	})
}

func TestTheTutorialPrintsWhatItShows(t *testing.T) {
	page, err := os.ReadFile("../../docs/tutorial.md")
	require.NoError(t, err)
	t.Chdir("../..")
	folder, ran := t.TempDir(), 0
	for _, block := range consoleBlock.FindAllStringSubmatch(strings.ReplaceAll(string(page), "\r", ""), -1) {
		for _, step := range strings.Split(block[1], "$ pald ")[1:] {
			command, shown, _ := strings.Cut(step, "\n")
			args := shellWord.FindAllString(command, -1)
			for i := range args {
				args[i] = strings.Trim(args[i], `"`)
			}
			file := slices.Index(args, "-o") + 1
			if file > 0 {
				args[file] = filepath.Join(folder, args[file])
			}
			o := succeed(t, args...)
			pattern := strings.ReplaceAll(regexp.QuoteMeta(coarse(shown)), "\\.\\.\\.\n", `(.*\n)+`)
			assert.Regexp(t, "^"+pattern+"$", coarse(o.stderr+o.stdout), command)
			if file > 0 {
				assert.FileExists(t, args[file])
			}
			ran++
		}
	}
	assert.Equal(t, strings.Count(string(page), "\n$ "), ran)
}
