package checkpoint_test

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/engine/checkpoint"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

var (
	input      = checkpoint.Fingerprint{1, 2, 3}
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
)

// do takes the steps through a store in dir.
func do(t *testing.T, dir string, input checkpoint.Fingerprint, steps ...checkpoint.Step) (resumed int, err error) {
	err = sched.Run(t.Context(), sched.Config{Threads: 2, Heap: true}, func(p *sched.Pool) {
		store := checkpoint.Open(p, dir, input)
		for _, step := range steps {
			store.Do(step)
		}
		store.Flush()
		resumed = store.Resumed
	})
	return resumed, err
}

func fingerprint(t *testing.T, src matrix.Source) (f checkpoint.Fingerprint) {
	require.NoError(t, sched.Run(t.Context(), sched.Config{Threads: 2, Heap: true}, func(p *sched.Pool) { f = checkpoint.FingerprintOf(p, src) }))
	return f
}

// word is the result of a step: four bytes.
type word struct {
	value    [4]byte
	computed bool
}

func (w *word) step(key, value string) checkpoint.Step {
	return checkpoint.Step{
		Key:     key,
		Compute: func() { w.value, w.computed = [4]byte([]byte(value)), true },
		Save:    func(to io.Writer) error { _, err := to.Write(w.value[:]); return err },
		Load:    func(from io.Reader) error { _, err := io.ReadFull(from, w.value[:]); return err },
	}
}

// stepFile is the format of docs/scaling.md.
func stepFile(format uint32, input checkpoint.Fingerprint, key, payload string) []byte {
	le := binary.LittleEndian
	file := slices.Concat([]byte("PALDSTEP"), le.AppendUint32(nil, format), input[:], le.AppendUint32(nil, uint32(len(key))), []byte(key+payload))
	return le.AppendUint32(file, crc32.Checksum(file, castagnoli))
}

func contents(t *testing.T, dir string) map[string][]byte {
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	files := map[string][]byte{}
	for _, entry := range entries {
		files[entry.Name()], err = os.ReadFile(filepath.Join(dir, entry.Name()))
		require.NoError(t, err)
	}
	return files
}

func TestStepsAreSavedInFormat1AndThenLoaded(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "folder")
	var a, b word
	lasting := b.step("b", "bbbb")
	lasting.Lasting = true
	resumed, err := do(t, dir, input, a.step("a", "aaaa"), lasting)
	require.NoError(t, err)
	assert.Zero(t, resumed)
	require.Equal(t, map[string][]byte{
		"input.step": stepFile(1, input, "input", ""),
		"a.step":     stepFile(1, input, "a", "aaaa"),
		"b.step":     stepFile(1, input, "b", "bbbb"),
	}, contents(t, dir))

	require.NoError(t, os.Remove(filepath.Join(dir, "a.step")))
	a, b = word{}, word{}
	resumed, err = do(t, dir, input, a.step("a", "AAAA"), b.step("b", "BBBB"))
	require.NoError(t, err)
	assert.Equal(t, 1, resumed)
	assert.Equal(t, word{[4]byte([]byte("AAAA")), true}, a)
	assert.Equal(t, word{[4]byte([]byte("bbbb")), false}, b)
}

func TestAnUnusableStepIsRefusedAndKept(t *testing.T) {
	good := stepFile(1, input, "a", "aaaa")
	flipped := slices.Clone(good)
	flipped[len(good)-5] ^= 1
	for _, c := range []struct {
		says string
		file []byte
	}{
		{"a.step is damaged (too short)", nil},
		{"a.step is damaged (wrong checksum)", good[:len(good)-1]},
		{"a.step is damaged (wrong checksum)", flipped},
		{"a.step is damaged (it holds another step)", stepFile(1, input, "b", "aaaa")},
		{"a.step is damaged (wrong contents)", stepFile(1, input, "a", "aaa")},
		{"a.step is damaged (too long)", stepFile(1, input, "a", "aaaaa")},
		{"a.step has format 99", stepFile(99, input, "a", "aaaa")},
		{"another input", stepFile(1, checkpoint.Fingerprint{4}, "a", "aaaa")},
	} {
		dir := t.TempDir()
		require.NoError(t, os.WriteFile(filepath.Join(dir, "a.step"), c.file, 0o600))
		var a word
		_, err := do(t, dir, input, a.step("a", "AAAA"))
		assert.ErrorIs(t, err, checkpoint.ErrUnusable, c.says)
		assert.ErrorContains(t, err, c.says)
		assert.False(t, a.computed, c.says)
		assert.FileExists(t, filepath.Join(dir, "a.step"), c.says)
	}
}

