# The UEFI driver, and the application that holds it. clang and lld write PE files on any host.

# Where the two files go. The tests and the benchmark build theirs elsewhere.
UEFI_OUTPUT ?= build
UEFI_WORK := $(UEFI_OUTPUT)/uefi

# What clack-boot.efi starts. The setting goes through the environment, which keeps its backslashes.
export LOADER

UEFI_HEADERS := -isystem /usr/include/efi -isystem /usr/include/efi/x86_64
# A timer interrupt may come at any time, and firmware need not save the vector registers for it.
UEFI_CFLAGS := --target=x86_64-unknown-windows -std=c11 -ffreestanding -fno-stack-protector \
    -mno-stack-arg-probe -mno-red-zone -mgeneral-regs-only -Os -ffunction-sections -fdata-sections \
    $(WARNINGS) $(UEFI_HEADERS) -Ibuild/dist -DCLACK_NO_RECORDS -DCLACK_NO_STREAM
# With no time stamp, the same sources give the same file, and so the same TPM measurement.
UEFI_LINK := lld-link /nologo /nodefaultlib /opt:ref /nxcompat /timestamp:0 /include:sbat

ONLY_IN_DRIVER := driver
ONLY_IN_APPLICATION := application loader loader_path
IN_BOTH := clack layout $(filter-out $(ONLY_IN_DRIVER) $(ONLY_IN_APPLICATION),\
    $(basename $(notdir $(wildcard boot/uefi/*.c))))
UEFI_COMPILE = @clang $(UEFI_CFLAGS) $(COMPOSE_SETTING) -c $< -o $@

$(UEFI_WORK)/settings: always ; $(call remember,$(UEFI_CFLAGS) $(COMPOSE_SETTING))

$(UEFI_WORK)/layout.c: $(CLACK_GENERATOR) always
	@tools/chosen-layout.sh $(CLACK_GENERATOR) $@

$(UEFI_WORK)/loader_path.c: always
	@tools/chosen-loader.sh $@

$(UEFI_WORK)/%.o: boot/uefi/%.c $(wildcard boot/uefi/*.h) build/dist/clack.h $(UEFI_WORK)/settings | setup
	$(UEFI_COMPILE)
$(UEFI_WORK)/%.o: $(UEFI_WORK)/%.c build/dist/clack.h $(UEFI_WORK)/settings | setup
	$(UEFI_COMPILE)
$(UEFI_WORK)/clack.o: build/dist/clack.c $(UEFI_WORK)/settings | setup
	$(UEFI_COMPILE)

$(UEFI_OUTPUT)/clack-driver.efi: $(patsubst %,$(UEFI_WORK)/%.o,$(ONLY_IN_DRIVER) $(IN_BOTH))
	@$(UEFI_LINK) /subsystem:efi_boot_service_driver /entry:driver_main $(filter %.o,$^) /out:$@

$(UEFI_OUTPUT)/clack-boot.efi: $(patsubst %,$(UEFI_WORK)/%.o,$(ONLY_IN_APPLICATION) $(IN_BOTH))
	@$(UEFI_LINK) /subsystem:efi_application /entry:application_main $(filter %.o,$^) /out:$@

.PHONY: uefi
uefi: $(UEFI_OUTPUT)/clack-driver.efi $(UEFI_OUTPUT)/clack-boot.efi ## build clack-driver.efi and clack-boot.efi; takes LAYOUT=, OPTIONS=, COMPOSE= and LOADER=
	@echo "Wrote $(word 1,$^) and $(word 2,$^)"
