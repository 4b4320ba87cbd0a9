# Clack's build. `make help` lists the targets; everything built goes to build/.

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
MAKEFLAGS += --no-print-directory --no-builtin-rules -j$(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)

# Debian's pytest belongs to Debian's Python, which need not be the first on PATH.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
export PYTHON
export PYTHONDONTWRITEBYTECODE := 1
export PYTHONUTF8 := 1

TOOLCHAIN ?= build/toolchain
CROSS ?= $(firstword $(if $(shell command -v i686-elf-gcc 2>/dev/null),i686-elf-) \
    $(patsubst %gcc,%,$(abspath $(wildcard $(TOOLCHAIN)/bin/i686-elf-gcc))) i686-linux-gnu-)
export CROSS

WARNINGS := -Wall -Wextra -Werror
CLACK_BUILD := build
CLACK_HOST_CFLAGS := $(WARNINGS)
include clack.mk
export CLACK_HOST_CC CLACK_HOST_CFLAGS
LIBRARY_SOURCES := $(patsubst ./%,%,$(CLACK_SOURCES))
USB_SOURCES := $(patsubst ./%,%,$(CLACK_USB_SOURCES))
SCREEN_SOURCES := $(patsubst ./%,%,$(CLACK_SCREEN_SOURCES))
LIBRARY_HEADERS := $(wildcard lib/*.h kbd/*/*.h kbd/*/*/*.h drivers/ps2/*.h)

# The settings go through the environment, so that the shell never splits them. With exec, a signal
# to make reaches the runner.
export FIRMWARE KEYBOARD MEDIUM QEMU_OPTIONS SCRIPT
VM = exec $(PYTHON) -m tools.vm --firmware="$$FIRMWARE" --keyboard="$$KEYBOARD" \
    --qemu-options="$$QEMU_OPTIONS"
# Only from the command line: many environments have an IMAGE of their own.
OWN_IMAGE := $(and $(filter command,$(origin IMAGE)),$(IMAGE))

# Whatever the goals need is installed in one go, before anything is built.
wanted = $(filter $(1),$(MAKECMDGOALS))
BOOT_GOALS := $(filter-out clean help dist generator uefi $(if $(OWN_IMAGE),script) build/dist/% $(CLACK_GENERATOR),$(or $(MAKECMDGOALS),all))
PACKAGE_GROUPS := $(if $(call wanted,toolchain),toolchain,dist $(if $(BOOT_GOALS),build)) \
    $(if $(call wanted,run debug script screenshots test bench soak),run) \
    $(if $(call wanted,firmware test bench),firmware) \
    $(if $(call wanted,uefi test bench lint%),uefi-driver) \
    $(if $(call wanted,test)$(filter-out bios BIOS,$(FIRMWARE)),uefi) \
    $(if $(call wanted,test bench soak coverage fuzz% lint%),test) \
    $(if $(call wanted,lint% format),lint)

.PHONY: setup
setup: ; @tools/setup.sh $(PACKAGE_GROUPS)
$(CLACK_GENERATOR): | setup

# A file that changes only when its text does, so that a changed setting rebuilds what it touches.
.PHONY: always
remember = @mkdir -p $(@D); echo '$(1)' | cmp -s - $@ || echo '$(1)' >$@

include $(patsubst %,tools/mk/%.mk,dist kernel firmware uefi bench fuzz test lint)
include tools/mk/compat.mk

.PHONY: all run debug script screenshots toolchain clean help
all: build/clack.iso build/clack.elf ## build the ISO and the ELF

run: all ## boot it; takes LAYOUT=, OPTIONS=, FILES=, RUN=, FIRMWARE=uefi and KEYBOARD=usb
	@$(VM) run build/clack.iso

debug: all ## boot it, stopped, for gdb
	@$(VM) debug build/clack.iso

ifneq ($(call wanted,script),)
$(if $(strip $(SCRIPT)),,$(error name a file of steps, as in make script SCRIPT=steps.txt))
endif
$(if $(and $(OWN_IMAGE),$(call wanted,run debug)),$(error only make script takes IMAGE))
script: $(if $(OWN_IMAGE),setup,all) ## play SCRIPT=steps.txt, headless, against the ISO or your own IMAGE=
	@$(VM) script $(if $(OWN_IMAGE),--medium="$$MEDIUM" "$$IMAGE",build/clack.iso) "$$SCRIPT"

screenshots: all ## take the manual's screenshots again
	@$(VM) script build/clack.iso docs/images/screenshots.txt

toolchain: setup ## build a true i686-elf GCC into build/toolchain, which is then used
	tools/build-toolchain.sh $(TOOLCHAIN)

clean: ## remove everything built but that toolchain
	rm -rf $(filter-out $(TOOLCHAIN),$(wildcard build/*))

help: ## list the targets
	@sed -n 's/^\([a-z]*\):.*## /\1\t/p' $(MAKEFILE_LIST) | expand -t 14
