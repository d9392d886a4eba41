#!/usr/bin/env bash
# Installs libpald under a temporary root, and builds programs against it with pkg-config.
set -euo pipefail
cd "$(dirname "$0")/../../.."
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT

make_in_root() { MAKEFLAGS='' make -s "$@" DESTDIR="$root" PREFIX=/opt/pald; }
make_in_root install
lib=$root/opt/pald/lib
flags=$(PKG_CONFIG_SYSROOT_DIR=$root PKG_CONFIG_LIBDIR=$lib/pkgconfig pkg-config --cflags --libs pald)
compile() { "${CC:-cc}" -std=c99 -O1 -Wall -Wextra -pedantic -Werror "$@" $flags -Wl,-rpath,"$lib"; }

for program in api_test points_test approximate_test place_test input_test draw_test; do
  compile -Wno-missing-field-initializers -pthread -o "$root/$program" "bindings/c/test/$program.c" -lm
  "$root/$program" "$(mktemp -d "$root/files.XXXXXX")"
done

if [[ $(uname) == Linux ]]; then
  "${CC:-cc}" -std=c99 -Wall -Wextra -Werror -I bindings/c -o "$root/host_test" bindings/c/test/host_test.c -ldl
  "$root/host_test" "$lib/libpald.so"
fi

echo "checking the first example in docs/c.md, as C and as C++"
sed -n '/^```c$/,/^```$/{/^```$/q;/^```/!p;}' docs/c.md >"$root/example.c"
compile -o "$root/example" "$root/example.c"
diff <("$root/example") <(printf '0 1\n2 3\n')
"${CXX:-c++}" -x c++ -Wall -Wextra -Werror -o "$root/example" "$root/example.c" $flags

if [[ $(uname) == Linux ]]; then
  echo "checking the soname, and that exactly the header's functions are exported"
  [[ $(readelf -d "$root/api_test") == *'[libpald.so.1]'* ]]
  diff <(nm -D --defined-only "$lib/libpald.so" | awk '$2 != "A" {print $3}' | sort) \
    <(grep -oE '\bpald_[a-z0-9_]+\(' bindings/c/pald.h | tr -d '(' | sort)
fi

echo "checking that uninstall leaves nothing, and that install needs Go just for changed sources"
make_in_root uninstall
[[ -z $(find "$root/opt" ! -type d) ]]
mkdir -p "$root/clone/bindings" "$root/clone/build"
cp -R Makefile go.mod go.sum asm internal pald "$root/clone"
cp -R bindings/c bindings/bindings.mk "$root/clone/bindings"
cp -R build/lib "$root/clone/build"
make_in_root -C "$root/clone" install GO=no-go
echo >>"$root/clone/pald/version.go"
[[ $(make_in_root -C "$root/clone" install GO=no-go 2>&1) == *'out of date'* ]]
