package input

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/fastpald/fastpald/internal/read/coords"
	"github.com/fastpald/fastpald/internal/read/evidence"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/mapped"
	"github.com/fastpald/fastpald/internal/read/memory"
	"github.com/fastpald/fastpald/internal/read/npy"
	"github.com/fastpald/fastpald/internal/read/square"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/pald"
)

// maxEager is the largest matrix that is checked at once even under DeferCheck.
const maxEager = 128

func (l *loader) readArray(src source) error {
	h, err := npy.ReadHeader(src.r)
	if err != nil {
		return err
	}
	data, err := l.arrayBytes(h, src)
	if err != nil {
		return err
	}
	l.say("%s .npy", h.Type())
	if err := l.mapping.Guard(func() error { return l.decodeArray(h, data) }); err != nil || l.shared {
		return err
	}
	return l.mapping.Close()
}

func (l *loader) arrayBytes(h npy.Header, src source) ([]byte, error) {
	if src.file == nil {
		return h.ReadData(l.ctx, src.r, false)
	}
	if err := h.CheckSize(src.size - int64(h.Offset)); err != nil {
		return nil, err
	}
	mapping, err := mapped.Map(src.file, int(src.size))
	if err != nil { // as on Windows, and on some network file systems
		return h.ReadData(l.ctx, src.r, true)
	}
	l.mapping = mapping
	return mapping.Bytes[h.Offset:], nil
}

func (l *loader) decodeArray(h npy.Header, data []byte) error {
	if flat, ok := npy.View[float32](h, data); ok {
		return takeDecoded(l, h, flat, true)
	}
	if flat, ok := npy.View[float64](h, data); ok {
		return takeDecoded(l, h, flat, true)
	}
	// To pald.Hops the largest byte means +Inf, but here it is a distance like any other.
	if flat, ok := npy.View[uint8](h, data); ok && h.Rows == h.Cols && !h.Vector && !l.hasUnreachable(flat) {
		return takeDecoded(l, h, flat, true)
	}
	if h.FitsFloat32() {
		return convert[float32](l, h, data)
	}
	return convert[float64](l, h, data)
}

func convert[T pald.Float](l *loader, h npy.Header, data []byte) error {
	if err := l.afford(memory.Sizeof[T](h.Rows * h.Cols)); err != nil {
		return err
	}
	flat, err := npy.Convert[T](l.ctx, h, data, l.evict)
	if err != nil {
		return err
	}
	return takeDecoded(l, h, flat, false)
}

// takeDecoded tells the shapes apart. inPlace says that flat is the file's own bytes.
func takeDecoded[T square.Element](l *loader, h npy.Header, flat []T, inPlace bool) error {
	l.inMapping = inPlace && l.mapping != nil
	kind := l.options.Kind
	switch {
	case h.Vector && l.reference != nil && l.reference.wanted().Count > 1:
		return takeArray(l, flat, 1, len(flat))
	case h.Vector && kind != Points:
		return takeCondensed(l, flat)
	case kind == Pairs, kind == Graph && h.Rows != h.Cols && !evidence.HasEdgeColumns(square.ShapeOf(flat, h.Cols)), kind == "" && h.Kind != 'f' && h.Cols == 2 && h.Rows > 2:
		return readRenderedArray(l, flat, h.Cols)
	}
	return takeArray(l, flat, h.Rows, h.Cols)
}

// readRenderedArray writes an array that may be an edge list as text, for the reader of those.
func readRenderedArray[T square.Element](l *loader, flat []T, width int) error {
	var out []byte
	tally := l.memory.Ebbing()
	for k, v := range flat {
		before := len(out)
		out = append(strconv.AppendFloat(out, float64(v), 'f', -1, 64), '\t')
		if err := tally.Add(len(out)-before, 2*(len(out)-before)); err != nil {
			return err
		}
		if (k+1)%width == 0 {
			out[len(out)-1] = '\n'
		}
	}
	return l.readRendered(out, table.Hints{Delimiter: '\t', Decimal: '.', Header: table.No})
}

