CARGO ?= cargo
TARGET_DIR := $(or $(CARGO_TARGET_DIR),target)
BINARIES := poliz RBasic RBasicScript

.PHONY: build test bless lint doc bench compare-r install dist

# The three binaries, optimised, in target/release.
build:
	$(CARGO) build --release --locked

test:
	$(CARGO) test --workspace --locked --no-fail-fast

# Rewrites what the golden cases expect; FILTER=text picks some. Read the diff afterwards.
bless:
	BLESS=1 $(CARGO) test --locked --test golden -- $(FILTER)

lint:
	$(CARGO) fmt --all --check
	$(CARGO) clippy --workspace --all-targets --locked -- -D warnings

# The API reference, in target/doc/poliz.
doc:
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc --workspace --no-deps --locked

bench: build
	python3 bench $(BENCH)

# Runs the cases that are also R on GNU R, which must be installed, and compares the values.
compare-r: build
	scripts/compare-r "$(TARGET_DIR)/release/poliz" $(addprefix tests/cases/rbasic/,builtins builtin_errors textbook)

install:
	$(CARGO) install --path . --locked $(if $(PREFIX),--root "$(PREFIX)")

# An archive of the binaries, completions, manual and examples, in target/dist.
dist: build
	scripts/dist "$(TARGET_DIR)" $(BINARIES)
