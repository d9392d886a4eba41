package coords

import (
	"slices"
	"strconv"

	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/namelist"
)

// TakeGroups makes column j the user's labels, and no coordinate. words is its cells as text, or nil if it has only numbers.
func (s *Set) TakeGroups(flag string, j int, words []string) error {
	s.Groups = make([]string, len(s.Rows))
	for i, row := range s.Rows {
		if words != nil {
			s.Groups[i] = namelist.Group(words[i])
		} else if j < len(row) {
			s.Groups[i] = namelist.Group(strconv.FormatFloat(row[j], 'g', -1, 64))
		}
	}
	s.Columns = slices.DeleteFunc(s.Columns, func(k int) bool { return k == j })
	if len(s.Columns) == 0 {
		return fault.New(errs.ErrOption, "%s leaves no column of coordinates", flag).Try("take the labels from another, or from a file")
	}
	return nil
}
