//go:build mpi

package main

import "github.com/fastpald/fastpald/pald/mpi"

const mpiState = "available"

type world struct{ *mpi.World }

func (w world) openShared(path string) (sharedFile, error) { return w.OpenFile(path) }

// joinTeam returns nil for a process that was started by itself.
func joinTeam() (team, error) {
	if !launched("OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK") {
		return nil, nil
	}
	w, err := mpi.Start()
	if err != nil {
		return nil, err
	}
	return world{w}, nil
}
