package frame

import (
	"encoding/hex"
	"math"
	"math/big"
	"slices"
	"strconv"
	"time"
	"unicode/utf8"
)

// Type is what the cells of a column hold.
type Type int

// The types.
const (
	Other   Type = iota // maps and deeper lists, whose cells are not read
	Text                // also dates, truth values and bytes
	Integer             // exact as a name, whatever its size
	Single              // float32 and float16
	Double              // float64 and decimals
)

// Bytes is the memory of a value, without the characters of a text.
func (t Type) Bytes() int64 {
	return [...]int64{Other: 0, Text: 16, Integer: 8, Single: 4, Double: 8}[t]
}

// Column is the cells of a column. Those of a list lie one after another.
type Column struct {
	Name    string
	Type    Type
	Index   bool    // it names the rows, as pandas' index does
	List    bool    // of numbers
	Lengths []int32 // of each row's list

	doubles []float64
	singles []float32
	words   []string // for integers, only as far as the last that a float64 cannot hold
	budget  *Budget
}

// NewColumn starts a column. A list of anything but numbers is of type Other.
func NewColumn(name string, t Type, list bool, b *Budget) *Column {
	if list && t <= Text {
		t, list = Other, false
	}
	return &Column{Name: name, Type: t, List: list, budget: b}
}

// Len is the number of values.
func (c *Column) Len() int { return max(len(c.doubles), len(c.singles), len(c.words)) }

// Reserve makes room for n more values. The claim of how many there are in all, or 0, is believed
// only as far as the file has borne it out.
func (c *Column) Reserve(n int, claim int64) error {
	if err := c.budget.Take(int64(n) * c.Type.Bytes()); err != nil {
		return err
	}
	switch c.Type {
	case Other:
	case Text:
		c.words = grow(c.words, n, claim)
	case Single:
		c.singles = grow(c.singles, n, claim)
	default:
		c.doubles = grow(c.doubles, n, claim)
	}
	return nil
}

func grow[T any](s []T, n int, claim int64) []T {
	need := len(s) + n
	if need > cap(s) && claim >= int64(need) {
		for claim/8 >= int64(need) {
			claim /= 8
		}
		return append(make([]T, 0, max(claim, int64(cap(s)+cap(s)/4))), s...)
	}
	return slices.Grow(s, n)
}

// AddNumber appends a value to a column of numbers.
func (c *Column) AddNumber(v float64) {
	if c.Type == Single {
		c.singles = append(c.singles, float32(v))
	} else {
		c.doubles = append(c.doubles, v)
	}
}

// AddHalf appends the bits of a float16.
func (c *Column) AddHalf(bits uint16) {
	exponent, fraction := int(bits>>10&31), float64(bits&1023)
	v := math.Ldexp(1024+fraction, exponent-25)
	switch {
	case exponent == 0:
		v = math.Ldexp(fraction, -24)
	case exponent == 31 && fraction == 0:
		v = math.Inf(1)
	case exponent == 31:
		v = math.NaN()
	}
	c.AddNumber(math.Copysign(v, -float64(bits>>15)+0.5))
}

const exactUpTo = 1 << 53

// AddSigned appends an integer.
func (c *Column) AddSigned(v int64) {
	if v > exactUpTo || v < -exactUpTo {
		c.AddSpelled(float64(v), strconv.FormatInt(v, 10))
		return
	}
	c.doubles = append(c.doubles, float64(v))
}

// AddUnsigned appends an integer.
func (c *Column) AddUnsigned(v uint64) {
	if v > exactUpTo {
		c.AddSpelled(float64(v), strconv.FormatUint(v, 10))
		return
	}
	c.doubles = append(c.doubles, float64(v))
}

// AddSpelled appends an integer with the digits that v has lost.
func (c *Column) AddSpelled(v float64, digits string) {
	if !c.List {
		gap := len(c.doubles) - len(c.words)
		c.budget.Count(int64(gap+1)*Text.Bytes() + int64(len(digits)))
		c.words = append(append(c.words, make([]string, gap)...), digits)
	}
	c.doubles = append(c.doubles, v)
}

// AddDecimal appends unscaled / 10^scale, rounded as its digits in a text would be.
func (c *Column) AddDecimal(unscaled *big.Int, scale int32) {
	v, _ := strconv.ParseFloat(unscaled.String()+"e"+strconv.Itoa(-int(scale)), 64) // out of range is infinite
	if scale == 0 && math.Abs(v) >= exactUpTo {
		c.AddSpelled(v, unscaled.String())
		return
	}
	c.AddNumber(v)
}

// AddText appends a text.
func (c *Column) AddText(s string) {
	c.budget.Count(int64(len(s)))
	c.words = append(c.words, s)
}

// AddBytes appends a copy of a text. Other bytes are an id if they are few, and else of no use.
func (c *Column) AddBytes(b []byte) {
	const longestID = 64
	switch {
	case utf8.Valid(b):
		c.AddText(string(b))
	case len(b) <= longestID:
		c.AddText("0x" + hex.EncodeToString(b))
	default:
		c.AddText("(bytes)")
	}
}

// AddTruth appends a truth value, which in a list is a number.
func (c *Column) AddTruth(v bool) {
	switch {
	case c.Type == Text:
		c.words = append(c.words, strconv.FormatBool(v))
	case v:
		c.AddNumber(1)
	default:
		c.AddNumber(0)
	}
}

// AddTime appends a moment as text, without the time of day if that is midnight.
func (c *Column) AddTime(t time.Time) {
	layout := "2006-01-02 15:04:05.999999999"
	if t.Truncate(24 * time.Hour).Equal(t) {
		layout = time.DateOnly
	}
	c.AddText(t.UTC().Format(layout))
}

// AddClock appends a time of day as text.
func (c *Column) AddClock(t time.Time) { c.AddText(t.UTC().Format("15:04:05.999999999")) }

// AddMissing appends a null.
func (c *Column) AddMissing() {
	if c.Type == Text {
		c.words = append(c.words, "")
	} else {
		c.AddNumber(math.NaN())
	}
}

// AddFrom appends value i of a dictionary of the same type.
func (c *Column) AddFrom(dictionary *Column, i int) {
	switch {
	case c.Type == Text:
		c.words = append(c.words, dictionary.words[i])
	case i < len(dictionary.words) && dictionary.words[i] != "":
		c.AddSpelled(dictionary.doubles[i], dictionary.words[i])
	default:
		c.AddNumber(dictionary.Number(i))
	}
}

// Number returns value i of a column of numbers.
func (c *Column) Number(i int) float64 {
	if c.Type == Single {
		return float64(c.singles[i])
	}
	return c.doubles[i]
}

// Word returns the cell of row i as a text file would have it. One that is missing or nested is empty.
func (c *Column) Word(i int) string {
	if c.Type == Text {
		return c.words[i]
	}
	return string(c.appendWord(nil, i))
}

func (c *Column) appendWord(buf []byte, i int) []byte {
	switch {
	case c.Type == Other || c.List:
		return buf
	case c.Type == Text || (i < len(c.words) && c.words[i] != ""):
		return append(buf, c.words[i]...)
	}
	switch v := c.Number(i); {
	case math.IsNaN(v):
		return buf
	case v == math.Trunc(v) && math.Abs(v) <= exactUpTo:
		return strconv.AppendInt(buf, int64(v), 10)
	case c.Type == Single:
		return strconv.AppendFloat(buf, v, 'g', -1, 32)
	default:
		return strconv.AppendFloat(buf, v, 'g', -1, 64)
	}
}
