// Package asm holds the vector kernels that the module in ../gen generates.
//
// It is not an API: every argument is a type of an internal package, so only fastpald can call them.
package asm
