# The host tests, in several builds of the library. pytest runs them, and the emulator tests.

TEST_CFLAGS := -std=c11 -D_DEFAULT_SOURCE -g $(WARNINGS) $(CLACK_CFLAGS) -I.
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all

flags_checked := -O1 $(SANITIZERS)
flags_small := -Os $(SANITIZERS)
flags_minimal := -O1 $(SANITIZERS) -DCLACK_MINIMAL
flags_threads := -O1 -fsanitize=thread
flags_coverage := -O0 --coverage

HOST_TESTS := $(filter-out test_threads,$(basename $(notdir $(wildcard tests/host/test_*.c))))
tests_checked := $(HOST_TESTS)
tests_small := $(filter-out test_xkb% test_usb% test_screen test_text_file,$(HOST_TESTS))
tests_minimal := test_int16 test_repeat test_ps2 test_ps2_faults
tests_threads := test_threads
tests_coverage := $(filter-out test_xkb_groups,$(HOST_TESTS))

TESTED_SOURCES := $(LIBRARY_SOURCES) lib/text_file.c drivers/pc/acpi.c $(USB_SOURCES) $(SCREEN_SOURCES) \
    $(wildcard tests/support/*.c) $(wildcard tests/data/layout-format-*.c)
TABLE_OBJECTS := build/host/all_layouts.o build/host/dist/compose_x11.o

build/host/%.o: build/%.c $(wildcard kbd/include/clack/*.h)
	@mkdir -p $(@D)
	@$(CC) $(TEST_CFLAGS) -g0 -c $< -o $@

define host_build
build/host/$(1)/%.o: %.c tools/mk/test.mk | setup
	@mkdir -p $$(@D)
	@$$(CC) $$(TEST_CFLAGS) $$(flags_$(1)) -MMD -MP -c $$< -o $$@

build/host/$(1)/everything.a: $(TESTED_SOURCES:%.c=build/host/$(1)/%.o)
	@rm -f $$@ && $$(AR) rcs --thin $$@ $$^

build/host/$(1)/test_%: build/host/$(1)/tests/host/test_%.o build/host/$(1)/everything.a $(TABLE_OBJECTS)
	@echo "LD $$@"
	@$$(CC) $$(flags_$(1)) $$^ -lcmocka -lxkbcommon -lpthread -o $$@

programs_$(1) := $(addprefix build/host/$(1)/,$(tests_$(1)))
endef
$(foreach build,checked small minimal threads coverage,$(eval $(call host_build,$(build))))
-include $(shell find build/host -name '*.d' 2>/dev/null)

UEFI_TEST_FILES := build/uefi-tests/probe.efi build/uefi-tests/loaders/unpacked
PROBE_SOURCES := $(wildcard tests/uefi/*.c) boot/uefi/services.c boot/uefi/memory.c

build/uefi-tests/probe.efi: $(PROBE_SOURCES) $(wildcard tests/uefi/*.h boot/uefi/*.h) build/dist/clack.h
	@mkdir -p $(@D)
	@clang $(UEFI_CFLAGS) -I. -fuse-ld=lld -nostdlib -Wl,/subsystem:efi_application,/entry:probe_main \
	    $(PROBE_SOURCES) -o $@

build/uefi-tests/loaders/unpacked: tools/unpack-packages.sh | setup
	@$< $(@D) grub-efi-amd64-signed refind shim-helpers-amd64-signed shim-signed systemd-boot-efi
	@touch $@

HOST_PROGRAMS := $(programs_checked) $(programs_small) $(programs_minimal) $(programs_threads)
PYTEST = $(PYTHON) -m pytest -q -p no:cacheprovider
# One worker for each core. tests/conftest.py makes the groups.
SIDE_BY_SIDE := -n auto --dist loadgroup
SABOTAGE_TESTS := tests/host/test_sabotage.py
PACKAGE_GROUPS += $(if $(call wanted,sabotage),test)

.PHONY: test sabotage soak coverage
test: all dist $(HOST_PROGRAMS) $(FUZZERS) $(UEFI_TEST_FILES) ## run the tests, side by side; TESTS="-k mouse" picks some
	@$(PYTEST) $(SIDE_BY_SIDE) tests --ignore=$(SABOTAGE_TESTS) --ignore=tests/compat \
	    --junit-xml=build/tests.xml $(TESTS)

sabotage: dist $(programs_checked) ## break the library on purpose; a host test must notice each fault
	@$(PYTEST) $(SIDE_BY_SIDE) $(SABOTAGE_TESTS) --junit-xml=build/sabotage.xml $(TESTS)

soak: all ## type 100,000 keystrokes in QEMU
	@KEYSTROKES=100000 $(PYTEST) -s tests/qemu/test_soak.py

coverage: $(programs_coverage) ## report the library's branch coverage, and the USB driver's; fails under 95%
	@find build/host/coverage -name '*.gcda' -delete
	@for test in $^; do SCHEDULES=5000 $$test >$$test.log 2>&1 || { cat $$test.log; exit 1; }; done
	@RIG_LOCK=1 build/host/coverage/test_ps2 >build/host/coverage/locked.log 2>&1
	@gcovr --branches --filter kbd/ --filter drivers/ps2/ --filter drivers/usb/ --filter drivers/glue/ \
	    --filter 'lib/(bytes|utf8)' \
	    --fail-under-branch 95 --print-summary build/host/coverage
	@gcovr --branches --filter drivers/usb/ --fail-under-branch 95 --print-summary -o build/host/coverage/usb.txt \
	    build/host/coverage
