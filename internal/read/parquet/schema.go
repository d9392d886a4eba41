package parquet

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"github.com/fastpald/fastpald/internal/read/frame"
)

// leaf is a column of the file, with its place in the tree of groups.
type leaf struct {
	*frame.Column
	physical format.Type
	width    int // bytes of a value, or 0 if they vary
	add      func(to *frame.Column, value []byte)
	claim    int64 // of how many values there are
	place
}

// place is what a node of the schema inherits from the groups above it.
type place struct {
	path    []string
	defined uint8 // the definition level of a value that is not null
	repeats uint8 // lists around it
	element uint8 // the definition level at which the list has an element
	nested  bool  // the elements are themselves groups
}

const maxDepth = 64

// leaves flattens the schema, which lists a tree depth first.
func leaves(schema []format.SchemaElement, b *frame.Budget) (all []*leaf, err error) {
	var walk func(parent *format.SchemaElement, at place, depth int) error
	walk = func(parent *format.SchemaElement, above place, depth int) error {
		for range parent.NumChildren.V {
			if len(schema) == 0 || depth > maxDepth {
				return errors.New("the schema is no tree")
			}
			e := &schema[0]
			schema = schema[1:]
			at := above.below(parent, e)
			if e.NumChildren.V == 0 && e.Type.Valid {
				all = append(all, newLeaf(e, at, b))
			} else if err := walk(e, at, depth+1); err != nil {
				return err
			}
		}
		return nil
	}
	root := &schema[0]
	schema = schema[1:]
	err = walk(root, place{}, 0)
	return all, err
}

func (p place) below(parent, e *format.SchemaElement) place {
	_, inList := annotation(parent).(*format.ListType)
	repeated := e.RepetitionType.V == format.Repeated
	if p.repeats == 0 && (!inList || !repeated) { // the names inside a list, such as list.element, say nothing
		p.path = append(p.path[:len(p.path):len(p.path)], e.Name)
	}
	if e.RepetitionType.V != format.Required {
		p.defined++
	}
	if repeated {
		p.repeats, p.element = p.repeats+1, p.defined
	}
	p.nested = p.nested || (p.repeats > 0 && e.NumChildren.V > 0 && (!inList || e.NumChildren.V > 1))
	return p
}

// annotation returns the logical type, which older writers give in another form.
func annotation(e *format.SchemaElement) format.LogicalTypeValue {
	if e.LogicalType.Value != nil || !e.ConvertedType.Valid {
		return e.LogicalType.Value
	}
	millis, micros := format.TimeUnit{Value: &format.MilliSeconds{}}, format.TimeUnit{Value: &format.MicroSeconds{}}
	switch e.ConvertedType.V {
	case deprecated.List:
		return &format.ListType{}
	case deprecated.Decimal:
		return &format.DecimalType{Scale: e.Scale.V}
	case deprecated.Date:
		return &format.DateType{}
	case deprecated.TimeMillis:
		return &format.TimeType{Unit: millis}
	case deprecated.TimeMicros:
		return &format.TimeType{Unit: micros}
	case deprecated.TimestampMillis:
		return &format.TimestampType{Unit: millis}
	case deprecated.TimestampMicros:
		return &format.TimestampType{Unit: micros}
	case deprecated.Uint8, deprecated.Uint16, deprecated.Uint32, deprecated.Uint64:
		return &format.IntType{}
	}
	return nil
}

func newLeaf(e *format.SchemaElement, at place, b *frame.Budget) *leaf {
	l := &leaf{physical: e.Type.V, place: at}
	l.width = map[format.Type]int{
		format.Boolean: 1, format.Int32: 4, format.Int64: 8, format.Int96: 12, format.Float: 4, format.Double: 8,
		format.FixedLenByteArray: int(e.TypeLength.V),
	}[l.physical]
	t := l.interpret(annotation(e))
	if at.repeats > 1 || at.nested {
		t = frame.Other
	}
	l.Column = frame.NewColumn(strings.Join(at.path, "."), t, at.repeats > 0, b)
	return l
}

var le = binary.LittleEndian

// interpret sets how a value is added.
func (l *leaf) interpret(logical format.LogicalTypeValue) frame.Type {
	as := func(t frame.Type, add func(c *frame.Column, v []byte)) frame.Type {
		l.add = add
		return t
	}
	integer := l.physical == format.Int32 || l.physical == format.Int64
	switch logical := logical.(type) {
	case *format.DecimalType:
		return as(frame.Double, func(c *frame.Column, v []byte) { c.AddDecimal(unscaled(v, integer), logical.Scale) })
	case *format.Float16Type:
		return as(frame.Single, func(c *frame.Column, v []byte) { c.AddHalf(le.Uint16(v)) })
	case *format.DateType:
		return as(frame.Text, func(c *frame.Column, v []byte) { c.AddTime(time.Unix(signed(v)*secondsPerDay, 0)) })
	case *format.TimestampType:
		return as(frame.Text, func(c *frame.Column, v []byte) { c.AddTime(moment(signed(v), logical.Unit)) })
	case *format.TimeType:
		return as(frame.Text, func(c *frame.Column, v []byte) { c.AddClock(moment(signed(v), logical.Unit)) })
	case *format.UUIDType:
		return as(frame.Text, func(c *frame.Column, v []byte) {
			c.AddText(fmt.Sprintf("%x-%x-%x-%x-%x", v[:4], v[4:6], v[6:8], v[8:10], v[10:]))
		})
	case *format.IntType:
		if !logical.IsSigned && integer {
			return as(frame.Integer, func(c *frame.Column, v []byte) { c.AddUnsigned(uint64(signed(v)) & (1<<(8*len(v)) - 1)) })
		}
	}
	switch l.physical {
	case format.Boolean:
		t := frame.Text
		if l.repeats > 0 {
			t = frame.Integer
		}
		return as(t, func(c *frame.Column, v []byte) { c.AddTruth(v[0] != 0) })
	case format.Int32, format.Int64:
		return as(frame.Integer, func(c *frame.Column, v []byte) { c.AddSigned(signed(v)) })
	case format.Float:
		return as(frame.Single, func(c *frame.Column, v []byte) { c.AddNumber(float64(math.Float32frombits(le.Uint32(v)))) })
	case format.Double:
		return as(frame.Double, func(c *frame.Column, v []byte) { c.AddNumber(math.Float64frombits(le.Uint64(v))) })
	case format.Int96: // the nanoseconds of a Julian day
		return as(frame.Text, func(c *frame.Column, v []byte) {
			c.AddTime(time.Unix((signed(v[8:])-julianEpoch)*secondsPerDay, signed(v[:8])))
		})
	}
	return as(frame.Text, (*frame.Column).AddBytes)
}

const secondsPerDay, julianEpoch = 86_400, 2_440_588

func signed(v []byte) int64 {
	if len(v) == 4 {
		return int64(int32(le.Uint32(v)))
	}
	return int64(le.Uint64(v))
}

// unscaled reads an integer, or else big-endian two's complement.
func unscaled(v []byte, integer bool) *big.Int {
	if integer {
		return big.NewInt(signed(v))
	}
	n := new(big.Int).SetBytes(v)
	if len(v) > 0 && v[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(v))))
	}
	return n
}

func moment(v int64, unit format.TimeUnit) time.Time {
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		return time.UnixMilli(v)
	case *format.MicroSeconds:
		return time.UnixMicro(v)
	}
	return time.Unix(0, v)
}
