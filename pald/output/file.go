package output

import "github.com/fastpald/fastpald/internal/sink/whole"

// File is a file that appears under its name only when it is complete. Until Commit it is a temporary file beside the
// target, and a file that is already there stays as it was. Its methods may be called from many goroutines at once.
//
//   - Write, WriteAt and ReadAt are those of package io.
//   - Truncate(size int64) error sets the size. On Linux it also reserves the space, so that a full disk shows before the work.
//   - Commit() error closes the file and gives it its name. If that fails, or any write did, it does as Abort.
//     It does not wait for the disk, so it guards against a program that fails or is killed, but not against a power cut.
//   - Abort() closes and removes the temporary file. After Commit or Abort it does nothing, so it can be deferred.
//   - InPlace() bool reports that the target is a device, a pipe or an open descriptor, on which only Write can be relied.
//   - Temporary() string is the name that the file has until Commit, for another process that writes part of it.
type File = whole.File

// Create starts to write the file at path. End with its Commit or Abort.
//
// A file that is replaced keeps its permissions, and a new one gets what the umask allows.
// Symbolic links are followed, and stay links. Devices and named pipes are written in place.
// The temporary files that killed processes left for the same path are removed.
func Create(path string) (*File, error) { return whole.Create(path) }
