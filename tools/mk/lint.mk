# The linters. Each is a target of its own, so that .ci/run can count them.

tracked = $(shell find boot drivers examples kbd kernel lib tests tools -name '$(1)')
C_FILES = $(call tracked,*.[ch]) $(CPP_FILES)
CPP_FILES = $(call tracked,*.cpp)
UEFI_FILES = $(filter boot/uefi/%.c tests/uefi/%.c,$(C_FILES))
I386_FILES = $(filter boot/firmware/%.c drivers/pc/%.c kernel/%.c examples/%.c tests/data/hosts/%.c,$(C_FILES)) \
    $(addprefix tests/bench/,probe_command.c guide.c released.c)
HOST_FILES = $(filter-out $(I386_FILES) $(UEFI_FILES),$(filter %.c,$(C_FILES)))
TIDY = xargs -P $$(nproc) -I FILE clang-tidy --quiet FILE -- -std=c11 -I. $(WARNINGS)
LINTERS := lint-format lint-tidy lint-flake8 lint-mypy lint-shell

.PHONY: lint format $(LINTERS)
lint: $(LINTERS) ## run clang-format, clang-tidy, flake8, mypy and shellcheck
$(LINTERS): setup

format: setup ## format the C files
	@clang-format -i $(C_FILES)

lint-format:
	@clang-format --dry-run -Werror $(C_FILES)

lint-tidy: dist
	@printf '%s\n' $(HOST_FILES) | $(TIDY) $(CLACK_CFLAGS) -D_DEFAULT_SOURCE -fno-caret-diagnostics
	@printf '%s\n' $(I386_FILES) | $(TIDY) -m32 -ffreestanding -Ibuild/dist -Iexamples -Itests/data/hosts \
	    -DFIRMWARE_COMPOSE=0 -DFIRMWARE_CODE_PAGE=437 -fno-caret-diagnostics
	@printf '%s\n' $(UEFI_FILES) | $(TIDY) $(UEFI_CFLAGS) -DFIRMWARE_COMPOSE=0 -fno-caret-diagnostics
	@clang-tidy --quiet $(CPP_FILES) -- -std=c++11 $(WARNINGS) -ffreestanding -Ibuild/dist -Iexamples

lint-flake8:
	@flake8 --max-line-length 100 tools tests

lint-mypy:
	@mypy --strict --cache-dir build/mypy tools tests/bench

lint-shell:
	@shellcheck .ci/run $(call tracked,*.sh)
