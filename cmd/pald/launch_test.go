package main

import (
	"bytes"
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestLaunchersAreKnownByTheirVariables(t *testing.T) {
	const step = " SLURM_PROCID=2 SLURM_NTASKS=8 SLURM_STEP_NUM_TASKS=4"
	for name, c := range map[string]struct {
		variables string
		want      launch
	}{
		"none":                  {"", launch{}},
		"a batch script":        {"SLURM_PROCID=0 SLURM_NTASKS=8", launch{}},
		"a job array":           {"SLURM_PROCID=0 SLURM_ARRAY_TASK_ID=3 SLURM_ARRAY_TASK_COUNT=9", launch{}},
		"srun -n 1":             {"SLURM_PROCID=0 SLURM_NTASKS=8 SLURM_STEP_NUM_TASKS=1", launch{0, 1, false}},
		"srun":                  {step, launch{2, 4, false}},
		"srun --pty":            {"SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=4 SLURM_PTY_PORT=4000", launch{}},
		"srun --mpi=pmix":       {"PMIX_RANK=2" + step, launch{2, 4, true}},
		"PMIx alone":            {"PMIX_RANK=1", launch{1, 0, true}},
		"Open MPI":              {"OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=3 PMIX_RANK=1", launch{1, 3, true}},
		"a size alone":          {"OMPI_COMM_WORLD_SIZE=3", launch{0, 3, true}},
		"MPICH":                 {"PMI_RANK=0 PMI_SIZE=2", launch{0, 2, true}},
		"mpirun -np 1, in srun": {"PMI_RANK=0 PMI_SIZE=1" + step, launch{0, 1, true}},
		"independent copies":    {"PALD_MPI=off PMI_RANK=1 PMI_SIZE=2" + step, launch{}},
	} {
		variables := map[string]string{}
		for pair := range strings.FieldsSeq(c.variables) {
			name, value, _ := strings.Cut(pair, "=")
			variables[name] = value
		}
		assert.Equal(t, c.want, findLaunch(func(name string) string { return variables[name] }), name)
	}
}

func TestOneOfTheCopiesSaysWhyTheyAreRefused(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, size := range []int{4, 0} {
		var stderr bytes.Buffer
		for rank := range 4 {
			if l := (launch{rank: rank, size: size}); l.several() {
				l.report(ended, &stderr, refuseCopies("cause", "way"))
			}
		}
		assert.Equal(t, 1, strings.Count(stderr.String(), "PALD_MPI=off"), stderr.String())
	}
}
