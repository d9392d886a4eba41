#!/usr/bin/env bash
# Installs libpald under a temporary root, and builds programs against it with pkg-config.
set -euo pipefail
cd "$(dirname "$0")/../../.."
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT

MAKEFLAGS= make -s -f bindings/bindings.mk install DESTDIR="$root" PREFIX=/opt/pald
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
