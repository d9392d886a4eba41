package input

import (
	"context"
	"errors"
	"io/fs"

	"github.com/fastpald/fastpald/internal/read/fault"
)

// The causes of failure inside an [Error], for [errors.Is]. It may also hold pald.ErrAsymmetric,
// ErrDiagonal, ErrNegative, ErrInfinite, ErrTooFewPoints or ErrOption, a distance.PointError,
// or an error of the file system.
var (
	// ErrFormat means that the file is malformed, or of a format that is not read.
	ErrFormat = fault.ErrFormat
	// ErrAmbiguous means that two readings are plausible. An option decides.
	ErrAmbiguous = fault.ErrAmbiguous
	// ErrTruncated means that the file holds less than its header or its shape promises.
	ErrTruncated = fault.ErrTruncated
	// ErrTooLarge means that an archive expands too far, or that [Options.Memory] is too little.
	ErrTooLarge = fault.ErrTooLarge
	// ErrMissing means that a distance, a coordinate or a name is blank, NA or NaN.
	ErrMissing = fault.ErrMissing
	// ErrDuplicate means that two points have one name, or that a pair has two distances.
	ErrDuplicate = fault.ErrDuplicate
	// ErrSimilarity means that larger values are closer. See [Options.Similarity].
	ErrSimilarity = fault.ErrSimilarity
)

// Error is every failure of this package, except that of a context.
type Error struct {
	File         string
	Line, Column int      // from 1; 0 if unknown
	Points       []string // the names of the points concerned
	Detail       string   // what is wrong
	Advice       string   // the way out, in the flags of the pald command
	Err          error
}

func (e *Error) Error() string { return (*fault.Error)(e).Error() }
func (e *Error) Unwrap() error { return e.Err }

// publish turns any failure into an Error about a file.
func publish(file string, err error) error {
	var done *Error
	var inner *fault.Error
	var path *fs.PathError
	switch {
	case err == nil, errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		return err
	case errors.As(err, &done):
		return done
	case errors.As(err, &inner):
		inner.File = file
		return (*Error)(inner)
	case errors.As(err, &path):
		return &Error{File: file, Detail: path.Err.Error(), Err: err}
	}
	return &Error{File: file, Detail: err.Error(), Err: err}
}
