# `make run` and `make test` set up what they need first; scripts/setup.sh skips what is there.

SHELL := bash
TOOLS := $(CURDIR)/target/tools
export PATH := $(TOOLS)/bin:$(TOOLS)/node/bin:$(HOME)/.cargo/bin:$(PATH)

CARGO ?= cargo
# Every build names all targets' packages, so that Cargo settles on one set of features
# and compiles Tauri once.
BUILD := $(CARGO) build --locked --workspace --bins --examples
OPTIMISED := --config profile.dev.package.entente-core.opt-level=2 \
             --config profile.dev.package.entente-desktop.opt-level=1

.PHONY: run test lint licences test-rust test-ui test-peers test-window test-released build release ui \
        bench bench-app bench-members fuzz package test-install bindings format screenshots icons setup setup-lint setup-tests
.NOTPARALLEL:

## Build and start the app. `make run WORKSPACE=path.entente` opens a workspace.
run: ui
	$(BUILD) $(OPTIMISED)
	target/debug/entente-desktop $(if $(WORKSPACE),"$(WORKSPACE)")

## Every check and every test.
test: setup-tests lint test-ui test-rust test-peers test-window
	scripts/check-released.sh --if-present

lint: setup-lint ui
	cargo fmt --all --check
	npx biome ci --error-on-warnings
	npx tsc -p ui
	scripts/lint-scripts.sh
	$(CARGO) clippy --locked --workspace --all-targets -- -D warnings
	RUSTDOCFLAGS='-D warnings' $(CARGO) doc --locked --workspace --lib --examples --no-deps

## The crates' licences and sources, against deny.toml. Not part of `make test`: its tool is slow to build.
licences:
	@scripts/setup.sh licences
	cargo deny --locked check licenses bans sources

test-ui: setup
	npx vitest run --project ui

## Includes the check that ui/src/backend/generated.ts is current.
test-rust: ui
	$(CARGO) test --locked --workspace

## What was released still compiles against the core and the gateway. Needs the git history.
test-released: setup
	scripts/check-released.sh

test-peers: setup-tests build
	ENTENTE=target/debug/entente $(TOOLS)/venv/bin/python -m unittest discover -v -s tests/peers

## `make test-window ONLY=newcomer` runs the files whose names match.
test-window: setup-tests build
	scripts/on-virtual-screen.sh npx vitest run --project window $(ONLY)

## Install from the package and by `cargo install --git`, and use both programs. Not part of `make test`.
test-install: setup-tests package
	tests/install/deb.sh
	tests/install/cargo.sh

## `make fuzz FUZZ_SECONDS=600 ONLY="table soap"` fuzzes the readers. Not part of `make test`.
fuzz:
	@scripts/setup.sh fuzz
	fuzz/run.sh $(or $(FUZZ_SECONDS),60) $(ONLY)

## A .deb with both programs, in target/package.
package: release
	packaging/build-deb.sh

release: ui
	$(CARGO) build --locked --workspace --bins --release

build: ui
	$(BUILD)

ui: setup target/ui/index.html

# The app embeds these files, so they are rebuilt only when their sources change.
target/ui/index.html: package-lock.json assets/icon.svg $(shell find ui -mindepth 1)
	npx vite build ui

## Entente beside its peers. `make bench ONLY="check gateway"` runs those parts.
bench:
	@scripts/setup.sh bench
	python3 bench/run.py $(ONLY)

## Border summaries of 200 members, beside the check of one workspace that holds them all.
bench-members: setup
	python3 bench/members.py

## The optimised app's times to start, to open each place and to show an edit.
bench-app: setup-tests release
	INSTALLED=$(CURDIR)/target/release scripts/on-virtual-screen.sh npx vitest run --project bench $(if $(ONLY),-t "$(ONLY)")

## Regenerate the TypeScript declarations after changing a command or a type that it carries.
bindings: ui
	UPDATE_BINDINGS=1 $(CARGO) test --locked --workspace --bins bindings

format: setup-lint
	cargo fmt --all
	npx biome check --write
	$(TOOLS)/venv/bin/python -m ruff format

## Retake assets/screenshots in the real window.
screenshots: setup-tests build
	scripts/on-virtual-screen.sh npx vitest run --project screenshots

## Redraw assets/icons from assets/icon.svg.
icons:
	scripts/draw-icons.sh

setup:
	@scripts/setup.sh app

setup-lint:
	@scripts/setup.sh lint

setup-tests:
	@scripts/setup.sh tests
