//go:build !race

package numa

const raceEnabled = false
