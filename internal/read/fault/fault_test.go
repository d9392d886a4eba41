package fault

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestErrorNamesPlaceCauseAndAdvice(t *testing.T) {
	err := New(ErrFormat, "%d is odd", 3)
	assert.EqualError(t, err, "3 is odd")
	assert.EqualError(t, err.At(4, 0), "line 4: 3 is odd")
	err.File = "d.csv"
	assert.EqualError(t, err.At(4, 2).Try("add %d", 1), "d.csv, line 4, column 2: 3 is odd; add 1")
	assert.ErrorIs(t, err, ErrFormat)
}

func TestNotesAreNotRepeated(t *testing.T) {
	var notes Notes
	for _, i := range []int{1, 2, 1} {
		notes.Add("note %d", i)
	}
	assert.Equal(t, Notes{"note 1", "note 2"}, notes)
}

func TestListsAndQuotesAreShort(t *testing.T) {
	assert.Equal(t, "a, b", List([]string{"a", "b"}, 2))
	assert.Equal(t, "a, b, c, d, e and 4 more", List(strings.Fields("a b c d e f"), 9))
	assert.Equal(t, `a\nb, c\t`, List([]string{"a\nb", "c\t"}, 2))
	assert.Equal(t, `"a\tb"`, Quote([]byte("a\tb")))
	assert.Equal(t, `"`+strings.Repeat("東", 13)+`..."`, Quote(strings.Repeat("東", 20)), "no character is cut in two")
	assert.Equal(t, "1 row", Count(1, "row"))
	assert.Equal(t, "0 rows", Count(0, "row"))
}
