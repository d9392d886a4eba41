// Package errs holds the sentinel errors that both package pald and the packages below it return.
// Package pald exports and documents them.
package errs

import "errors"

// The causes of failure, for [errors.Is].
var (
	ErrNegative     = errors.New("negative")
	ErrDiagonal     = errors.New("non-zero on the diagonal")
	ErrInfinite     = errors.New("infinite")
	ErrTooFewPoints = errors.New("too few points")
	ErrAsymmetric   = errors.New("the matrix is not symmetric")
	ErrOption       = errors.New("invalid option")
)
