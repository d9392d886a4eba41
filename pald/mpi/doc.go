// Package mpi shares a computation among the processes of an MPI job. It needs cgo, an MPI
// library, and the build tag mpi; without the tag it is empty. Build with CC=mpicc, which Debian's
// default library does not need.
//
// Every process makes the same calls:
//
//	world, err := mpi.Start()
//	...
//	net, err := pald.StrongTies(ctx, d, pald.WithCluster(world))
//	if err != nil {
//		log.Print(err)
//		world.Abort(1) // the others may be waiting for this one
//	}
//	...
//	err = world.Finish()
//	...
//	world.Exit(0)
package mpi
