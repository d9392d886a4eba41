// Package affinity pins worker threads to cores that nobody else has claimed.
//
// A run claims a [Lease], calls [Lease.Run] on each worker's goroutine, and
// releases the lease when they are done. Pinning is a matter of speed only:
// wherever it is refused or would do harm, the work runs unpinned and the lease
// says why.
//
// Claims cover whole physical cores, and other processes see them as advisory
// locks on the cores' sysfs directories. Containers that each mount their own
// sysfs do not see each other's locks. To keep those apart as well as can be,
// a claim starts from the CPU that the kernel gave the caller, not from CPU 0.
package affinity
