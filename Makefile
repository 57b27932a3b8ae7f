CARGO ?= cargo
TARGET_DIR := $(or $(CARGO_TARGET_DIR),target)
ALIASES := RBasic RBasicScript
EXE := $(if $(filter Windows_NT,$(OS)),.exe)

.PHONY: build test browser bless lint doc bench differential fuzz valgrind compare-r cross install dist

# The three binaries, optimised, in target/release.
build:
	$(CARGO) build --release --locked

test:
	$(CARGO) test --workspace --locked --no-fail-fast

# The page of a trace in Chromium, which is on PATH or named by CHROMIUM.
browser:
	$(CARGO) test --workspace --locked --test poliz -- --ignored browser

# Rewrites what the golden cases and the tests of passes expect; FILTER=text picks some. Read the diff afterwards.
bless:
	BLESS=1 $(CARGO) test --locked --test golden --test passes -- $(FILTER)

lint:
	$(CARGO) fmt --all --check
	$(CARGO) clippy --workspace --all-targets --locked -- -D warnings

# The API reference, in target/doc/poliz.
doc:
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc --workspace --no-deps --locked

bench: build
	python3 bench $(BENCH)

# Against GNU R, which must be installed: the `r` dialect's output, and RBasic's values.
compare-r: build
	python3 scripts/rscript cases "$(TARGET_DIR)/release/poliz" tests/cases/r
	scripts/compare-r "$(TARGET_DIR)/release/poliz" $(addprefix tests/cases/rbasic/,builtins builtin_errors textbook)

# Generated programs with and without the JIT: PROGRAMS from each generator, starting at SEED.
PROGRAMS ?= 20000
SEED ?= 1000
differential: build
	POLIZ_BINARY="$(abspath $(TARGET_DIR))/release/poliz" POLIZ_PROGRAMS=$(PROGRAMS) \
		POLIZ_SEED=$(SEED) $(CARGO) test --locked --test differential -- $(FILTER)

# Each parser, the POLIZ reader and the decoder under cargo-fuzz, for FUZZ_SECONDS each.
fuzz:
	fuzz/run $(FUZZ_SECONDS)

# The golden cases under valgrind, which sees only what the system's allocator hands out.
valgrind:
	POLIZ_LINK=plain $(CARGO) build --release --locked --no-default-features --features cli \
		--bin poliz --target-dir "$(TARGET_DIR)/valgrind"
	for mode in off always; do \
		scripts/valgrind "$(TARGET_DIR)/valgrind/release/poliz" $$mode tests/cases || exit; \
	done

# The golden cases on Windows, AArch64 and an old x86-64, and a type check for macOS. SYSTEMS picks some.
SYSTEMS ?= windows aarch64 sse2 macos
cross:
	scripts/cross "$(TARGET_DIR)" $(SYSTEMS)

# Cargo installs three copies of the engine. The course's two names become links to one.
PREFIX ?= $(or $(CARGO_INSTALL_ROOT),$(CARGO_HOME),$(HOME)/.cargo)
install:
	$(CARGO) install --path . --locked --root "$(PREFIX)"
	cd "$(PREFIX)/bin" && for name in $(ALIASES); do ln -f poliz$(EXE) $$name$(EXE); done

# An archive of the binaries, completions, manual and examples, in target/dist. TARGET names another
# system, such as x86_64-pc-windows-gnu.
dist:
	scripts/dist "$(TARGET_DIR)" $(TARGET)
