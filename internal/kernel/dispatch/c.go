//go:build cgo && !purego && (!amd64 || cback)

package dispatch

import "github.com/fastpald/fastpald/internal/kernel/cback"

func init() { cgo.kernels = cback.Kernels }
