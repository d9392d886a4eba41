package numa

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

var globalMemoryStatusEx = windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")

// memoryStatus has the layout of MEMORYSTATUSEX. Each total is left blank.
type memoryStatus struct {
	length, _       uint32
	_, physical     uint64
	_, commit       uint64
	_, addressSpace uint64
	_               uint64
}

func available() (int64, bool) {
	if globalMemoryStatusEx.Find() != nil {
		return 0, false
	}
	var free memoryStatus
	free.length = uint32(unsafe.Sizeof(free))
	if ok, _, _ := globalMemoryStatusEx.Call(uintptr(unsafe.Pointer(&free))); ok == 0 {
		return 0, false
	}
	return int64(min(free.physical, free.commit, free.addressSpace)), true
}
