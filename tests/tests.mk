# Tests, linters, fuzzing and benchmarks; the Makefile includes this.

.PHONY: test test-unit test-e2e test-sanitized test-install lint format vectorised fuzz fuzzers bench gallery

SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(sort $(wildcard tests/unit/*/test_*.c)))
FUZZERS := spec table drawing label template
FUZZ_SECONDS ?= 600
C_FILES := $(sort $(wildcard src/*/*.[ch] tests/unit/*.[ch] tests/unit/*/*.c tests/fuzz/*.[ch]))

test: test-unit test-e2e

$(UNIT_TESTS): %: %.o $(BUILD)/tests/unit/support.o $(LIBRARY_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES) $$($(PKG_CONFIG) --libs cmocka)

test-unit: $(UNIT_TESTS)
	@set -e; for test in $^; do $$test; done

# LEFT_OUT names folders of tests/e2e to skip.
test-e2e: $(BUILD)/odfmp
	ODFMP=$(abspath $<) $(PYTHON) -B -m pytest -q -p no:cacheprovider -n auto tests/e2e $(LEFT_OUT:%=--ignore tests/e2e/%)

test-sanitized:
	SANITIZED=1 $(MAKE) test BUILD=$(BUILD)/sanitized CFLAGS='-O1 -g -Werror $(SANITIZERS)'

test-install:
	sh tests/install.sh

lint: vectorised
	$(PYTHON) -B tests/includes.py src
	$(PYTHON) -B tests/system.py src
	$(CC) $(LANGUAGE) $(WARNINGS) -Werror -fsyntax-only $(filter %.c,$(C_FILES))
	clang-format --dry-run --Werror $(C_FILES)
	printf '%s\n' $(filter %.c,$(C_FILES)) | xargs -n 1 -P "$$(nproc)" sh -c \
		'clang-tidy --quiet "$$@" -- $(subst ',,$(subst ",\",$(LANGUAGE))) 2>/dev/null' clang-tidy
	luacheck --quiet lua src/pandoc
	shellcheck .ci/run .ci/web .ci/ports .ci/setup src/build/*.sh src/cli/odfmp.bash tests/*.sh tests/ports/*.sh
	$(PYTHON) -B -m flake8 --max-line-length 110 tests docs
	$(PYTHON) -B -m mypy --strict --ignore-missing-imports --cache-dir $(BUILD)/mypy tests/bench tests/includes.py tests/system.py docs/gallery.py

format:
	clang-format -i $(C_FILES)

# Every loop marked "vectorised" must be in gcc's report.
vectorised:
	@set -e; for file in $$(grep -l '/\* vectorised' src/*/*.c); do \
		report=$$(gcc $(LANGUAGE) -O3 -fopt-info-vec-optimized -c -o /dev/null $$file 2>&1); \
		for line in $$(grep -n '/\* vectorised' $$file | cut -d: -f1); do \
			echo "$$report" | grep -m1 "^$$file:$$line:.*loop vectorized" || \
				{ echo "$$file:$$line: not vectorised"; exit 1; }; \
		done; \
	done

$(FUZZERS:%=$(BUILD)/fuzz_%): $(BUILD)/fuzz_%: $(BUILD)/tests/fuzz/%.o $(BUILD)/tests/fuzz/harness.o $(LIBRARY_OBJECTS)
	$(CC) $(CFLAGS) -fsanitize=fuzzer -o $@ $^ $(LIBRARIES)

fuzzers:
	$(MAKE) $(FUZZERS:%=$(BUILD)/fuzz/fuzz_%) BUILD=$(BUILD)/fuzz CC=clang \
		CFLAGS='-O2 -g -fsanitize=fuzzer-no-link $(SANITIZERS) -Wno-pass-failed'

# Each target for FUZZ_SECONDS; or, with FUZZ_RUNS, for that many inputs from a fixed seed.
fuzz: fuzzers
	sh tests/fuzz.sh $(BUILD)/fuzz $(if $(FUZZ_RUNS),'-runs=$(FUZZ_RUNS) -seed=1',-max_total_time=$(FUZZ_SECONDS)) $(FUZZERS)

# `make setup bench` also installs the peers. SECTIONS picks tables, such as "speed hard".
bench: $(BUILD)/odfmp
	$(PYTHON) -B tests/bench/bench.py $(abspath $<) $(SECTIONS)

gallery: $(BUILD)/odfmp
	$(PYTHON) -B docs/gallery.py $<

-include $(wildcard $(BUILD)/tests/*/*.d $(BUILD)/tests/unit/*/*.d)
