//go:build unix

package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestArchivesHoldTheCommandAndTheNotices(t *testing.T) {
	t.Chdir("../..")
	documents, err := readDocuments()
	require.NoError(t, err)
	program := []byte("#!/bin/sh\necho ran\n")

	name, data, err := archive("release", "linux", program, documents)
	require.NoError(t, err)
	assert.Equal(t, "release.tar.gz", name)
	unpack := exec.Command("tar", "-xzf", "-")
	unpack.Dir, unpack.Stdin = t.TempDir(), bytes.NewReader(data)
	require.NoError(t, unpack.Run())
	printed, err := exec.Command(filepath.Join(unpack.Dir, "release", "pald")).Output()
	require.NoError(t, err)
	assert.Equal(t, "ran\n", string(printed))

	name, data, err = archive("release", "windows", program, documents)
	require.NoError(t, err)
	assert.Equal(t, "release.zip", name)
	files, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	assert.Equal(t, "release/pald.exe", files.File[0].Name)
	notices, err := fs.ReadFile(files, "release/NOTICES.txt")
	require.NoError(t, err)
	// Ours, Go's, two fonts', D3's, a module's that only Windows links, and one that asks for credit.
	for _, want := range []string{"The fastpald authors", "The Go Authors", "SIL OPEN FONT LICENSE", "Bigelow & Holmes", "Mike Bostock", "mousetrap", "FreeType Team"} {
		assert.True(t, bytes.Contains(notices, []byte(want)), want)
	}
}
