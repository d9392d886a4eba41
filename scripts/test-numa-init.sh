#!/bin/busybox sh
# shellcheck shell=dash
# The first and only program of the guest that test-numa.sh boots.

# Anywhere else, the last line would switch off a real machine.
if [ $$ != 1 ] || [ ! -f /pattern ]; then
	echo "this script runs only inside the guest: use test-numa.sh" >&2
	exit 1
fi

/bin/busybox --install -s /bin
export PATH=/bin PALD_TEST_NODES=2
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
echo "Linux $(uname -r), CPUs $(cat /sys/devices/system/cpu/online), nodes $(cat /sys/devices/system/node/online)"

verdict=PASS
for binary in /tests/*; do
	echo "== ${binary##*/}"
	{ "$binary" -test.v -test.run "$(cat /pattern)" 2>&1 || touch /tmp/failed; } | tee /tmp/log
	# A test that skips, or a package with none to run, has shown nothing.
	if grep -q -e '--- SKIP' /tmp/log || ! grep -q -e '^--- ' /tmp/log; then
		echo "test-numa: a test was skipped, or none matched"
		verdict=FAIL
	fi
done
[ -e /tmp/failed ] && verdict=FAIL
echo "test-numa: $verdict"
poweroff -f
