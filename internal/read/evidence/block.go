package evidence

import (
	"math"

	"github.com/fastpald/fastpald/internal/read/square"
)

// WhatBlock says what a block of numbers is: Matrix, Points or Condensed.
func WhatBlock(s square.Shape, c Case) (Reading, error) {
	return matrixOrPoints.weigh(s, c, "$rows", numberOf(s.Rows-1), "$count", numberOf(s.Rows*s.Cols-1), "$n", numberOf(s.WrappedPoints()-1))
}

var matrixOrPoints = question[square.Shape]{
	ways: []way{
		{Points, "--kind points if the rows are coordinates"}, {Matrix, "--kind matrix if they are distances"},
		{Condensed, "--kind matrix if they are the output of pdist or dist"}, {EdgeColumns, "--kind graph if they are edges"},
	},
	signs: []sign[square.Shape]{
		{Matrix, certain, func(s square.Shape) bool { return s.NamesAgree || s.Triangle }, ""},
		{Matrix, certain, func(s square.Shape) bool {
			return mayBeMatrix(s) && s.Rows == s.Cols && (s.ZeroDiagonal || s.Symmetric)
		}, ""},
		{Matrix, certain, isCutMatrix, ""},
		{Matrix, doubt, func(s square.Shape) bool { return mayBeMatrix(s) && s.Rows == s.Cols }, "the table is square ($rows by $rows) like a matrix, but is not symmetric and its diagonal is not 0"},
		{Condensed, likely, func(s square.Shape) bool { return s.Rows == 1 && s.CondensedPoints() > 3 }, "the one row of $count values was read as the distances between $n points, in the order of pdist and dist"},
		{Condensed, doubt, func(s square.Shape) bool {
			return mayBeCondensed(s) && likeness(s.CondensedPoints(), s.CondensedAt) < -clearLikeness
		}, "the $count values fit together as the distances between $n points"},
		{Condensed, hint, func(s square.Shape) bool { return mayBeCondensed(s) && !s.Variables }, "each of the $count values was read as a point, but they are as many as the distances between $n"},
		{Condensed, hint, isCondensedUnderZero, "each of the $count values was read as a point, but under a header 0, as pandas writes it (--header yes), they would be the distances between some"},
		{Condensed, doubt, IsWrapped, "read row by row, the $count values fit together as the distances between $n points"},
		{EdgeColumns, doubt, HasEdgeColumns, "there are $rows long rows of whole numbers, like the ends of edges with one in each column"},
		{EdgeColumns, hint, hasEdgeRows, "the first two columns of the array number the same things, like the ends of edges, but were read as coordinates"},
	},
}

// mayBeMatrix is false under a header that names variables, unless the values say otherwise.
func mayBeMatrix(s square.Shape) bool {
	return s.Cols > 0 && (!s.Variables || s.ZeroDiagonal || (s.Symmetric && s.Rows >= 3))
}

// isCutMatrix recognises a matrix that has lost some rows or columns. Building it then says so.
func isCutMatrix(s square.Shape) bool {
	return s.ZeroDiagonal && s.Symmetric && s.Positive && min(s.Rows, s.Cols) >= 2 && s.Rows <= s.Cols+s.Cols/4
}

func mayBeCondensed(s square.Shape) bool {
	if s.CondensedPoints() <= 4 {
		return false
	}
	for k := range min(s.Rows, 1000) {
		if s.At(k, 0) < 0 {
			return false
		}
	}
	return true
}

// IsWrapped recognises condensed distances at several to a line, as R's write leaves them.
func IsWrapped(s square.Shape) bool {
	n := s.WrappedPoints()
	return n > 4 && min(s.Rows, s.Cols) > 1 && !s.Array && !s.Variables && s.Positive && likeness(n, s.CondensedAt) < -clearLikeness
}

func isCondensedUnderZero(s square.Shape) bool {
	s.Rows--
	return s.Cols == 1 && !s.Array && !s.Variables && s.At(0, 0) == 0 && mayBeCondensed(s)
}

// HasEdgeColumns reports whether a block is shaped as PyTorch Geometric's edge_index is, perhaps with a row of weights.
func HasEdgeColumns(s square.Shape) bool {
	return (s.Rows == 2 || s.Rows == 3) && s.Cols >= 2*s.Rows && !s.Variables && countIDs(s.Cols, s.At) != nil
}

// hasEdgeRows asks more than a table's head must show, since an array of counts has no header to say that it is points.
func hasEdgeRows(s square.Shape) bool {
	if !s.Array || s.Cols < 2 || s.Cols > 3 || s.Rows < 8 {
		return false
	}
	ids := countIDs(s.Rows, func(end, k int) float64 { return s.At(k, end) })
	return ids != nil && ids.loops == 0 && float64(ids.distinct) >= 0.75*ids.largest && ids.distinct <= s.Rows
}

type idCount struct {
	distinct, loops int
	largest         float64
}

// countIDs returns nil unless both ends of so many edges are whole numbers from 0.
func countIDs(edges int, at func(end, k int) float64) *idCount {
	for k := range 2 * edges {
		if v := at(k%2, k/2); !(v >= 0) || v != math.Trunc(v) {
			return nil
		}
	}
	var c idCount
	seen := map[float64]bool{}
	for k := range edges {
		from, to := at(0, k), at(1, k)
		seen[from], seen[to], c.largest = true, true, max(c.largest, from, to)
		if from == to {
			c.loops++
		}
	}
	c.distinct = len(seen)
	return &c
}
