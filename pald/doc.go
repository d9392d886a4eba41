// Package pald computes partitioned local depth.
package pald
