//go:build !unix

package guard

import "testing"

// Slice returns n zero elements. This system has no guard pages to put them against.
func Slice[T any](_ testing.TB, n int, _ bool) []T { return make([]T, n) }
