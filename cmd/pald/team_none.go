//go:build !mpi

package main

import (
	"errors"
	"os"
)

const mpiState = "not in this build, which would need the tag mpi"

// joinTeam refuses to be one of several copies that would each do all of the work.
func joinTeam() (team, error) {
	if launched("OMPI_COMM_WORLD_SIZE") && os.Getenv("OMPI_COMM_WORLD_SIZE") != "1" {
		return nil, errors.New("mpirun started this pald, which was built without MPI; build it with -tags mpi, or set PALD_MPI=off to run independent copies")
	}
	return nil, nil
}
