//go:build mpi

package main

import "github.com/fastpald/fastpald/pald/mpi"

const mpiState = "available"

type world struct{ *mpi.World }

func (w world) openShared(path string) (sharedFile, error) { return w.OpenFile(path) }

// joinTeam returns nil for a process that was started by itself.
func joinTeam(l launch) (team, error) {
	if !l.mpi && !l.several() {
		return nil, nil
	}
	w, err := mpi.Start()
	if err != nil {
		return nil, err
	}
	if w.Size() == 1 && l.several() {
		_ = w.Finish() // the refusal says more
		return nil, refuseCopies("but its MPI library finds each alone", "use that library's own mpirun, give srun the --mpi that it needs")
	}
	return world{w}, nil
}
