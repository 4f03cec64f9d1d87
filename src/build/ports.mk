# Building for other systems on Debian; the Makefile includes this. `make port-NAME` builds
# $(BUILD)/ports/NAME/odfmp, and `make windows` a zip around that of Windows.

PORTS := $(BUILD)/ports
ZIG ?= $(abspath $(PORTS))/zig/bin/zig
LIBRARY_SOURCES ?= $(BUILD)/sources
LIBRARY_MAKE = $(MAKE) -f src/build/libraries.mk FROM=$(LIBRARY_SOURCES)

.PHONY: windows library-sources ports ports-test

# Windows is built to be used, musl and aarch64 to be tested, and the others only to be linked.
port-%: PORT_CFLAGS = -O1
port-windows: PORT_CFLAGS = -O2
port-freebsd port-macos: PORT_CFLAGS = -O0

port-%: PORT_SYSTEM = Linux
port-%: PORT_LDFLAGS = -static
port-musl: PORT_CC = musl-gcc
port-aarch64: PORT_CC = aarch64-linux-gnu-gcc
port-aarch64: AR = aarch64-linux-gnu-ar
port-freebsd port-macos: PORT_CC = $(ZIG) cc -fno-sanitize=undefined -g0 -target $(TRIPLE)
port-freebsd port-macos: AR = $(ZIG) ar
port-freebsd port-macos: export ZIG_GLOBAL_CACHE_DIR = $(abspath $(PORTS))/zig-cache
port-freebsd port-macos: export ZIG_LOCAL_CACHE_DIR = $(abspath $(PORTS))/zig-cache
port-freebsd port-macos: $(ZIG)
port-freebsd: TRIPLE = x86_64-freebsd
port-freebsd: PORT_SYSTEM = FreeBSD
port-freebsd: PORT_LDFLAGS =
port-macos: TRIPLE = aarch64-macos
port-macos: PORT_SYSTEM = Darwin
port-macos: PORT_LDFLAGS = -L$(PORTS)/macos
port-macos: $(PORTS)/macos/libiconv.tbd
port-windows: PORT_CC = x86_64-w64-mingw32-gcc-posix -D_CRTIMP= -DMUSL_MATHEMATICS
port-windows: AR = x86_64-w64-mingw32-ar
port-windows: PORT_SYSTEM = MINGW64
port-windows: PORT_LDFLAGS = -static -s -Wl,--gc-sections,--no-insert-timestamp
port-windows: MORE_PARTS = libm

port-%: $(BUILD)/embedded.c library-sources
	+$(LIBRARY_MAKE) TO=$(PORTS)/$*/libraries CC='$(PORT_CC)' AR='$(AR)' MORE_PARTS=$(MORE_PARTS) \
		CFLAGS=$(if $(filter -O0,$(PORT_CFLAGS)),-O0,-O1)
	$(MAKE) BUILD=$(PORTS)/$* SYSTEM=$(PORT_SYSTEM) CC='$(PORT_CC)' CFLAGS='$(PORT_CFLAGS)' \
		WARNINGS='-Wall -Wextra -Werror=implicit' PIE= LDFLAGS='$(PORT_LDFLAGS)' EMBEDDED_SOURCE=$(BUILD)/embedded.c \
		LIBRARY_FLAGS='-isystem $(PORTS)/$*/libraries/include' \
		PROGRAM_LIBRARIES='$(PORTS)/$*/libraries/libraries.a $$(SYSTEM_LIBRARIES)'

library-sources: | $(filter setup,$(MAKECMDGOALS))
	+$(LIBRARY_MAKE) $(LIBRARY_SOURCES)/fetched.mk

$(abspath $(PORTS))/zig/bin/zig:
	micromamba create --yes --quiet --prefix $(abspath $(PORTS))/zig --override-channels -c conda-forge zig=0.15.2

# zig describes only macOS's C library to the linker.
$(PORTS)/macos/libiconv.tbd:
	@mkdir -p $(@D)
	printf '%s\n' '--- !tapi-tbd' 'tbd-version: 4' 'targets: [arm64-macos]' 'install-name: /usr/lib/libiconv.2.dylib' \
		'exports:' '  - targets: [arm64-macos]' '    symbols: [_iconv, _iconv_open, _iconv_close]' ... >$@

windows: port-windows
	sh src/build/zip.sh $(PORTS)/windows/odfmp.exe $(LIBRARY_SOURCES) $(BUILD)/odfmp-$(VERSION)-windows

ports: all windows port-musl port-aarch64 port-macos port-freebsd

# These run on every port, the npm package too.
NUMERIC_TESTS := $(addprefix tests/e2e/,formulas/test_truth.py formulas/test_functions.py curves/test_tracing.py \
	plane/test_plane.py)

ports-test:
	sh tests/ports/run.sh "$(abspath $(BUILD))" $(NUMERIC_TESTS)
