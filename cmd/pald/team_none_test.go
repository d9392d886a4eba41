//go:build linux && !mpi

package main

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestABuildWithoutMPIRefusesToBeOneOfSeveral(t *testing.T) {
	t.Setenv("SLURM_PROCID", "0")
	t.Setenv("SLURM_NTASKS", "4")
	code, stderr := start(t, nil, os.Args[0], "depths", cities).wait()
	assert.Zero(t, code, "a batch script: %s", stderr)

	t.Setenv("SLURM_STEP_NUM_TASKS", "4")
	code, stderr = start(t, nil, os.Args[0], "depths", cities).wait()
	assert.Equal(t, exitFailure, code)
	assert.Regexp(t, "built without MPI.*PALD_MPI=off", stderr)

	t.Setenv("PALD_MPI", "off")
	code, stderr = start(t, nil, os.Args[0], "depths", cities).wait()
	assert.Zero(t, code, stderr)
}
