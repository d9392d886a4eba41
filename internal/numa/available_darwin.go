package numa

import "golang.org/x/sys/unix"

// available gives the installed memory, an upper bound. macOS keeps few pages
// free and compresses others on demand, so its free count would turn away work
// that fits.
func available() (int64, bool) {
	installed, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return 0, false
	}
	return int64(installed), true
}
