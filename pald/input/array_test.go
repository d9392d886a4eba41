package input_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/input"
)

// npyFile writes what numpy.save would. values is a slice of the type that descr names.
func npyFile(t testing.TB, descr, shape string, values any) string {
	t.Helper()
	dict := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }", descr, shape)
	var order binary.ByteOrder = binary.LittleEndian
	if descr[0] == '>' {
		order = binary.BigEndian
	}
	data, err := binary.Append(nil, order, values)
	require.NoError(t, err)
	return fmt.Sprintf("\x93NUMPY\x01\x00\x76\x00%-117s\n%s", dict, data)
}

func fortran(file string) string { return strings.Replace(file, "False", "True ", 1) }

var canMap = runtime.GOOS != "windows"

func TestArraySpellings(t *testing.T) {
	want := [][]float64{{0, 1, 255}, {1, 0, 3}, {255, 3, 0}}
	for name, c := range map[string]struct {
		file   string
		mapped bool
	}{
		"float32":    {npyFile(t, "<f4", "3, 3", []float32{0, 1, 255, 1, 0, 3, 255, 3, 0}), true},
		"float64":    {npyFile(t, "<f8", "3, 3", slices.Concat(want...)), true},
		"big-endian": {npyFile(t, ">f8", "3, 3", slices.Concat(want...)), false},
		"float16":    {npyFile(t, "<f2", "3,", []uint16{0x3c00, 0x5bf8, 0x4200}), false},
		"condensed":  {npyFile(t, "<f8", "3,", []float64{1, 255, 3}), true},
		"uint8":      {npyFile(t, "|u1", "3, 3", []uint8{0, 1, 255, 1, 0, 3, 255, 3, 0}), false},
		"int64":      {npyFile(t, ">i8", "3L, 3L", []int64{0, 1, 255, 1, 0, 3, 255, 3, 0}), false},
		"triangle":   {npyFile(t, "<f4", "3, 3", []float32{0, 1, 255, 0, 0, 3, 0, 0, 0}), false},
	} {
		t.Run(name, func(t *testing.T) {
			d := mustOpen(t, write(t, "d.npy", c.file), input.Options{})
			assert.Equal(t, c.mapped && canMap, d.Mapped())
			require.NoError(t, d.Evict())
			assert.Equal(t, want, distances(t, d))
			assert.Equal(t, want, distances(t, mustRead(t, gzipped(t, c.file), input.Options{})))
		})
	}
}

func TestFortranOrder(t *testing.T) {
	d := mustRead(t, fortran(npyFile(t, "<f8", "2, 2", []float64{0, 7, 2, 0})), input.Options{Asymmetric: true})
	assert.Equal(t, [][]float64{{0, 2}, {7, 0}}, distances(t, d))
	d = mustRead(t, fortran(npyFile(t, "<i2", "2, 3", []int16{-1, 4, 2, 5, 3, 6})), input.Options{})
	assert.Equal(t, []float64{-1, 2, 3, 4, 5, 6}, coordinates(d))
}

func TestArrayOfEdges(t *testing.T) {
	file := npyFile(t, "<i4", "4, 2", []int32{0, 1, 1, 2, 2, 3, 1, 0})
	_, err := read(t, file, input.Options{})
	assert.Contains(t, refused(t, err, input.ErrAmbiguous).Advice, "--kind graph")
	assert.Equal(t, []float64{0, 1, 2, 3}, distances(t, mustRead(t, file, input.Options{Kind: input.Graph}))[0])
}

func TestArrayFaults(t *testing.T) {
	three := []float64{1, 2, 3}
	for file, cause := range map[string]error{
		npyFile(t, "<f8", "1000000, 1000000", three):         input.ErrTruncated,
		npyFile(t, "<f8", "99999999999, 99999999999", three): input.ErrTruncated,
		npyFile(t, "<f8", "3,", three)[:50]:                  input.ErrTruncated,
		npyFile(t, "<f8", "1,", three):                       input.ErrFormat,
		npyFile(t, "<f8", "1, 1, 3", three):                  input.ErrFormat,
		npyFile(t, "|O", "3,", three):                        input.ErrFormat,
		npyFile(t, "<i8", "1,", []int64{1<<53 + 1}):          input.ErrFormat,
		npyFile(t, "<f8", "2,", three[:2]):                   input.ErrAmbiguous,
		npyFile(t, "<f8", "3,", []float64{1, math.NaN(), 3}): input.ErrMissing,
	} {
		_, err := read(t, file, input.Options{})
		assert.NotEmpty(t, refused(t, err, cause).Advice)
		_, err = input.Open(t.Context(), write(t, "d.npy", file), input.Options{})
		assert.ErrorIs(t, err, cause)
	}
}

// line writes the distances between n points on a line, after edit has had its way with them.
func line(t testing.TB, n int, edit func(d []float32)) string {
	d := make([]float32, n*n)
	for k := range d {
		d[k] = float32(math.Abs(float64(k/n-k%n))) / 4
	}
	edit(d)
	return write(t, "d.npy", npyFile(t, "<f4", fmt.Sprint(n, ", ", n), d))
}

func deferred(t *testing.T, path string) *input.Data {
	if !canMap {
		t.Skip("files are read, not mapped, here")
	}
	d := mustOpen(t, path, input.Options{DeferCheck: true})
	require.True(t, d.Unchecked())
	require.True(t, d.Mapped())
	return d
}

const last = 200*200 - 2 // the entry [199, 198]

var asymmetry = &pald.AsymmetryError{Row: 198, Col: 199}

func TestMendWorksInPrivateMemory(t *testing.T) {
	path := line(t, 200, func(d []float32) { d[last] = math.Nextafter32(d[last], 1) })
	before, err := os.ReadFile(path)
	require.NoError(t, err)
	d := deferred(t, path)

	_, err = d.Mend(t.Context(), os.ErrInvalid)
	require.Equal(t, os.ErrInvalid, err)
	m, err := d.Mend(t.Context(), asymmetry)
	require.NoError(t, err)
	assert.Equal(t, m.At(198, 199), m.At(199, 198))
	assert.Contains(t, notes(d), "averaged")
	assert.False(t, d.Mapped() || d.Unchecked())
	assert.EqualValues(t, 4*200*200, d.Bytes())
	after, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, before, after)
}

func TestMendExplains(t *testing.T) {
	path := line(t, 200, func(d []float32) { d[last] = 9 })
	_, err := input.Open(t.Context(), path, input.Options{})
	require.ErrorIs(t, err, pald.ErrAsymmetric, "the check is deferred only on request")
	_, err = deferred(t, path).Mend(t.Context(), asymmetry)
	assert.Equal(t, []string{"199", "200"}, refused(t, err, pald.ErrAsymmetric, "--symmetrize").Points)
}

func TestFileShrinksWhileMapped(t *testing.T) {
	path := line(t, 200, func([]float32) {})
	d := deferred(t, path)
	require.NoError(t, os.Truncate(path, 128))
	_, err := d.Mend(t.Context(), asymmetry)
	assert.Equal(t, path, refused(t, err, input.ErrTruncated, "shrank").File)
}

func TestDistancesAfterClose(t *testing.T) {
	d := mustRead(t, fourCSV, input.Options{})
	require.NoError(t, d.Close())
	_, err := d.Distances(t.Context())
	assert.ErrorIs(t, err, os.ErrClosed)
}
