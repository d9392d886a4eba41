//go:build !purego && !noavx512 && novbmi

package dispatch

const basic = true
