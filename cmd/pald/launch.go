package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"time"
)

// launch is what mpirun or srun has told a process through the environment.
type launch struct {
	rank int
	size int  // 0 if the launcher does not say
	mpi  bool // the launcher serves an MPI library
}

// launchers has each one's variables. Slurm is last, since the others run inside its steps and inherit
// what it set. SLURM_NTASKS would not do: a batch script has that too, and is one copy.
var launchers = []struct {
	rank, size string
	mpi        bool
}{
	{"OMPI_COMM_WORLD_RANK", openMPISize, true},
	{"PMI_RANK", "PMI_SIZE", true}, // MPICH, Intel MPI, srun --mpi=pmi2
	{"PMI_ID", "", true},           // MPICH's mpiexec -pmi-port
	{"MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE", true},
	{"PMIX_RANK", slurmSize, true},
	{"SLURM_PROCID", slurmSize, false},
}

const openMPISize, slurmSize = "OMPI_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS"

// findLaunch returns the zero launch if there is none, or if PALD_MPI says to ignore it.
func findLaunch(getenv func(string) string) (l launch) {
	if getenv("PALD_MPI") == "off" {
		return l
	}
	for _, by := range launchers {
		if getenv(by.rank) == "" && (by.size == slurmSize || getenv(by.size) == "") {
			continue
		}
		l.rank, _ = strconv.Atoi(getenv(by.rank))
		l.mpi = by.mpi
		// Of the shells that srun --pty starts, only the first lives on.
		if by.size != slurmSize || getenv("SLURM_PTY_PORT") == "" {
			l.size, _ = strconv.Atoi(getenv(by.size))
		}
		break
	}
	return l
}

// several reports whether other copies are known to have been started with this one.
func (l launch) several() bool { return l.size > 1 || l.rank > 0 }

// errCopies is the refusal to be one of several copies that would each do all of the work.
var errCopies = errors.New("mpirun or srun started several copies of this pald")

const independent = "set PALD_MPI=off to run independent copies"

func refuseCopies(cause, way string) error {
	return fmt.Errorf("%w, %s; %s, or %s", errCopies, cause, way, independent)
}

// report says why a process has no team. Of several copies, the first that can know of the others gives the reason.
func (l launch) report(ctx context.Context, stderr io.Writer, err error) {
	speaker := 0
	if l.size == 0 {
		speaker = 1
	}
	if l.rank == speaker || !errors.Is(err, errCopies) {
		say(stderr, "pald: %v", err)
	} else if outlasts(ctx, 2*time.Second) { // to end sooner could end the job before the reason is given
		say(stderr, "rank %d: not run; see rank %d, or %s", l.rank, speaker, independent)
	}
}

// outlasts waits, and reports false if the launcher ends the job meanwhile.
func outlasts(ctx context.Context, wait time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(wait):
		return true
	}
}
