//go:build !linux

package whole

import "os"

func reserve(*os.File, int64) error { return nil }
