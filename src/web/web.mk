# The page and the npm package; the Makefile includes this. docs/web.md lists the targets.

.PHONY: web web-lint web-format web-test web-test-numbers web-bench

WEB := $(BUILD)/web
WEB_BUILD := $(BUILD)/wasm
WASM_CLANG ?= clang-19
WASM_CC = $(WASM_CLANG) --target=wasm32-wasi -isystem src/web/libc -mllvm -wasm-enable-sjlj -mexception-handling \
	-mbulk-memory -mnontrapping-fptoint
WASM_LIBRARIES := $(WEB_BUILD)/libraries
WASM_SOURCES := $(filter-out src/os/% src/cli/% src/typeset/% src/picture/png.c,$(SOURCES)) \
	src/os/sine.c src/os/sort.c $(wildcard src/web/*.c src/web/libc/*.c)
WASM_OBJECTS := $(WASM_SOURCES:%.c=$(WEB_BUILD)/%.o) $(WEB_BUILD)/embedded.o
WASM_COMPILE = $(WASM_CC) -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -ffp-contract=off -Isrc \
	-isystem $(WASM_LIBRARIES)/include -Wall -O2 -MMD -MP

$(WASM_LIBRARIES)/libraries.a: src/build/libraries.mk | library-sources
	+$(LIBRARY_MAKE) TO=$(@D) PARTS='yaml lua gsl mpfr md zlib png' \
		CC='$(WASM_CC) -D_WASI_EMULATED_SIGNAL -D_WASI_EMULATED_PROCESS_CLOCKS -DL_tmpnam=32' CFLAGS=-O2
	touch $@

$(WEB_BUILD)/%.o: %.c src/web/web.mk | $(WASM_LIBRARIES)/libraries.a
	@mkdir -p $(@D)
	$(WASM_COMPILE) -c -o $@ $<

$(WEB_BUILD)/embedded.o: $(BUILD)/embedded.c | $(WASM_LIBRARIES)/libraries.a
	$(WASM_COMPILE) -c -o $@ $<

# With the stack first, its overflow is a trap and spoils no data.
$(WEB_BUILD)/odfmp.wasm: $(WASM_OBJECTS) $(WASM_LIBRARIES)/libraries.a
	$(WASM_CLANG) --target=wasm32-wasi -mexec-model=reactor -o $@ $^ -lwasi-emulated-process-clocks \
		-Wl,--export=web_render,--strip-all,--compress-relocations,--stack-first,-z,stack-size=8388608,--max-memory=2147483648

# npm's packages stay out of src/, so the scripts are checked and bundled in a copy beside them.
WEB_COPY := $(WEB_BUILD)/scripts
WEB_FILES := $(wildcard src/web/*.json src/web/*.mjs src/web/*.ts $(addprefix src/web/,mathjax/* module/* page/*))
WEB_TOOL = $(abspath $(WEB_COPY))/node_modules/.bin

$(WEB_COPY)/node_modules/.package-lock.json: src/web/package.json src/web/package-lock.json | $(filter setup,$(MAKECMDGOALS))
	mkdir -p $(WEB_COPY)
	cp $^ $(WEB_COPY)
	cd $(WEB_COPY) && npm ci --ignore-scripts --no-audit --no-fund

$(WEB_COPY)/copied: $(WEB_FILES) $(WEB_COPY)/node_modules/.package-lock.json
	cd $(WEB_COPY) && rm -rf mathjax module page
	tar -C src/web -cf - $(WEB_FILES:src/web/%=%) | tar -C $(WEB_COPY) -xf -
	touch $@

WEB_PACKAGE := $(WEB)/odfmp-$(VERSION).tgz
WEB_NOTICES = $(patsubst %,$(LIBRARY_SOURCES)/%/debian/copyright,libyaml lua5.4 gsl mpfr4 gmp libmd zlib libpng1.6 musl)

$(WEB_PACKAGE): $(WEB_COPY)/copied $(WEB_BUILD)/odfmp.wasm $(BUILD)/odfmp docs/web.md $(wildcard samples/*)
	cp $(WEB_BUILD)/odfmp.wasm $(WEB_COPY)
	$(BUILD)/odfmp --schema >$(WEB_COPY)/schema.json
	cat $(WEB_NOTICES) >$(WEB_COPY)/notices.txt
	cd $(WEB_COPY) && node bundle.mjs "$(CURDIR)" "$(abspath $(WEB))" $(VERSION) && \
		$(WEB_TOOL)/tsc --noEmit false --declaration --emitDeclarationOnly --noCheck --rootDir . --outDir types
	cp $(addprefix $(WEB_COPY)/types/module/,index.d.ts messages.d.ts types.d.ts) $(WEB)/package
	cd $(WEB) && npm pack --silent ./package >/dev/null

web: $(WEB_PACKAGE)
	@echo "The page is $(WEB)/page/index.html, and the npm package $(WEB_PACKAGE)"

web-lint: $(WEB_COPY)/copied
	cd src/web && $(WEB_TOOL)/biome ci --error-on-warnings . ../../tests/web
	cd $(WEB_COPY) && $(WEB_TOOL)/tsc
	clang-format --dry-run --Werror src/web/libc/*

web-format: $(WEB_COPY)/copied
	cd src/web && $(WEB_TOOL)/biome check --write . ../../tests/web

web-test: $(WEB_PACKAGE)
	BUILD="$(abspath $(BUILD))" node --test --test-reporter spec --test-concurrency 2 tests/web/*.test.mjs
	BUILD=$(BUILD) $(PYTHON) -B -m pytest -q -p no:cacheprovider tests/web

web-test-numbers: $(WEB_PACKAGE)
	BUILD="$(abspath $(BUILD))" ODFMP=the-npm-package PYTHONPATH=tests/web \
		$(PYTHON) -B -m pytest -q -p no:cacheprovider -p as_command -n auto $(NUMERIC_TESTS)

web-bench: $(WEB_PACKAGE)
	BUILD="$(abspath $(BUILD))" node tests/web/bench.mjs

-include $(WASM_OBJECTS:.o=.d)
