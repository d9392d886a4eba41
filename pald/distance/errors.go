package distance

import (
	"errors"
	"fmt"
)

// The causes of failure, for [errors.Is]. A bad option gives pald.ErrOption.
var (
	// ErrShape means that the length of Data, N and Dim do not agree, or the fields of a [Sparse].
	ErrShape = errors.New("wrong shape")

	// These come inside a [PointError].
	ErrNotFinite  = errors.New("not a finite number")
	ErrTooLarge   = errors.New("so large that distances could overflow")
	ErrZeroVector = errors.New("all zeros, so it has no cosine distance")
	ErrConstant   = errors.New("constant, so it has no correlation")
	ErrNotDegrees = errors.New("no latitude or longitude")
	ErrFuncResult = errors.New("not a distance")
)

// PointError names the first point that cannot be used. Its numbers count from 0.
type PointError struct {
	Point int
	// Coordinate is the one at fault under ErrNotFinite, ErrTooLarge and ErrNotDegrees, and else -1.
	Coordinate int
	// Other is the second point of the pair under ErrFuncResult, and else -1.
	Other int
	// Value is that coordinate, or the function's result for that pair.
	Value float64
	Err   error
}

func (e *PointError) Error() string {
	subject := fmt.Sprintf("point %d", e.Point)
	switch {
	case e.Coordinate >= 0:
		subject = fmt.Sprintf("coordinate %d of point %d, %v,", e.Coordinate, e.Point, e.Value)
	case e.Other >= 0:
		subject = fmt.Sprintf("the result for points %d and %d, %v,", e.Point, e.Other, e.Value)
	}
	return fmt.Sprintf("distance: %s is %v; %s", subject, e.Err, e.Advice())
}

// Advice says what to do about the point.
func (e *PointError) Advice() string {
	switch {
	case errors.Is(e.Err, ErrNotFinite):
		return "fill it in, or drop the point"
	case errors.Is(e.Err, ErrTooLarge):
		return "use a larger unit, or drop the point if the value marks missing data"
	case errors.Is(e.Err, ErrNotDegrees):
		return "give degrees: first the latitude, from -90 to 90, and then the longitude, from -360 to 360"
	case errors.Is(e.Err, ErrFuncResult):
		return "return a number that is at least 0, or +Inf for points that cannot be compared"
	}
	return "drop the point, or use another metric, such as euclidean"
}

func (e *PointError) Unwrap() error { return e.Err }
