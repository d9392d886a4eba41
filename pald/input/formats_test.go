package input_test

import (
	"archive/tar"
	"bytes"
	"encoding/binary"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/input"
)

// fourPoints are in the files testdata/points.*, which pyarrow wrote.
var fourPoints = []float64{1.5, 2, -3, 0.25, 4, 1, 8, -1, 2.5, 3, 3, 0.5}

func fixture(t testing.TB, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join("testdata", name))
	require.NoError(t, err)
	return string(content)
}

func fixtures(t testing.TB, pattern string) (names []string) {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join("testdata", pattern))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		names = append(names, filepath.Base(path))
	}
	return names
}

func TestColumnsOfPoints(t *testing.T) {
	for _, name := range fixtures(t, "points.*") {
		for _, d := range []*input.Data{mustOpen(t, "testdata/"+name, input.Options{}), mustRead(t, gzipped(t, fixture(t, name)), input.Options{})} {
			assert.Equal(t, abcd, d.Names(), name)
			assert.Equal(t, fourPoints, coordinates(d), name)
			assert.Empty(t, d.Notes(), name)
		}
	}
}

func TestColumnsOfDistances(t *testing.T) {
	for _, name := range slices.Concat(fixtures(t, "matrix.*"), fixtures(t, "pairs.*")) {
		d := mustOpen(t, "testdata/"+name, input.Options{})
		assert.Equal(t, abcd, d.Names(), name)
		assert.Equal(t, four, distances(t, d), name)
	}
	assert.EqualValues(t, 4*4*4, mustOpen(t, "testdata/matrix.parquet", input.Options{}).Bytes(), "float32 stays that")
	assert.Equal(t, input.Graph, mustOpen(t, "testdata/pairs.feather", input.Options{Kind: input.Graph}).Kind())
}

func TestColumnsFollowTheOptions(t *testing.T) {
	const path = "testdata/points.embedding.parquet"
	assert.Contains(t, mustOpen(t, path, input.Options{}).Summary(), "vectors from e, 3 columns, names from id, ignored: tokens, input_ids")
	assert.Equal(t, []float64{7, 9, 8, 30}, coordinates(mustOpen(t, path, input.Options{Columns: []string{"tokens"}})))
	assert.Equal(t, []float64{7, 1.5, 2, -3}, coordinates(mustOpen(t, path, input.Options{Columns: []string{"tokens", "e"}}))[:4])
	assert.Equal(t, []string{"7", "9", "8", "30"}, mustOpen(t, path, input.Options{GroupColumn: "tokens"}).Groups())
	assert.Equal(t, []string{"x", "y", "z"}, mustOpen(t, "testdata/points.index.feather", input.Options{Transpose: true}).Names())

	for _, name := range fixtures(t, "gaps.*") {
		_, err := read(t, fixture(t, name), input.Options{})
		_ = refused(t, err, input.ErrMissing, "2 rows", "e[1]")
		d := mustRead(t, fixture(t, name), input.Options{DropMissing: true})
		assert.Equal(t, []string{"9223372036854775808", "9223372036854775811"}, d.Names())
		assert.Equal(t, []float64{1.5, 2, 3, 4}, coordinates(d))
	}
}

func TestColumnsThatDoNotFitAreRefusedFromTheirMetadata(t *testing.T) {
	for _, name := range fixtures(t, "zeros.*") {
		_, err := read(t, fixture(t, name), input.Options{Memory: 8 << 20})
		_ = refused(t, err, input.ErrTooLarge, "MiB", "raise --memory")
		assert.Equal(t, 1<<10, mustRead(t, fixture(t, name), input.Options{Kind: input.Points, Memory: 32 << 20}).Len())
	}
}

// Each byte in turn is damaged. That may go unseen in a value, but is never more than an Error.
func TestDamagedColumns(t *testing.T) {
	for _, name := range []string{"points.delta.parquet", "points.lz4.parquet", "gaps.parquet", "gaps.feather", "points.embedding.arrow"} {
		whole, failures := fixture(t, name), 0
		for at := range len(whole) {
			damaged := []byte(whole)
			damaged[at] ^= 0xf7
			if _, err := read(t, string(damaged), input.Options{Memory: 1 << 22, DropMissing: true}); err != nil {
				require.IsType(t, &input.Error{}, err)
				failures++
			}
		}
		assert.Greater(t, failures, len(whole)/8, name)
		_, err := read(t, whole[:len(whole)-20], input.Options{})
		_ = refused(t, err, input.ErrTruncated, "cut short")
	}
}

