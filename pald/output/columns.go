package output

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"

	"github.com/parquet-go/parquet-go/format"
)

// column is a column of a format that has types.
type column struct {
	name        string
	stored      format.Type
	appendValue func(buf []byte, row int) []byte
	isNull      func(row int) bool // nil if no cell can be
}

func textColumn(name string, value func(row int) string) column {
	return column{name: name, stored: format.ByteArray, appendValue: func(buf []byte, row int) []byte {
		s := value(row)
		return append(binary.LittleEndian.AppendUint32(buf, uint32(len(s))), s...)
	}}
}

func integerColumn(name string, value func(row int) int64) column {
	return column{name: name, stored: format.Int64, appendValue: func(buf []byte, row int) []byte {
		return binary.LittleEndian.AppendUint64(buf, uint64(value(row)))
	}}
}

func (o Options) numberColumn(name string, value func(row int) float64) column {
	if o.Single {
		return column{name: name, stored: format.Float, appendValue: func(buf []byte, row int) []byte {
			return binary.LittleEndian.AppendUint32(buf, math.Float32bits(float32(value(row))))
		}}
	}
	return column{name: name, stored: format.Double, appendValue: func(buf []byte, row int) []byte {
		return binary.LittleEndian.AppendUint64(buf, math.Float64bits(value(row)))
	}}
}

func (o Options) pointColumn(n int) column { return textColumn("point", at(o.texts(o.Names, n))) }

// labelColumn counts from 1.
func labelColumn(name string, labels []int) column {
	return integerColumn(name, func(row int) int64 { return int64(labels[row]) + 1 })
}

func at[T any](values []T) func(int) T { return func(i int) T { return values[i] } }

// cellColumn is column j of a [Table], in the narrowest type that holds all its cells.
func (o Options) cellColumn(name string, rows [][]any, j int) (c column) {
	truths, integers, numbers := true, true, true
	for _, row := range rows {
		switch row[j].(type) {
		case nil:
		case bool:
			integers, numbers = false, false
		case int, int8, int16, int32, int64, uint8, uint16, uint32, uint, uint64:
			v := reflect.ValueOf(row[j])
			fits := v.CanInt() || v.Uint() <= math.MaxInt64
			truths, integers, numbers = false, integers && fits, numbers && fits
		case float32, float64:
			truths, integers = false, false
		default:
			truths, integers, numbers = false, false, false
		}
	}
	switch name = o.text(name); {
	case truths && !numbers:
		c = column{name: name, stored: format.Boolean, appendValue: func(buf []byte, i int) []byte {
			if rows[i][j] == true {
				return append(buf, 1)
			}
			return append(buf, 0)
		}}
	case integers && !truths:
		c = integerColumn(name, func(i int) int64 { return convert[int64](rows[i][j]) })
	case numbers && !truths:
		c = o.numberColumn(name, func(i int) float64 { return convert[float64](rows[i][j]) })
	default:
		c = textColumn(name, func(i int) string { return o.text(fmt.Sprint(rows[i][j])) })
	}
	c.isNull = func(i int) bool { return rows[i][j] == nil }
	return c
}

func convert[T int64 | float64](number any) T {
	return reflect.ValueOf(number).Convert(reflect.TypeFor[T]()).Interface().(T)
}

// writeParquet reads the matrix a strip of columns at a time, since it lies in rows.
func (g *grid) writeParquet(w io.Writer, rowNames []string) error {
	const width = 16
	names, first := g.texts(g.Names, g.cols), "point"
	for slices.Contains(names, first) {
		first = "_" + first
	}
	columns := []column{textColumn(first, at(rowNames))}
	strip, start := make([]float64, g.rows*width), -1
	for j, name := range names {
		columns = append(columns, g.numberColumn(name, func(row int) float64 {
			if start != j-j%width {
				start = j - j%width
				for k := range g.rows {
					g.fill(k, start, strip[k*width:][:min(width, g.cols-start)])
				}
			}
			return strip[row*width+j-start]
		}))
	}
	return writeParquet(w, g.rows, Options{}, columns...)
}