func TestAFolderBelongsToItsFirstInput(t *testing.T) {
	dir := t.TempDir()
	_, err := do(t, dir, input)
	require.NoError(t, err)
	_, err = do(t, dir, checkpoint.Fingerprint{4})
	assert.ErrorIs(t, err, checkpoint.ErrUnusable)
	assert.ErrorContains(t, err, "another input")
}

func TestARefusedRunLeavesTheFolderAsItWas(t *testing.T) {
	damaged := stepFile(1, input, "b", "bbbb")
	damaged[len(damaged)-5] ^= 1
	for says, file := range map[string][]byte{
		"another input":     stepFile(1, checkpoint.Fingerprint{4}, "b", "bbbb"),
		"format 99":         stepFile(99, input, "b", "bbbb"),
		"b.step is damaged": damaged,
	} {
		dir, before := t.TempDir(), map[string][]byte{"b.step": file, "c.step.123.part": []byte("x")}
		for name, data := range before {
			require.NoError(t, os.WriteFile(filepath.Join(dir, name), data, 0o600))
		}
		_, err := do(t, dir, input, new(word).step("a", "aaaa"), new(word).step("b", "bbbb"))
		assert.ErrorContains(t, err, says)
		assert.Equal(t, before, contents(t, dir), says)
	}
}

func TestTheOwnerGoesOnWithoutItsInputStep(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "a.step"), stepFile(1, input, "a", "aaaa"), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "drawing.step"), []byte("ISO-10303-21;"), 0o600))
	resumed, err := do(t, dir, input, new(word).step("a", "aaaa"))
	require.NoError(t, err)
	assert.Equal(t, 1, resumed)
	assert.Equal(t, stepFile(1, input, "input", ""), contents(t, dir)["input.step"])
}

func TestOfRunsThatStartTogetherOneGetsTheFolder(t *testing.T) {
	for range 20 {
		dir := t.TempDir()
		var runs sync.WaitGroup
		var accepted atomic.Int32
		for i := range byte(4) {
			runs.Go(func() {
				if _, err := do(t, dir, checkpoint.Fingerprint{i}); err == nil {
					accepted.Add(1)
				}
			})
		}
		runs.Wait()
		require.EqualValues(t, 1, accepted.Load())
		require.Len(t, contents(t, dir), 1)
	}
}

func TestAStepThatALiveRunIsWritingStays(t *testing.T) {
	dir := t.TempDir()
	step := new(word).step("a", "aaaa")
	step.Save = func(io.Writer) error {
		_, err := do(t, dir, input)
		return err
	}
	_, err := do(t, dir, input, step)
	require.NoError(t, err)
	assert.Contains(t, contents(t, dir), "a.step")
}

func TestNoUnfinishedStepIsLeft(t *testing.T) {
	dir, failure := t.TempDir(), errors.New("no room")
	for _, name := range []string{"old.step.123.part", "notes.part"} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte("x"), 0o600))
	}
	step := new(word).step("a", "aaaa")
	step.Save = func(io.Writer) error { return failure }
	_, err := do(t, dir, input, step)
	assert.ErrorIs(t, err, failure)
	assert.Equal(t, map[string][]byte{"input.step": stepFile(1, input, "input", ""), "notes.part": []byte("x")}, contents(t, dir))
}

// documented is the fingerprint of docs/scaling.md.
func documented[T matrix.Float](t *testing.T, rows matrix.Rows[T]) checkpoint.Fingerprint {
	var sums []byte
	for _, row := range rows {
		bytes, err := binary.Append(nil, binary.LittleEndian, row)
		require.NoError(t, err)
		sums = binary.LittleEndian.AppendUint32(sums, crc32.Checksum(bytes, castagnoli))
		sums = binary.LittleEndian.AppendUint32(sums, crc32.ChecksumIEEE(bytes))
	}
	return sha256.Sum256(sums)
}

func TestTheFingerprintFollowsTheValuesAndNotTheLayout(t *testing.T) {
	inf := math.Inf(1)
	narrow := matrix.Rows[float32]{{0, 1, 2}, {1, 0, float32(inf)}, {2, float32(inf), 0}}
	wide := matrix.Rows[float64]{{0, 1, 2}, {1, 0, inf}, {2, inf, 0}}
	for _, src := range []matrix.Source{
		narrow,
		matrix.Condensed[float32]{Data: []float32{1, 2, float32(inf)}, N: 3},
		matrix.Hops{Data: []uint8{0, 1, 2, 1, 0, matrix.Unreachable, 2, matrix.Unreachable, 0}, N: 3},
		matrix.Paged{Source: narrow, Rows: 1, Evict: func() {}},
	} {
		assert.Equal(t, documented(t, narrow), fingerprint(t, src), "%T", src)
	}
	for _, src := range []matrix.Source{wide, matrix.Func{N: 3, Entry: wide.At}} {
		assert.Equal(t, documented(t, wide), fingerprint(t, src), "%T", src)
	}
}
