//go:build !unix && !windows

package numa

import "fmt"

// reserve falls back on the heap, where only an impossible size can be survived.
func reserve(bytes int) (b []byte, release func(), err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%v", r)
		}
	}()
	return make([]byte, bytes), nil, nil
}
