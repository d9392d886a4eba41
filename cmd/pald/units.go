package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// byteSize is a flag such as 8G.
type byteSize int64

func (b *byteSize) String() string { return strconv.FormatInt(int64(*b), 10) }
func (b *byteSize) Type() string   { return "size" }

func (b *byteSize) Set(text string) error {
	number, unit := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "IB"), "B"), 1.0
	if last := len(number) - 1; last > 0 && strings.Contains("KMGT", number[last:]) {
		number, unit = number[:last], math.Pow(1024, float64(1+strings.Index("KMGT", number[last:])))
	}
	v, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if err != nil || !(v*unit >= 1 && v*unit < 1<<62) {
		return errors.New("use a number of bytes, or one with K, M, G or T, such as 8G")
	}
	*b = byteSize(v * unit)
	return nil
}

// formatBytes rounds with the given function: up for what is needed, and down for what there is, so that the two never look equal.
func formatBytes(bytes int64, round func(float64) float64) string {
	if bytes >= 10<<30 {
		return fmt.Sprintf("%.1f GiB", round(float64(bytes)*10/(1<<30))/10)
	}
	return fmt.Sprintf("%.0f MiB", round(float64(bytes)/(1<<20)))
}

// roughly keeps about two digits.
func roughly(d time.Duration) time.Duration {
	for _, unit := range []time.Duration{time.Minute, time.Second, 100 * time.Millisecond, 10 * time.Millisecond} {
		if d >= 10*unit {
			return d.Round(unit)
		}
	}
	return max(d.Round(time.Millisecond), time.Millisecond)
}
