# The C, Python and R bindings. The Makefile includes this.
GO ?= go
export GO

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
# It must see NumPy, SciPy, pandas, scikit-learn, pytest and mypy.
PYTHON ?= /usr/bin/python3

PALD_VERSION := $(shell sed -n 's/^.define PALD_VERSION "\(.*\)"/\1/p' bindings/c/pald.h)
# The 1 changes only if a program built against an older pald.h would break.
ifeq ($(shell uname),Darwin)
LIBPALD := libpald.1.dylib
LIBPALD_LINK := libpald.dylib
else
LIBPALD := libpald.so.1
LIBPALD_LINK := libpald.so
endif

.PHONY: lib install uninstall r-package test-c test-python test-r test-consumer lint-python

# A command that prints a checksum of all that the library can be made from.
DIGEST_SOURCES = find go.mod go.sum asm internal pald bindings/c -name test -prune -o -name testdata -prune -o \
	-type f ! -name '*_test.go' -exec cksum {} + | LC_ALL=C sort | cksum

# Go knows what is out of date, so this always asks it.
lib:
	@sources=$$($(DIGEST_SOURCES)) && bindings/c/build.sh build/lib/$(LIBPALD) && echo "$$sources" >build/lib/sources
	ln -sf $(LIBPALD) build/lib/$(LIBPALD_LINK)

# Builds only if `make lib` has not on these very sources, since `sudo make install` seldom has Go on its PATH.
install:
	@[ -f build/lib/$(LIBPALD) ] && $(DIGEST_SOURCES) | cmp -s - build/lib/sources || $(MAKE) lib || \
		{ echo "build/lib/$(LIBPALD) is missing or out of date; run 'make lib' as a user who has Go" >&2; exit 1; }
	install -d "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(INCLUDEDIR)"
	install -m 755 build/lib/$(LIBPALD) "$(DESTDIR)$(LIBDIR)"
	ln -sf $(LIBPALD) "$(DESTDIR)$(LIBDIR)/$(LIBPALD_LINK)"
	install -m 644 bindings/c/pald.h "$(DESTDIR)$(INCLUDEDIR)"
	sed -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' -e 's|@VERSION@|$(PALD_VERSION)|' \
		bindings/c/pald.pc.in >"$(DESTDIR)$(LIBDIR)/pkgconfig/pald.pc"
	chmod 644 "$(DESTDIR)$(LIBDIR)/pkgconfig/pald.pc"

uninstall:
	rm -f "$(DESTDIR)$(LIBDIR)/$(LIBPALD)" "$(DESTDIR)$(LIBDIR)/$(LIBPALD_LINK)" \
		"$(DESTDIR)$(LIBDIR)/pkgconfig/pald.pc" "$(DESTDIR)$(INCLUDEDIR)/pald.h"

r-package:
	bindings/r/tools/build.sh build

test-c: lib
	bindings/c/test/run.sh

test-python:
	PYTHON=$(PYTHON) bindings/python/tests/run.sh

test-r: r-package
	bindings/r/tools/check.sh build/fastpald_$(PALD_VERSION).tar.gz

test-consumer:
	scripts/test-consumer.sh

lint-python: build/ruff/node_modules
	$(PYTHON) -B bindings/python/lint/ruff.py
	$(PYTHON) -m mypy

build/ruff/node_modules: bindings/python/lint/package.json
	mkdir -p build/ruff
	cp $< build/ruff
	cd build/ruff && npm install --no-audit --no-fund --ignore-scripts
	touch $@
