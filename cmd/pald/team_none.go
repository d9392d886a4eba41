//go:build !mpi

package main

const mpiState = "not in this build, which would need the tag mpi"

func joinTeam(l launch) (team, error) {
	if l.several() {
		return nil, refuseCopies("which was built without MPI", "build it with -tags mpi, start only one")
	}
	return nil, nil
}
