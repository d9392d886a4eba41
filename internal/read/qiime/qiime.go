// Package qiime finds the distances in a QIIME 2 artifact, which is a ZIP archive of one folder.
package qiime

import (
	"archive/zip"
	"io"
	"io/fs"
	"path"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/text"
)

// Member returns the name of the member that holds the distances, or "" if the archive is no artifact.
func Member(r io.ReaderAt, size int64) (string, error) {
	z, err := zip.NewReader(r, size)
	if err != nil || len(z.File) == 0 {
		return "", nil //nolint:nilerr // then it is no artifact, and the reader of archives says why
	}
	root, _, _ := strings.Cut(z.File[0].Name, "/")
	if version, _ := start(z, path.Join(root, "VERSION")); !strings.HasPrefix(version, "QIIME 2") {
		return "", nil
	}
	metadata, err := start(z, path.Join(root, "metadata.yaml"))
	if err != nil {
		return "", text.Damaged(err)
	}
	_, semantic, _ := strings.Cut("\n"+metadata, "\ntype:")
	semantic, _, _ = strings.Cut(semantic, "\n")
	semantic = strings.Trim(semantic, " \r'\"")
	advice := "pass a DistanceMatrix, or take a table out with: qiime tools export --input-path FILE --output-path out"
	switch {
	case strings.HasPrefix(semantic, "DistanceMatrix"): // perhaps with properties, as in "% Properties('phylogenetic')"
		return path.Join(root, "data", "distance-matrix.tsv"), nil
	case strings.HasPrefix(semantic, "FeatureTable"):
		advice = "make one with: qiime diversity beta --i-table FILE --p-metric braycurtis --o-distance-matrix out.qza"
	case semantic == "PCoAResults", semantic == "Visualization":
		advice = "pass the DistanceMatrix that it was made from"
	}
	return "", fault.New(fault.ErrFormat, "this QIIME 2 artifact is of the type %s, not DistanceMatrix", fault.Quote(semantic)).Try("%s", advice)
}

func start(archive fs.FS, name string) (string, error) {
	f, err := archive.Open(name)
	if err != nil {
		return "", err
	}
	defer func() { _ = f.Close() }() // it was only read
	content, err := io.ReadAll(io.LimitReader(f, 4096))
	return string(content), err
}
