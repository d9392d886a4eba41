#!/usr/bin/env bash
# Runs the TestTwoNodes* tests in an emulated machine with two NUMA nodes, each
# a socket of two cores with two threads. It shows where pages land, not how
# fast they are. The guest has no disk and no network device.
#
# Usage: scripts/test-numa.sh [package ...]
#
#   PALD_TEST_KERNEL   an x86-64 kernel image with NUMA; by default Debian's
#                      cloud kernel, fetched once with apt-get and not installed
#   PALD_TEST_RUN      the tests to run (default ^TestTwoNodes)
#   PALD_TEST_TIMEOUT  seconds that the guest may take (default 300)
#
# On Debian for amd64: apt-get install qemu-system-x86 busybox-static cpio
set -euo pipefail

die() {
	echo "test-numa: $*" >&2
	exit 1
}

# Prints the path of the cached kernel, after fetching it if need be.
debian_kernel() {
	local cache=${XDG_CACHE_HOME:-$HOME/.cache}/fastpald package
	if [[ ! -s $cache/vmlinuz ]]; then
		package=$(apt-cache depends linux-image-cloud-amd64 | awk '$1 == "Depends:" && $2 ~ /^linux-image-/ { print $2 }') || true
		[[ -n $package ]] || die "apt knows no linux-image-cloud-amd64: run apt-get update, or set PALD_TEST_KERNEL"
		(cd "$work" && apt-get download -qq "$package" >&2) || die "cannot download $package: run apt-get update"
		dpkg-deb --fsys-tarfile "$work"/linux-image-*.deb | tar -xO --wildcards './boot/vmlinuz-*' >"$work/vmlinuz" ||
			die "$package holds no kernel image: set PALD_TEST_KERNEL"
		mkdir -p "$cache"
		mv "$work/vmlinuz" "$cache/vmlinuz"
	fi
	echo "$cache/vmlinuz"
}

for tool in go qemu-system-x86_64 busybox cpio timeout; do
	command -v "$tool" >/dev/null || die "$tool is missing: see the top of $0"
done
busybox=$(command -v busybox)
if ldd "$busybox" >/dev/null 2>&1; then
	die "$busybox needs shared libraries, which the guest lacks: install busybox-static"
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
kernel=${PALD_TEST_KERNEL:-$(debian_kernel)}
[[ -r $kernel ]] || die "cannot read the kernel image $kernel"
kernel=$(realpath "$kernel")

cd "$(dirname "$0")/.."
(($#)) || set -- ./internal/numa ./internal/affinity ./internal/sched
export CGO_ENABLED=0 GOOS=linux GOARCH=amd64
packages=$(go list "$@")

root=$work/root
mkdir -p "$root"/{bin,dev,proc,sys,tests,tmp}
cp "$busybox" "$root/bin/busybox"
install -m 755 scripts/test-numa-init.sh "$root/init"
printf '%s\n' "${PALD_TEST_RUN:-^TestTwoNodes}" >"$root/pattern"
for package in $packages; do
	binary=$root/tests/${package//\//_}
	go test -c -o "$binary" "$package"
	[[ -x $binary ]] || die "$package has no tests"
done
(cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$work/initramfs"

# Emulation needs no privilege. It shows SMT siblings only for an Intel CPU.
# Automatic balancing would hide and move pages while the tests look for them.
timeout --foreground "${PALD_TEST_TIMEOUT:-300}" qemu-system-x86_64 \
	-nodefaults -no-user-config -nic none -display none -serial stdio -no-reboot \
	-accel tcg -cpu max,vendor=GenuineIntel -smp 8,sockets=2,cores=2,threads=2 -m 1G \
	-object memory-backend-ram,id=ram0,size=512M -numa node,nodeid=0,cpus=0-3,memdev=ram0 \
	-object memory-backend-ram,id=ram1,size=512M -numa node,nodeid=1,cpus=4-7,memdev=ram1 \
	-kernel "$kernel" -initrd "$work/initramfs" \
	-append 'console=ttyS0 quiet panic=-1 transparent_hugepage=madvise numa_balancing=disable' \
	</dev/null | tee "$work/console" || die "the guest did not start, or ran out of time"
echo # the guest's last line is cut short

# The emulator's exit status says nothing about the tests.
grep -q '^test-numa: PASS' "$work/console" || die "failed"
