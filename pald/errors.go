package pald

import (
	"errors"
	"fmt"

	"github.com/fastpald/fastpald/internal/engine/checkpoint"
	"github.com/fastpald/fastpald/internal/errs"
	"github.com/fastpald/fastpald/internal/online"
	"github.com/fastpald/fastpald/internal/sched"
)

// The causes of failure, for [errors.Is].
var (
	// ErrNaN, ErrNegative and ErrDiagonal come inside a [CellError].
	ErrNaN      = errors.New("not a number")
	ErrNegative = errs.ErrNegative
	ErrDiagonal = errs.ErrDiagonal
	// ErrInfinite and ErrZeroDiagonal come inside a [CellError] from [Analyze].
	// They are faults in a matrix of cohesion, though not in one of distances.
	ErrInfinite     = errs.ErrInfinite
	ErrZeroDiagonal = errors.New("zero on the diagonal")

	// ErrNotSquare and ErrTooFewPoints come inside a [ShapeError].
	ErrNotSquare    = errors.New("the matrix is not square")
	ErrTooFewPoints = errs.ErrTooFewPoints

	// ErrAsymmetric comes inside an [AsymmetryError], and only under [RequireSymmetry], [Approximate] or [NewModel].
	ErrAsymmetric = errs.ErrAsymmetric

	// ErrOption means that an option or argument has a value outside its range.
	ErrOption = errs.ErrOption
	// ErrMemory means that the call needs more memory than it may or can have.
	// If the plan shows that, it comes inside a [MemoryError].
	ErrMemory = sched.ErrNoMemory
	// ErrUnreadable means that the matrix lies in a mapped file which shrank or failed during the call.
	ErrUnreadable = sched.ErrFault
	// ErrCheckpoint means that a checkpoint is damaged, too new, or for another input.
	ErrCheckpoint = checkpoint.ErrUnusable
	// ErrModel means that the bytes given to [OpenModel] are no model, or one that is damaged or too new.
	ErrModel = online.ErrUnusable
	// ErrUnavailable means that this CPU or this build lacks the instruction set asked for.
	ErrUnavailable = errors.New("instruction set unavailable")
)

// CellError names the first entry, in row-major order, that cannot be used.
type CellError struct {
	Row, Col int // from 0
	Value    float64
	Err      error // the cause, such as ErrNaN
}

func (e *CellError) Error() string {
	return fmt.Sprintf("pald: entry [%d, %d] = %v is %v; %s", e.Row, e.Col, e.Value, e.Err, e.Advice())
}

// Advice says what to do about the entry.
func (e *CellError) Advice() string {
	switch {
	case errors.Is(e.Err, ErrNaN):
		return "fill it in, use +Inf for points that cannot reach each other, or drop the point"
	case errors.Is(e.Err, ErrNegative):
		return "entries must be at least 0, so clamp rounding errors to 0, or convert correlations to distances"
	case errors.Is(e.Err, ErrDiagonal):
		return "a point is at distance 0 from itself, so zero the diagonal, or convert similarities to distances"
	}
	return "pass cohesion values, not distances"
}

func (e *CellError) Unwrap() error { return e.Err }

// AsymmetryError names a pair of points whose two distances differ.
type AsymmetryError struct {
	Row, Col int // from 0, Row < Col
}

func (e *AsymmetryError) Error() string {
	return fmt.Sprintf("pald: %v: entries [%d, %d] and [%d, %d] differ; make them equal, or drop RequireSymmetry",
		ErrAsymmetric, e.Row, e.Col, e.Col, e.Row)
}

func (e *AsymmetryError) Unwrap() error { return ErrAsymmetric }

// ShapeError describes a matrix of the wrong shape.
type ShapeError struct {
	Rows, Cols int
	Err        error // ErrNotSquare or ErrTooFewPoints
	detail     string
}

func (e *ShapeError) Error() string { return fmt.Sprintf("pald: %v: %s", e.Err, e.detail) }
func (e *ShapeError) Unwrap() error { return e.Err }

func notSquare(rows, cols int, format string, args ...any) error {
	return &ShapeError{Rows: rows, Cols: cols, Err: ErrNotSquare, detail: fmt.Sprintf(format, args...)}
}
