//go:build mpi

// MPICH's mpi.h looks for this header on the include path, where Debian's default library is not.
#if __has_include_next(<mpi_proto.h>)
#include_next <mpi_proto.h>
#else
#include <mpi/mpi_proto.h>
#endif