func takeArray[T square.Element](l *loader, flat []T, rows, cols int) error {
	if rest := square.WithoutIndex(flat, cols); rest != nil && l.options.Kind != Points && l.options.prefer(Matrix, Points) != Points {
		if err := l.memory.Take(memory.Sizeof[T](rows*rows) + l.mappedBytes()); err != nil {
			return err
		}
		flat, cols, l.inMapping, l.ignored = slices.Concat(rest...), rows, false, []string{"column 1 (row numbers)"}
	}
	shape := square.ShapeOf(flat, cols)
	switch reading, err := l.blockReading(shape, l.options.Kind); {
	case err != nil:
		return err
	case reading == evidence.Points:
		return takeArrayOfPoints(l, flat, cols)
	case reading == evidence.Condensed:
		return takeCondensed(l, flat)
	case reading == evidence.EdgeColumns:
		return l.takeLongBlock(shape, reading)
	case rows != cols:
		return square.NotSquare(rows, cols)
	}
	l.say("matrix")
	build := func() *square.Matrix[T] {
		m := square.New(flat, rows)
		m.Shared, m.Evict = l.inMapping, l.evict
		return m
	}
	if !l.mayDefer(rows) || !shape.ZeroDiagonal {
		return takeMatrix(l, build())
	}
	if err := l.weighValues(valuesOf(build())); err != nil {
		return err
	}
	return deferCheck(l, view(nil, flat, rows), len(flat), build)
}

func takeArrayOfPoints[T square.Element](l *loader, flat []T, cols int) (err error) {
	const rowBytes = 64 // its slice, and its place in the lists that check it
	wide, ok := any(flat).([]float64)
	if !ok || l.inMapping {
		if wide, err = memory.Make[float64](l.memory, len(flat)); err != nil {
			return err
		}
		for start, step := 0, mapped.Resident/8; start < len(flat); start += step {
			for k, v := range flat[start:min(start+step, len(flat))] {
				wide[start+k] = float64(v)
			}
			l.evict()
		}
	}
	if err := l.memory.Take(int64(len(flat)/cols)*rowBytes + int64(cols)*table.ColumnBytes); err != nil {
		return err
	}
	if name := l.options.NameColumn; name != "" && name != NoNames {
		return fault.New(pald.ErrOption, "--name-column does not apply to an array, which holds only numbers").Try("give names with --names")
	}
	return l.readPoints(&table.Grid{Rows: square.Split(wide, cols), Columns: make([]table.Column, cols)}, coords.Choice{NameColumn: -1, Flat: wide})
}

func takeCondensed[T square.Element](l *loader, flat []T) error {
	var v pald.View
	switch flat := any(flat).(type) {
	case []float32:
		v = pald.Condensed(flat)
	case []float64:
		v = pald.Condensed(flat)
	}
	n := v.Len()
	if n == 0 {
		return fault.New(fault.ErrAmbiguous, "the array has one dimension, but its %d values are not the n(n-1)/2 distances between any n points", len(flat)).
			Try("save the output of pdist, or pass --kind points if each value is a point")
	}
	l.say("condensed matrix")
	build := func() *square.Matrix[T] { return square.FromCondensed(flat, n) }
	offDiagonal := func(i, j int) float64 {
		if i == j {
			return math.NaN()
		}
		return v.At(i, j)
	}
	if l.options.Kind != Graph && l.options.checkFor(Matrix) == nil {
		if err := l.weighValues(evidence.Values{N: n, At: offDiagonal}); err != nil {
			return err
		}
	}
	if l.mayDefer(n) {
		return deferCheck(l, v, len(flat), build)
	}
	if l.asGiven() && !slices.ContainsFunc(flat, func(d T) bool { return d < 0 || math.IsNaN(float64(d)) }) {
		return l.takeView(v, memory.Sizeof[T](len(flat)))
	}
	if err := l.memory.Take(memory.Sizeof[T](n*n) + l.mappedBytes()); err != nil {
		return err
	}
	return takeMatrix(l, build())
}

// asGiven reports whether a sound matrix would go to package pald just as it is.
func (l *loader) asGiven() bool {
	o := l.options
	return !o.rules().Computes() && !o.DiagonalIsZero && !o.NegativeIsZero && l.only == nil && (o.Kind == Matrix || (o.Kind == "" && o.checkFor(Matrix) == nil))
}

func (l *loader) mayDefer(n int) bool {
	return l.options.DeferCheck && l.inMapping && n > maxEager && l.asGiven()
}

func (l *loader) takeView(v pald.Matrix, size int64) (err error) {
	l.kind, l.matrix, l.bytes, l.shared = Matrix, v, size, l.inMapping
	l.n, _ = v.Dims()
	l.names, err = l.rename(nil, l.n)
	return err
}

func deferCheck[T square.Element](l *loader, v pald.Matrix, count int, build func() *square.Matrix[T]) error {
	d := l.Data
	d.check = func(ctx context.Context) error {
		if count < d.n*d.n { // so build takes memory
			if err := cmp.Or(d.afford(memory.Sizeof[T](d.n*d.n)), memory.Of(ctx).Take(memory.Sizeof[T](d.n*d.n+count))); err != nil {
				return err
			}
		}
		m := build()
		m.Names = d.names
		return takeDistances(ctx, d, m)
	}
	return l.takeView(v, memory.Sizeof[T](count))
}
