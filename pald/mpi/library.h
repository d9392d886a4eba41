//go:build mpi

// The MPI library is the one that CC=mpicc names, or else Debian's default.
#if __has_include(<mpi.h>)
#include <mpi.h>
#else
#include <mpi/mpi.h>
#endif

// Debian installs MPICH as libmpich, beside an Open MPI that is libmpi. The linker comes to our -lmpi
// before it comes to the library that mpicc names, and passes over it only if every reference is weak.
#if defined(MPICH) && __has_include(<mpi/mpi-ext.h>)
#pragma weak MPI_Abort
#pragma weak MPI_Allgather
#pragma weak MPI_Barrier
#pragma weak MPI_Bcast
#pragma weak MPI_Comm_dup
#pragma weak MPI_Comm_free
#pragma weak MPI_Comm_rank
#pragma weak MPI_Comm_set_errhandler
#pragma weak MPI_Comm_size
#pragma weak MPI_Comm_split_type
#pragma weak MPI_Error_string
#pragma weak MPI_File_close
#pragma weak MPI_File_open
#pragma weak MPI_File_read_at
#pragma weak MPI_File_write_at
#pragma weak MPI_Finalize
#pragma weak MPI_Get_count
#pragma weak MPI_Init_thread
#pragma weak MPI_Initialized
#pragma weak MPI_Is_thread_main
#pragma weak MPI_Query_thread
#pragma weak MPI_Sendrecv
#endif
