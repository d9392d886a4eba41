package affinity

import (
	"errors"
	"fmt"
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

// thisThread is the thread ID that means the caller. The process ID would mean
// the main thread instead, which may itself be a pinned worker.
const thisThread = 0

// maxCPUs ends the search for the size of the kernel's masks.
const maxCPUs = 1 << 16

// setMask is a variable so that tests can play a system that refuses.
var setMask = func(mask unix.CPUSetDynamic) error {
	return unix.SchedSetaffinityDynamic(thisThread, mask)
}

// runPinned calls fn on the given CPU.
//
// The thread is locked before its mask narrows. From then on the runtime asks a
// template thread for any new thread, so none inherits the narrow mask. The mask
// is restored, instead of letting the thread die with its goroutine, because the
// goroutine may be the caller's own and the main thread cannot die.
func runPinned(cpu int, fn func()) (err error) {
	runtime.LockOSThread()
	saved, err := pin(cpu)
	if err != nil {
		runtime.UnlockOSThread()
		fn()
		return fmt.Errorf("pinning a thread to CPU %d: %w", cpu, err)
	}
	defer func() {
		if err = restore(saved); err != nil {
			// Left locked, the thread never runs another goroutine.
			err = fmt.Errorf("unpinning a thread from CPU %d: %w", cpu, err)
			return
		}
		runtime.UnlockOSThread()
	}()
	fn()
	return nil
}

// pin returns the mask that it replaced.
func pin(cpu int) (unix.CPUSetDynamic, error) {
	saved, err := threadMask(thisThread)
	if err != nil {
		return nil, err
	}
	only := unix.NewCPUSet(cpu + 1)
	only.Set(cpu)
	return saved, setMask(only)
}

func restore(saved unix.CPUSetDynamic) error {
	err := setMask(saved)
	if errors.Is(err, unix.EINVAL) {
		// The cpuset has moved off every saved CPU. The kernel cuts a full mask
		// down to the new cpuset, which is what the other threads were given.
		saved.Fill()
		err = setMask(saved)
	}
	return err
}

func threadMask(tid int) (unix.CPUSetDynamic, error) {
	return growMask(func(mask unix.CPUSetDynamic) error { return unix.SchedGetaffinityDynamic(tid, mask) })
}

// growMask calls get with ever larger masks: the kernel rejects one that cannot
// hold every possible CPU, online or not, without saying how many there are.
func growMask(get func(unix.CPUSetDynamic) error) (unix.CPUSetDynamic, error) {
	for size := 1024; ; size *= 2 {
		mask := unix.NewCPUSet(size)
		err := get(mask)
		if err == nil {
			return mask, nil
		}
		if !errors.Is(err, unix.EINVAL) || size >= maxCPUs {
			return nil, fmt.Errorf("reading the affinity mask: %w", err)
		}
	}
}

// cpusIn lists the CPUs of a mask in ascending order.
func cpusIn(mask unix.CPUSetDynamic) []int {
	count := mask.Count()
	ids := make([]int, 0, count)
	for id := 0; len(ids) < count; id++ {
		if mask.IsSet(id) {
			ids = append(ids, id)
		}
	}
	return ids
}

// currentCPU returns the CPU that the caller is on, or -1 if that is unknown.
func currentCPU() int {
	var cpu uint32
	if _, _, errno := unix.RawSyscall(unix.SYS_GETCPU, uintptr(unsafe.Pointer(&cpu)), 0, 0); errno != 0 {
		return -1
	}
	return int(cpu)
}
