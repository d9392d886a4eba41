package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fastpald/fastpald/internal/kernel"
)

func TestAnEstimateSaysSoEvenWhenQuiet(t *testing.T) {
	path := cloudsFile(t, 3)
	for _, command := range []string{"ties", "communities", "clusters"} {
		o := succeed(t, command, path, "--approximate", "--list-size", "64", "-q")
		assert.Regexp(t, `note: this is an estimate, with cohesion off by about [\d.]+% of the threshold`, o.stderr)
	}
	assert.NotEqual(t, succeed(t, "ties", path, "--approximate", "--seed", "1").stdout, succeed(t, "ties", path, "--approximate").stdout)
	whole := succeed(t, "ties", path, "--approximate", "--list-size", "600")
	assert.Equal(t, succeed(t, "ties", path).stdout, whole.stdout)
	assert.NotContains(t, whole.stderr, "estimate")
}

func TestRefusalsAboutEstimates(t *testing.T) {
	for args, want := range map[string]string{
		"depths --approximate":                  "does not serve depths",
		"cohesion --approximate":                "does not serve cohesion",
		"ties --list-size 64":                   "add --approximate",
		"ties --seed 1":                         "add --approximate",
		"ties --approximate --list-size 2":      "use 16 to 16384",
		"ties --approximate --asymmetric":       "--asymmetric is only for an exact run",
		"ties --approximate --checkpoint steps": "--checkpoint is only for an exact run",
	} {
		o := invoke(t.Context(), "", append(strings.Fields(args), cities)...)
		assert.Equal(t, exitUsage, o.code, args)
		assert.Contains(t, o.stderr, want, args)
	}
	o := invoke(t.Context(), "a b\nb c\nc d\n", "ties", "-", "--kind", "graph", "--approximate")
	assert.Equal(t, exitFailure, o.code)
	assert.Contains(t, o.stderr, "is a graph, and --approximate needs points")
}

func TestALargeExactRunNamesTheEstimate(t *testing.T) {
	path := textFile(t, "x,y", 30_000, func(i int) string { return fmt.Sprintf("%d.5,%d.25", i*7919%30_011, i*104_729%30_013) })
	assert.Contains(t, invoke(t.Context(), "", "ties", path, "--memory", "400M").stderr, "--approximate")
	assert.NotContains(t, invoke(t.Context(), "", "depths", path, "--memory", "400M").stderr, "--approximate")
	assert.Contains(t, succeed(t, "ties", path, "--memory", "400M", "--approximate", "--dry-run").stdout, "plan: approximate")
	assert.Contains(t, invoke(t.Context(), "", "ties", path, "--memory", "100M", "--approximate").stderr, "lower --list-size")

	long := planned{estimable: true}
	long.Kernels, long.Seconds = new(kernel.Set), map[string]float64{"focus": longRun.Seconds() + 1}
	assert.Contains(t, long.String(), "--approximate")
	long.Seconds["focus"] -= 2
	assert.NotContains(t, long.String(), "--approximate")
}
