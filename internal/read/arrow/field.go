package arrow

import (
	"math/big"
	"time"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"

	"github.com/fastpald/fastpald/internal/read/frame"
)

// appender adds a field's part of a batch to its columns. absent tells the rows in which a struct around it is null.
type appender func(a arrow.Array, absent func(row int) bool) error

// newField gives f a column for the field, or one for each member of a struct.
func newField(f *frame.Frame, name string, t arrow.DataType) appender {
	switch t := t.(type) {
	case *arrow.StructType:
		return newStruct(f, name, t)
	case arrow.ListLikeType:
		element := typeOf(t.Elem())
		if t.Elem().ID() == arrow.BOOL {
			element = frame.Integer
		}
		return newColumn(f, name, element, true, addLists)
	}
	return newColumn(f, name, typeOf(t), false, addCells)
}

func newColumn(f *frame.Frame, name string, t frame.Type, list bool, add func(*frame.Column, arrow.Array, func(int) bool, int64) error) appender {
	c := frame.NewColumn(name, t, list, f.Budget)
	f.Columns = append(f.Columns, c)
	return func(a arrow.Array, absent func(int) bool) error {
		if c.Type == frame.Other {
			return nil
		}
		return add(c, a, absent, int64(f.Rows))
	}
}

func newStruct(f *frame.Frame, name string, t *arrow.StructType) appender {
	var members []appender
	for _, member := range t.Fields() {
		members = append(members, newField(f, name+"."+member.Name, member.Type))
	}
	return func(a arrow.Array, absent func(int) bool) error {
		for k, add := range members {
			if err := add(a.(*array.Struct).Field(k), func(row int) bool { return absent(row) || a.IsNull(row) }); err != nil {
				return err
			}
		}
		return nil
	}
}

func typeOf(t arrow.DataType) frame.Type {
	switch t := t.(type) {
	case *arrow.DictionaryType:
		return typeOf(t.ValueType)
	case *arrow.RunEndEncodedType:
		return typeOf(t.Encoded())
	case *arrow.Float16Type, *arrow.Float32Type:
		return frame.Single
	case *arrow.Float64Type, *arrow.NullType, arrow.DecimalType:
		return frame.Double
	case *arrow.DurationType:
		return frame.Integer
	case arrow.BinaryDataType, *arrow.FixedSizeBinaryType, *arrow.BooleanType,
		*arrow.Date32Type, *arrow.Date64Type, *arrow.TimestampType, *arrow.Time32Type, *arrow.Time64Type:
		return frame.Text
	}
	if arrow.IsInteger(t.ID()) {
		return frame.Integer
	}
	return frame.Other
}

// checkEvery is how many values are added between looks at the budget, since views may all show one long text.
const checkEvery = 64

func addCells(c *frame.Column, a arrow.Array, absent func(int) bool, rows int64) error {
	if err := c.Reserve(a.Len(), rows); err != nil {
		return err
	}
	add := adder(c, a)
	for i := range a.Len() {
		if absent(i) {
			c.AddMissing()
		} else {
			add(i)
		}
		if c.Type == frame.Text && i%checkEvery == 0 {
			if err := c.Reserve(0, 0); err != nil {
				return err
			}
		}
	}
	return nil
}

func addLists(c *frame.Column, a arrow.Array, absent func(int) bool, rows int64) error {
	lists := a.(array.ListLike)
	add := adder(c, lists.ListValues())
	for i := range a.Len() {
		var start, end int64
		if !absent(i) && !a.IsNull(i) {
			start, end = lists.ValueOffsets(i)
		}
		if start < 0 || end < start || end > int64(lists.ListValues().Len()) {
			return errCount
		}
		if err := c.Reserve(int(end-start), (end-start)*rows); err != nil {
			return err
		}
		for k := start; k < end; k++ {
			add(int(k))
		}
		c.Lengths = append(c.Lengths, int32(end-start))
	}
	return nil
}

// adder returns the function that adds value i of an array to c.
func adder(c *frame.Column, a arrow.Array) func(i int) {
	add := valueAdder(c, a)
	if len(a.NullBitmapBytes()) == 0 {
		return add
	}
	return func(i int) {
		if a.IsNull(i) {
			c.AddMissing()
		} else {
			add(i)
		}
	}
}

func signed[T ~int8 | ~int16 | ~int32 | ~int64](c *frame.Column, value func(int) T) func(int) {
	return func(i int) { c.AddSigned(int64(value(i))) }
}

func unsigned[T uint8 | uint16 | uint32 | uint64](c *frame.Column, value func(int) T) func(int) {
	return func(i int) { c.AddUnsigned(uint64(value(i))) }
}

func decimals(c *frame.Column, a arrow.Array, unscaled func(int) *big.Int) func(int) {
	return func(i int) { c.AddDecimal(unscaled(i), a.DataType().(arrow.DecimalType).GetScale()) }
}

func times[T interface {
	ToTime(arrow.TimeUnit) time.Time
}](add func(time.Time), a arrow.Array, value func(int) T) func(int) {
	return func(i int) { add(value(i).ToTime(a.DataType().(arrow.TemporalWithUnit).TimeUnit())) }
}

func valueAdder(c *frame.Column, a arrow.Array) func(i int) {
	switch a := a.(type) {
	case *array.Dictionary:
		add := adder(c, a.Dictionary())
		return func(i int) { add(a.GetValueIndex(i)) }
	case *array.RunEndEncoded:
		add := adder(c, a.Values())
		return func(i int) { add(a.GetPhysicalIndex(i)) }
	case *array.Float16:
		return func(i int) { c.AddHalf(a.Value(i).Uint16()) }
	case *array.Float32:
		return func(i int) { c.AddNumber(float64(a.Value(i))) }
	case *array.Float64:
		return func(i int) { c.AddNumber(a.Value(i)) }
	case *array.Int8:
		return signed(c, a.Value)
	case *array.Int16:
		return signed(c, a.Value)
	case *array.Int32:
		return signed(c, a.Value)
	case *array.Int64:
		return signed(c, a.Value)
	case *array.Duration:
		return signed(c, a.Value)
	case *array.Uint8:
		return unsigned(c, a.Value)
	case *array.Uint16:
		return unsigned(c, a.Value)
	case *array.Uint32:
		return unsigned(c, a.Value)
	case *array.Uint64:
		return unsigned(c, a.Value)
	case *array.Decimal32:
		return decimals(c, a, func(i int) *big.Int { return big.NewInt(int64(a.Value(i))) })
	case *array.Decimal64:
		return decimals(c, a, func(i int) *big.Int { return big.NewInt(int64(a.Value(i))) })
	case *array.Decimal128:
		return decimals(c, a, func(i int) *big.Int { return a.Value(i).BigInt() })
	case *array.Decimal256:
		return decimals(c, a, func(i int) *big.Int { return a.Value(i).BigInt() })
	case *array.Boolean:
		return func(i int) { c.AddTruth(a.Value(i)) }
	case *array.Date32:
		return func(i int) { c.AddTime(a.Value(i).ToTime()) }
	case *array.Date64:
		return func(i int) { c.AddTime(a.Value(i).ToTime()) }
	case *array.Timestamp:
		return times(c.AddTime, a, a.Value)
	case *array.Time32:
		return times(c.AddClock, a, a.Value)
	case *array.Time64:
		return times(c.AddClock, a, a.Value)
	case interface{ Value(int) string }:
		return func(i int) { c.AddBytes([]byte(a.Value(i))) }
	case interface{ Value(int) []byte }:
		return func(i int) { c.AddBytes(a.Value(i)) }
	}
	return func(int) { c.AddMissing() } // the type that has only nulls
}
