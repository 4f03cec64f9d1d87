# make            builds build/odfmp
# make setup      installs the packages that building, drawing and testing need
# make demo       draws a sample as build/demo/damped.svg
# make test       runs the tests; test-sanitized runs them under ASan and UBSan
# make lint       runs the linters; fuzz and bench what they say
# make gallery    redraws docs/gallery.md and its pictures
# make windows    builds a zip for Windows
# make web        builds the page and the npm package, after `make setup web`
# make install    honours PREFIX and DESTDIR; also uninstall, dist and deb

VERSION := 0.1.0
BUILD ?= build
CFLAGS ?= -O3 -g
# Homebrew keeps Lua 5.4 aside.
PKG_CONFIG ?= $(if $(filter Darwin,$(SYSTEM)),PKG_CONFIG_PATH="$$PKG_CONFIG_PATH:$$(brew --prefix 2>/dev/null)/opt/lua@5.4/lib/pkgconfig" )pkg-config
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)

# Expanded late, because `make setup` may have to install pkg-config first.
LUA_PACKAGE = $(shell for name in lua5.4 lua-5.4 lua54 lua; do \
	$(PKG_CONFIG) --atleast-version=5.4 $$name 2>/dev/null && echo $$name && break; done)
MD_PACKAGE = $(shell $(PKG_CONFIG) --exists libmd && echo libmd)
PACKAGES = yaml-0.1 gsl mpfr cairo libpng zlib $(MD_PACKAGE) $(or $(LUA_PACKAGE),$(error Lua 5.4 or pkg-config is missing; run `make setup`))
LIBRARY_FLAGS = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(PACKAGES)))
LIBRARIES = $(shell $(PKG_CONFIG) --libs $(PACKAGES)) $(if $(MD_PACKAGE),,-lmd) $(SYSTEM_LIBRARIES)
SYSTEM_LIBRARIES = -lm -pthread $(if $(filter Darwin,$(SYSTEM)),-liconv) $(if $(WINDOWS),$(WINDOWS_LIBRARIES))
# Loading libraries would take a third of a usual run, so on Linux those that come as archives are
# linked in, all but the C library. SHARED=1 links none in.
archive_of = $(filter /%,$(shell $(CC) -print-file-name=lib$(patsubst -l%,%,$(1)).a))
linked_in = $(or $(if $(filter-out -lm -ldl -lrt -lpthread,$(filter -l%,$(1))),$(call archive_of,$(1))),$(1))
PROGRAM_LIBRARIES = $(if $(SHARED)$(filter-out Linux,$(SYSTEM)),$(LIBRARIES),-Wl$(COMMA)--as-needed \
	$(foreach word,$(LIBRARIES) $(shell $(PKG_CONFIG) --static --libs $(PACKAGES)),$(call linked_in,$(word))))
COMMA := ,

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wcast-qual -Wformat=2 -Wundef -Wvla -Wwrite-strings
# Asking for POSIX hides the rest on the BSDs, which by default show all; macOS hides lgamma_r
# unless _REENTRANT is defined.
SYSTEM := $(shell uname -s)
WINDOWS := $(filter MINGW%,$(SYSTEM))
FEATURES = $(if $(filter %BSD DragonFly,$(SYSTEM)),,-D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -D_DARWIN_C_SOURCE) \
	$(if $(filter Darwin,$(SYSTEM)),$(DARWIN_FEATURES)) $(if $(WINDOWS),$(WINDOWS_FEATURES))
# Apple's compiler would join sin and cos into a call that passes by src/os/sine.c.
DARWIN_FEATURES := -D_REENTRANT -fno-builtin-sin -fno-builtin-cos
WINDOWS_FEATURES := -DPATHS_HAVE_DRIVES -Isrc/os/windows -include src/os/windows/posix.h
WINDOWS_LIBRARIES := -municode -Wl,--stack,8388608
# Without contraction every processor computes the same digits.
LANGUAGE = -std=c11 $(FEATURES) -ffp-contract=off \
	-fno-math-errno -Isrc -DODFMP_VERSION='"$(VERSION)"' $(LIBRARY_FLAGS)
COMPILE = $(CC) -fPIE $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP

# A file in src/os/windows takes the place of its namesake in src/os.
WINDOWS_SOURCES := $(if $(WINDOWS),$(wildcard src/os/windows/*.c))
SOURCES := $(filter-out src/build/% src/web/% $(subst /windows/,/,$(WINDOWS_SOURCES)),$(sort $(wildcard src/*/*.c) $(WINDOWS_SOURCES)))
EMBEDDED := $(sort $(wildcard lua/*.lua mp-templates/*.mp tex/*.tex tex/*.tikz))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/embedded.o
LIBRARY_OBJECTS := $(filter-out $(BUILD)/src/cli/main.o,$(OBJECTS))

.PHONY: all setup demo clean
.DELETE_ON_ERROR:

PIE ?= $(if $(WINDOWS),,-pie)
PROGRAM := $(BUILD)/odfmp$(if $(WINDOWS),.exe)
all: $(PROGRAM)

$(PROGRAM): $(OBJECTS)
	$(CC) $(PIE) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(PROGRAM_LIBRARIES)

$(BUILD)/%.o: %.c Makefile | $(filter setup,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

$(BUILD)/embed: $(patsubst %,$(BUILD)/src/%.o,build/embed script/rewrite script/tokens script/translate base/buffer base/path base/pool base/text \
		os/stream $(if $(WINDOWS),os/windows/file os/windows/start os/windows/system,os/file))
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

$(BUILD)/embedded.c: $(BUILD)/embed $(EMBEDDED)
	$(BUILD)/embed $(EMBEDDED) >$@

EMBEDDED_SOURCE ?= $(BUILD)/embedded.c
$(BUILD)/embedded.o: $(EMBEDDED_SOURCE)
	$(COMPILE) -c -o $@ $<

# The demo, the page and the zip for Windows need none of what the tests do.
SETUP_GROUPS = build $(if $(filter windows,$(MAKECMDGOALS)),,draw) \
	$(if $(filter demo web windows,$(MAKECMDGOALS)),$(if $(filter test%,$(MAKECMDGOALS)),draw test),test) \
	$(filter bench lint web web-test windows,$(MAKECMDGOALS))
setup:
	sh .ci/setup $(SETUP_GROUPS)

demo: $(BUILD)/odfmp
	$(BUILD)/odfmp -o $(BUILD)/demo/ samples/damped.yaml
	cd $(BUILD)/demo && mpost damped.mp
	@echo "The figure is $(BUILD)/demo/damped.svg"

include tests/tests.mk
include src/build/install.mk
include src/build/ports.mk
include src/web/web.mk

clean:
	rm -rf $(BUILD)

-include $(OBJECTS:.o=.d)
