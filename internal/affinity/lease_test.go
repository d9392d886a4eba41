package affinity

import (
	"math"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestUnpinnedLeasesJustRun(t *testing.T) {
	for name, l := range map[string]*Lease{
		"nil":            nil,
		"zero":           {},
		"turned off":     Unpinned("--pin=false"),
		"no workers":     Claim(0, Spread),
		"negative":       Claim(-3, Spread),
		"too many":       Claim(math.MaxInt, Packed),
		"unknown policy": Claim(1, Policy(-1)),
	} {
		t.Run(name, func(t *testing.T) {
			assert.Nil(t, l.CPUs())
			assert.NotEmpty(t, l.Reason())
			ran := false
			assert.NoError(t, l.Run(5, func() { ran = true }))
			assert.True(t, ran)
			assert.Error(t, l.Run(0, nil))
			l.Release()
		})
	}
	assert.Equal(t, "--pin=false", Unpinned("--pin=false").Reason())
}

func TestClaimStaysWithinGOMAXPROCS(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := "GOMAXPROCS (1)"
	if runtime.GOOS != "linux" {
		want = "not supported on " + runtime.GOOS
	}
	assert.Contains(t, Claim(2, Spread).Reason(), want)
}

func BenchmarkClaimAndRelease(b *testing.B) {
	for b.Loop() {
		Claim(runtime.GOMAXPROCS(0), Spread).Release()
	}
}

func BenchmarkRun(b *testing.B) {
	l := Claim(1, Spread)
	defer l.Release()
	for b.Loop() {
		if err := l.Run(0, func() {}); err != nil {
			b.Fatal(err)
		}
	}
}
