//go:build !unix

package mapped

import (
	"errors"
	"os"
)

// Map always fails here, and the caller reads the file instead.
func Map(*os.File, int) (*File, error) { return nil, errors.ErrUnsupported }

// Evict does nothing.
func (f *File) Evict() error { return nil }

// Close does nothing.
func (f *File) Close() error { return nil }
