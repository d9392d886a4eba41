package number

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func agreesWithStrconv(t *testing.T, s string) {
	got, n := Scan([]byte(s), '.')
	if run, at := Run(nil, []byte(s+","+strings.Repeat(" ", window)), 0, '.', ','); at > 0 && (run[0] != got || (s + ",")[n] != ',') {
		t.Fatalf("%q gives %v in a run, and %v alone", s, run, got)
	}
	if n == 0 {
		return
	}
	if want, err := strconv.ParseFloat(s[:n], 64); err != nil || math.Float64bits(got) != math.Float64bits(want) {
		t.Fatalf("%q gives %v, not %v (%v)", s[:n], got, want, err)
	}
}

func TestScanRoundsCorrectly(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		agreesWithStrconv(t, strconv.FormatUint(r.Uint64()>>r.IntN(20), 10)+"e"+strconv.Itoa(r.IntN(60)-35))
		agreesWithStrconv(t, strconv.FormatFloat(r.NormFloat64()*math.Pow10(r.IntN(12)-8), 'f', r.IntN(26), 64))
		agreesWithStrconv(t, strconv.FormatFloat(r.Float64()*math.Pow10(r.IntN(40)-20), 'e', r.IntN(21), 64))
		// Exactly half way between two floats, and just to either side.
		odd := 1<<53 | r.Uint64()>>11 | 1
		agreesWithStrconv(t, strconv.FormatUint(odd*125+uint64(r.IntN(3))-1, 10)+"e-3")
	}
}

func TestRunStopsAtAnythingUnusual(t *testing.T) {
	values, at := Run(nil, []byte("12,0.25,1.5e2,-1,"+strings.Repeat("0,", window)), 0, '.', ',')
	assert.Equal(t, []float64{12, 0.25, 150}, values)
	assert.Equal(t, len("12,0.25,1.5e2,"), at)
}

func TestRunReadsLongRowsOfCounts(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, odd := range []string{"7", "", "123456789", "1.5", "2e3", "-1", "4 ", "9:", "/1", "1\xca9", "\xb1"} {
		for before := range 60 {
			cells := make([]string, before+40)
			for i := range cells {
				cells[i] = strconv.Itoa(r.IntN(1e8) >> r.IntN(27))
			}
			cells[before] = odd
			row := strings.Join(cells, ",")
			values, at := Run(nil, []byte(row), 0, '.', ',')
			require.GreaterOrEqual(t, len(values), before, row)
			require.Equal(t, strings.Join(cells[len(values):], ","), row[at:], row)
			for i, got := range values {
				want, err := strconv.ParseFloat(cells[i], 64)
				require.NoError(t, err, row)
				require.Equal(t, want, got, row)
			}
		}
	}
}

func TestParse(t *testing.T) {
	grouped := Format{Mark: ',', Grouped: true}
	for _, c := range []struct {
		format Format
		cell   string
		want   float64
	}{
		{Plain, "+.5", 0.5}, {Plain, "5.", 5}, {Plain, "1E+3", 1000}, {Plain, "1e-400", 0}, {Plain, "−2", -2},
		{Plain, "Inf", math.Inf(1)}, {Plain, "1'234.5", 1234.5}, {grouped, "1.234.567,5", 1234567.5}, {grouped, "-1 234", -1234},
	} {
		v, class := c.format.Parse([]byte(c.cell))
		assert.Equal(t, Number, class, c.cell)
		assert.Equal(t, c.want, v, c.cell)
	}
	for _, cell := range []string{"1e", "e5", "0x10", "1_000", "1e999", "1,5", "1.2.3", "--1", "+", "5%"} {
		assert.Equal(t, Text, Plain.Class(cell), cell)
	}
	for _, cell := range []string{"0.123", "12.34", "1234.567"} {
		assert.Equal(t, Text, grouped.Class(cell), cell)
	}
	assert.Equal(t, Missing, Plain.Class("NaN"))
}

func FuzzScan(f *testing.F) {
	for _, seed := range []string{"0.36021988031540925", "-1.000000000000000000e-01", "9007199254740993", "0.000000000000000000001234,", "4.9e-324", "-0"} {
		f.Add(seed)
	}
	f.Fuzz(agreesWithStrconv)
}
