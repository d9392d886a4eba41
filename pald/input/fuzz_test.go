package input_test

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/pald/input"
)

var fuzzOptions = []input.Options{
	{}, {Kind: input.Matrix}, {Kind: input.Points}, {Kind: input.Graph}, {Kind: input.Pairs},
	{Similarity: true, MissingIsInf: true}, {Symmetrize: input.Min, Digits: 3}, {Header: input.WithHeader}, {Header: input.NoHeader},
	{DropMissing: true, Scale: true}, {Columns: []string{"2-3"}}, {NameColumn: "2"}, {NameColumn: input.NoNames},
	{WeightColumn: "3", LargestComponent: true}, {Only: abcd}, {Delimiter: ',', Decimal: ','},
	{Transpose: true}, {DiagonalIsZero: true, NegativeIsZero: true},
}

// readWithinCap reads under a budget, and fails if the heap grew past that.
func readWithinCap(t *testing.T, content string, o input.Options) (*input.Data, error) {
	const limit = 64 << 20
	ctx := within(t, limit/2)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	d, err := input.Read(ctx, strings.NewReader(content), "file", o)
	runtime.ReadMemStats(&after)
	require.LessOrEqual(t, after.HeapSys, before.HeapSys+limit, "the most that the heap has been")
	return d, err
}

// fuzz demands that any bytes give either an Error or a matrix that package pald would take.
func fuzz(f *testing.F, seeds ...string) {
	for i, seed := range seeds {
		f.Add(seed, uint8(0))
		f.Add(seed, uint8(i))
	}
	f.Fuzz(func(t *testing.T, content string, choice uint8) {
		o := fuzzOptions[int(choice)%len(fuzzOptions)]
		o.Memory = 1 << 20
		d, err := readWithinCap(t, content, o)
		if err == nil {
			_, err = d.Distances(t.Context())
		}
		if err != nil {
			require.IsType(t, &input.Error{}, err)
			require.NotEmpty(t, err.(*input.Error).Advice, err)
			return
		}
		require.GreaterOrEqual(t, d.Len(), 2)
		require.Contains(t, []int{0, d.Len()}, len(d.Names()))
		m := distances(t, d)
		require.Len(t, m, d.Len())
		for i, row := range m {
			for j, v := range row {
				if !(v >= 0) || v != m[j][i] || (i == j && v != 0) {
					t.Fatalf("[%d, %d] = %v, and its mirror is %v", i, j, v, m[j][i])
				}
			}
		}
	})
}

func FuzzTable(f *testing.F) {
	var seeds []string
	for _, spellings := range []map[string]string{namedMatrices, unnamedMatrices} {
		for _, content := range spellings {
			seeds = append(seeds, content)
		}
	}
	for _, c := range pointSpellings {
		seeds = append(seeds, c.content)
	}
	fuzz(f, seeds...)
}

func FuzzLinks(f *testing.F) {
	seeds := []string{fourPairs, pairSpellings["melted"]}
	for _, c := range graphSpellings {
		seeds = append(seeds, c.content)
	}
	fuzz(f, seeds...)
}

func FuzzPhylip(f *testing.F) {
	fuzz(f, namedMatrices["PHYLIP wrapped"], namedMatrices["PHYLIP lower"], namedMatrices["PHYLIP upper"], "2\nabcdefghij0 1\nSeq 1     1 0\n")
}

func FuzzVectors(f *testing.F) {
	fuzz(f, pointSpellings["word2vec"].content, "a"+strings.Repeat(" 0.5", 8)+"\n,"+strings.Repeat(" -1", 8)+"\n")
}

func FuzzMarket(f *testing.F) {
	fuzz(f, unnamedMatrices["Matrix Market"], graphSpellings["Matrix Market"].content)
}

func FuzzArray(f *testing.F) {
	fuzz(f, npyFile(f, "<f4", "2, 2", []float32{0, 1, 1, 0}), npyFile(f, ">i2", "3,", []int16{1, 2, 3}),
		fortran(npyFile(f, "<f2", "3, 2", []uint16{1, 2, 3, 4, 5, 6})), npyFile(f, "|u1", "3, 3", []uint8{0, 1, 2, 1, 0, 3, 2, 3, 0}))
}

// FuzzSideFile gives the same list as the names, the labels and the choice of four points.
func FuzzSideFile(f *testing.F) {
	for _, seed := range []string{"a\nb\nc\nd\n", "id\n1,a\n2,b\n3,c\n4,d\n", "a,b,c,d", "a\tx\nb\tx\nc\ty\n#d\n"} {
		f.Add(seed)
	}
	path := filepath.Join(f.TempDir(), "list.txt")
	f.Fuzz(func(t *testing.T, list string) {
		require.NoError(t, os.WriteFile(path, []byte(list), 0o600))
		for _, o := range []input.Options{{NamesFile: path}, {GroupsFile: path}, {OnlyFile: path}} {
			d, err := readWithinCap(t, fourCSV, o)
			if err != nil {
				require.IsType(t, &input.Error{}, err)
				continue
			}
			require.Len(t, d.Names(), d.Len())
			require.Contains(t, []int{0, d.Len()}, len(d.Groups()))
		}
	})
}

func FuzzArchive(f *testing.F) {
	fuzz(f, gzipped(f, fourCSV), zipped(f, "d.csv", fourCSV), workbook(f, fourCells, nil))
}
