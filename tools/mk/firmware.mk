# The real-mode firmware: the same library, compiled with -m16.

# Where the two files go. The tests and the benchmark build theirs elsewhere.
FIRMWARE_OUTPUT ?= build
FIRMWARE_WORK := $(FIRMWARE_OUTPUT)/firmware

# It needs link-time optimisation, which a home-made i686-elf compiler often lacks.
FIRMWARE_CROSS ?= i686-linux-gnu-

compose_mode_dec := CLACK_COMPOSE_DEC
compose_mode_multi := CLACK_COMPOSE_MULTI
compose_mode_off := CLACK_COMPOSE_OFF
FIRMWARE_CODE_PAGE = $(or $(filter 437 850 852 866 1252,$(or $(CODEPAGE),437)),\
    $(error CODEPAGE is 437, 850, 852, 866 or 1252))
COMPOSE_SETTING = \
    -DFIRMWARE_COMPOSE=$(or $(compose_mode_$(or $(COMPOSE),off)),$(error COMPOSE is dec, multi or off))
FIRMWARE_SETTINGS = $(COMPOSE_SETTING) -DFIRMWARE_CODE_PAGE=$(FIRMWARE_CODE_PAGE)

# -O2 without the parts that cost the most bytes. min-pagesize tells GCC that small addresses are
# real ones.
FIRMWARE_CFLAGS := $(FREESTANDING) $(WARNINGS) -std=gnu11 -m16 -O2 -flto -fno-inline-functions \
    -fno-partial-inlining -freorder-blocks-algorithm=simple -falign-functions=1 -falign-jumps=1 \
    -falign-loops=1 -fno-jump-tables -fno-caller-saves -march=i386 -mregparm=3 \
    -mpreferred-stack-boundary=2 -fomit-frame-pointer -malign-data=abi --param=min-pagesize=0 \
    -I. -Ibuild/dist -DCLACK_NO_PS2 -DCLACK_NO_RAW_SETS -DCLACK_NO_HID -DCLACK_NO_RECORDS -DCLACK_NO_STREAM
FIRMWARE_INCLUDES := $(wildcard boot/firmware/*.inc)
FIRMWARE_OBJECTS := $(patsubst %,$(FIRMWARE_WORK)/%.o,$(basename $(notdir \
    $(filter-out %/boot_image.asm,$(wildcard boot/firmware/*.asm)))))

$(FIRMWARE_WORK)/settings: always ; $(call remember,$(FIRMWARE_CROSS) $(FIRMWARE_CFLAGS) $(FIRMWARE_SETTINGS))

$(FIRMWARE_WORK)/layout.c: $(CLACK_GENERATOR) always
	@tools/chosen-layout.sh $(CLACK_GENERATOR) $@ --code-page $(FIRMWARE_CODE_PAGE)

$(FIRMWARE_WORK)/%.o: boot/firmware/%.asm $(FIRMWARE_INCLUDES) | setup
	@mkdir -p $(@D)
	@nasm -f elf32 -Werror -Iboot/firmware/ $< -o $@

$(FIRMWARE_WORK)/clack.elf: $(wildcard boot/firmware/*.[ch]) boot/firmware/firmware.ld $(FIRMWARE_OBJECTS) \
    build/dist/clack.c $(FIRMWARE_WORK)/layout.c $(FIRMWARE_WORK)/settings
	@echo "LD $@"
	@$(FIRMWARE_CROSS)gcc $(FIRMWARE_CFLAGS) $(FIRMWARE_SETTINGS) -nostdlib -static -T boot/firmware/firmware.ld \
	    -Wl,--gc-sections,--build-id=none,--no-warn-rwx-segments,--entry=0 $(filter %.c %.o,$^) -o $@

$(FIRMWARE_OUTPUT)/clack.rom: $(FIRMWARE_WORK)/clack.elf tools/option_rom.py
	@$(FIRMWARE_CROSS)objcopy -O binary -j .image $< $(FIRMWARE_WORK)/image
	@$(PYTHON) tools/option_rom.py $(FIRMWARE_WORK)/image $@

$(FIRMWARE_OUTPUT)/clack-boot.img: boot/firmware/boot_image.asm $(FIRMWARE_INCLUDES) $(FIRMWARE_OUTPUT)/clack.rom
	@nasm -f bin -Werror -Iboot/firmware/ -DROM_FILE='"$(FIRMWARE_OUTPUT)/clack.rom"' $< -o $@

.PHONY: firmware
firmware: $(FIRMWARE_OUTPUT)/clack-boot.img ## build clack.rom and clack-boot.img; takes LAYOUT=, OPTIONS=, CODEPAGE= and COMPOSE=
	@echo "Wrote $(FIRMWARE_OUTPUT)/clack.rom and $<"
