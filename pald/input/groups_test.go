package input_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/input"
)

func TestAColumnOfLabelsIsNoCoordinate(t *testing.T) {
	const table = "x,y,kind,digit\n0.5,1,cat,07\n1.5,NA,dog,3\n2.5,3,,3\n3.5,4,dog,NA\n"
	d := mustRead(t, table, input.Options{GroupColumn: "digit", DropMissing: true})
	assert.Equal(t, []string{"07", "3", ""}, d.Groups())
	assert.Equal(t, []float64{0.5, 1, 2.5, 3, 3.5, 4}, coordinates(d))
	d = mustRead(t, table, input.Options{GroupColumn: "3", Columns: []string{"x"}})
	assert.Equal(t, []string{"cat", "dog", "", "dog"}, d.Groups())
	assert.Nil(t, mustRead(t, fourCSV, input.Options{}).Groups())

	_, err := read(t, table, input.Options{GroupColumn: "class"})
	_ = refused(t, err, pald.ErrOption, "--color-column", "class")
	_, err = read(t, fourCSV, input.Options{GroupColumn: "a", Kind: input.Matrix})
	_ = refused(t, err, pald.ErrOption, "does not apply")
}

func TestLabelsThatLookAlike(t *testing.T) {
	d := mustRead(t, fourCSV, input.Options{GroupsFile: write(t, "labels", "caf\u00e9\ncafe\u0301\nTea\ntea.\n")})
	assert.Equal(t, []string{"caf\u00e9", "caf\u00e9", "Tea", "tea."}, d.Groups())
	assert.Contains(t, notes(d), `kept apart: "Tea" and "tea."`)
}

func TestAFileOfLabels(t *testing.T) {
	for content, want := range map[string][]string{
		"x\ny z\nx\nNA\n":                     {"x", "y z", "x", ""},
		"kind\r\n1\r\n2\r\n1\r\n1\r\n":        {"1", "2", "1", "1"},
		"point,cluster\nd,1\nc,1\nb,2\na,3\n": {"3", "2", "1", "1"},
		"b\t\"x, y\"\nq\tz\na\tz\n":           {"z", "x, y", "", ""},
		"a big cat\nb dog\nc dog\nd dog\n":    {"big cat", "dog", "dog", "dog"},
	} {
		assert.Equal(t, want, mustRead(t, fourCSV, input.Options{GroupsFile: write(t, "labels", content)}).Groups(), content)
	}
	for content, want := range map[string]string{
		"x\ny\n":               "2 labels for 4 points",
		"x\ny\nx\ny\nx\n":      "5 labels for 4 points",
		"a,1\nb,1\na,2\n":      "two labels",
		"p,1\nq,1\nr,2\ns,2\n": "do not start with names",
	} {
		_, err := read(t, fourCSV, input.Options{GroupsFile: write(t, "labels", content)})
		assert.ErrorContains(t, err, want)
	}
	_, err := read(t, fourCSV, input.Options{GroupsFile: write(t, "labels", "x\ny\nx\n"), Only: []string{"a", "c", "d"}})
	assert.ErrorContains(t, err, "not simply the rows")
}
