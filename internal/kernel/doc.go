// Package kernel defines the micro-kernels: the argument of each, and its meaning as a Go loop.
// The Go loops are also the fallback for CPUs without vector kernels.
package kernel
