//go:build !purego && !noavx512 && !novbmi

package dispatch

// basic says to use none of AVX-512's later extensions, as on Skylake.
const basic = false
