//go:build !race

package dispatch

import "github.com/fastpald/fastpald/internal/kernel"

func watch(*kernel.Set) {}