func TestTightCompressions(t *testing.T) {
	for _, name := range []string{"matrix.xz", "matrix.zst"} {
		whole := fixture(t, name)
		_, err := read(t, whole, input.Options{Memory: 32 << 20})
		_ = refused(t, err, input.ErrTooLarge, "window", "16 MiB", "raise --memory")
		_, err = read(t, whole[:len(whole)-5], input.Options{})
		_ = refused(t, err, input.ErrTruncated)
	}
	encoder, err := zstd.NewWriter(nil)
	require.NoError(t, err)
	_, err = read(t, string(encoder.EncodeAll(bytes.Repeat([]byte("1,"), 8<<20), nil)), input.Options{})
	_ = refused(t, err, input.ErrTooLarge, "1000 times")
}

func tarred(t testing.TB, namesAndContents ...string) string {
	t.Helper()
	var packed strings.Builder
	w := tar.NewWriter(&packed)
	for member := range slices.Chunk(namesAndContents, 2) {
		require.NoError(t, w.WriteHeader(&tar.Header{Name: member[0], Size: int64(len(member[1]))}))
		_, err := io.WriteString(w, member[1])
		require.NoError(t, err)
	}
	require.NoError(t, w.Close())
	return packed.String()
}

func TestTar(t *testing.T) {
	assert.Equal(t, four, distances(t, mustRead(t, gzipped(t, tarred(t, "._d.csv", "\x00\x05", "d.csv", fourCSV)), input.Options{})))
	two := tarred(t, "README", "words", "./data/d.csv", fourCSV)
	_, err := read(t, two, input.Options{})
	_ = refused(t, err, input.ErrAmbiguous, `"README", "data/d.csv"`, "--sheet")
	assert.Equal(t, four, distances(t, mustRead(t, two, input.Options{Sheet: "data/d.csv"})))
	_, err = read(t, two, input.Options{Sheet: "other"})
	_ = refused(t, err, pald.ErrOption, "README")
}

func TestQIIME(t *testing.T) {
	artifact := func(semantic string) string {
		return zipped(t, "u/VERSION", "QIIME 2\narchive: 5\n", "u/metadata.yaml", "uuid: u\ntype: "+semantic+"\n", "u/data/distance-matrix.tsv", strings.ReplaceAll(fourCSV, ",", "\t"))
	}
	assert.Equal(t, four, distances(t, mustRead(t, artifact("DistanceMatrix % Properties('phylogenetic')"), input.Options{})))
	_, err := read(t, artifact("FeatureTable[Frequency]"), input.Options{})
	_ = refused(t, err, input.ErrFormat, "FeatureTable[Frequency]", "qiime diversity beta")
}

func binaryVectors(t testing.TB, after string) string {
	t.Helper()
	content := []byte("4 3\n")
	for i, word := range abcd {
		var err error
		content, err = binary.Append(append(content, word+" "...), binary.LittleEndian, []float32{float32(fourPoints[3*i]), float32(fourPoints[3*i+1]), float32(fourPoints[3*i+2])})
		require.NoError(t, err)
		content = append(content, after...)
	}
	return string(content)
}

func TestBinaryWordVectors(t *testing.T) {
	for _, after := range []string{"", "\n"} { // gensim's, and the original's
		whole := binaryVectors(t, after)
		d := mustRead(t, whole, input.Options{})
		assert.Equal(t, abcd, d.Names())
		assert.Equal(t, fourPoints, coordinates(d))
		assert.Equal(t, fourPoints[6:], coordinates(mustRead(t, whole, input.Options{Only: []string{"c", "d"}})))
		_, err := read(t, whole[:len(whole)-3], input.Options{})
		_ = refused(t, err, input.ErrTruncated, "claims 4 words", "holds 3")
		_, err = read(t, "3"+whole[1:], input.Options{})
		_ = refused(t, err, input.ErrFormat, "more follows")
		_, err = read(t, "900000"+whole, input.Options{Memory: 1 << 20})
		_ = refused(t, err, input.ErrTooLarge, "--only")
	}
}

