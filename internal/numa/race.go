//go:build race

package numa

const raceEnabled = true