const fourARFF = `% a comment
@RELATION r
@attribute 'the name' string
@attribute x real
@attribute y real
@attribute z real
@attribute class {u,'v, w'}
@data
'a',1.5,2,-3,u
b, 0.25, 4, 1, 'v, w'
% another
"c",8,-1,2.5,?
d 3 3 0.5 u
`

func TestARFF(t *testing.T) {
	d := mustRead(t, fourARFF, input.Options{})
	assert.Equal(t, abcd, d.Names())
	assert.Equal(t, fourPoints, coordinates(d))
	_, err := read(t, fourARFF+"e,1,?,3,u\n", input.Options{})
	assert.Equal(t, 14, refused(t, err, input.ErrMissing, "y").Line)
	_, err = read(t, fourARFF+"{1 2}\n", input.Options{})
	_ = refused(t, err, input.ErrFormat, "sparse")
}

func TestFormatsThatAreOnlyKnown(t *testing.T) {
	for content, name := range map[string]string{
		"\x89HDF\r\n\x1a\n\x00":                     "HDF5",
		"\x89HDF\r\n\x1a\n\x00anndata":              "AnnData",
		gzipped(t, "X\n\x00\x00\x00\x03"):           "R object",
		gzipped(t, "RDX3\nX\n\x00"):                 "R objects",
		"MATLAB 5.0 MAT-file":                       "MATLAB",
		"\x80\x04\x95":                              "pickle",
		"SQLite format 3\x00":                       "SQLite",
		"\xd0\xcf\x11\xe0":                          ".xls",
		"PARE\x15\x00":                              "encrypted",
		`{"format": "Biological Observation Matrix`: "BIOM",
		`{"type": "FeatureCollection"}`:             "GeoJSON",
		"\n<html>":                                  "web page",
		"\xef\xbb\xbf#MEGA\r\n!Title: t;":           "MEGA",
		"#NEXUS\nbegin taxa;":                       "NEXUS",
		"DIMENSION : 2\nNODE_COORD_SECTION\n1 2 3":  "TSPLIB",
		"Creator \"x\"\ngraph\n[\n node [ id 1 ]":   "GML",
		"% c\n*Vertices 3\n":                        "Pajek",
		"digraph { a -> b }":                        "DOT",
		"a pp b c\nb pd d\n":                        "SIF",
		"+1 2:0.5 10:1\n-1 qid:3 1:2 # c\n":         "LIBSVM",
		">a\nACGT-\n>b\nACGTT\n":                    "FASTA",
		"((a:1,b:2):1,\nc:3);\n":                    "Newick",
	} {
		_, err := read(t, content, input.Options{})
		_ = refused(t, err, input.ErrFormat, name, "which is not read; ")
	}
}

func TestTablesThatStartLikeOtherFormats(t *testing.T) {
	for _, first := range []string{"PAR1", "PARENT", "ORCID", "ARROW1", "graph", "(mm)", ">50K", "[id]", "#megafauna", "dimension"} {
		for _, delimiter := range []string{",", ";", "\t"} {
			assert.Equal(t, four, distances(t, mustRead(t, first+strings.ReplaceAll(fourCSV, ",", delimiter), input.Options{})), first)
		}
	}
	assert.Equal(t, 3, mustRead(t, "a pp b\nb pp c\n", input.Options{Kind: input.Graph, Columns: []string{"1", "3"}}).Len())
}

func FuzzParquet(f *testing.F) { fuzzFiles(f, "*.parquet") }
func FuzzArrow(f *testing.F)   { fuzzFiles(f, "*.feather", "*.arrow") }
func FuzzPacked(f *testing.F)  { fuzzFiles(f, "*.xz", "*.zst") }

func fuzzFiles(f *testing.F, patterns ...string) {
	var seeds []string
	for _, pattern := range patterns {
		for _, name := range fixtures(f, pattern) {
			seeds = append(seeds, fixture(f, name))
		}
	}
	fuzz(f, seeds...)
}

func FuzzOtherFormats(f *testing.F) {
	fuzz(f, binaryVectors(f, ""), binaryVectors(f, "\n"), fourARFF, tarred(f, "d.csv", fourCSV), "1 1:2 3:4\n", "((a,b),c);")
}
