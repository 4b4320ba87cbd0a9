# The demo kernel. It uses the same files as any other host.

# Debian's cross compiler is made for Linux programs, so their trimmings are turned off.
FREESTANDING := -std=c11 -ffreestanding -fno-pic -fno-pie -fno-stack-protector \
    -fno-asynchronous-unwind-tables -ffunction-sections -fdata-sections
KERNEL_CFLAGS := $(FREESTANDING) $(WARNINGS) -O2 -g -march=i486 -mtune=i386 -mregparm=3 \
    -mpreferred-stack-boundary=2 -fomit-frame-pointer -I. -Ibuild/dist
KERNEL_LDFLAGS := -T linker.ld --gc-sections -z noexecstack

DEMO_SOURCES := $(wildcard kernel/console/*.c kernel/shell/*.c) kernel/input.c kernel/key_note.c kernel/files.c kernel/usb.c \
    lib/text_file.c lib/name_search.c build/known_layouts.c \
    build/demo_layouts.c build/kernel/layout.c build/dist/compose_x11.c build/font.c
KERNEL_SOURCES := $(sort $(wildcard boot/*.asm kernel/*.c drivers/pc/*.c) $(DEMO_SOURCES)) \
    $(addprefix build/dist/,clack.c clack_usb.c clack_screen.c)
KERNEL_OBJECTS := $(KERNEL_SOURCES:%=build/kernel/%.o)
ISO_FILES := $(wildcard examples/samples/*) $(wildcard $(RUN)) $(FILES)

build/kernel/settings: always ; $(call remember,$(CROSS) $(KERNEL_CFLAGS))
build/iso-settings: always ; $(call remember,$(ISO_FILES) $(RUN))

build/kernel/%.c.o: %.c build/kernel/settings | $(DIST_HEADERS)
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CROSS)gcc $(KERNEL_CFLAGS) -MMD -MP -c $< -o $@

build/kernel/%.asm.o: %.asm | setup
	@mkdir -p $(@D)
	nasm -f elf32 -g -Werror $< -o $@

build/demo_layouts.c: $(CLACK_GENERATOR) tools/layout-set.sh
	tools/layout-set.sh $(CLACK_GENERATOR) demo build/demo-layouts $@

build/known_layouts.c: $(CLACK_GENERATOR) tools/known-layouts.sh
	tools/known-layouts.sh $(CLACK_GENERATOR) >$@

build/kernel/layout.c: $(CLACK_GENERATOR) always
	@tools/chosen-layout.sh $(CLACK_GENERATOR) $@

build/font.c: tools/font.py | setup
	@mkdir -p $(@D)
	$(PYTHON) tools/font.py >$@

build/clack.elf: $(KERNEL_OBJECTS) linker.ld
	@echo "LD $@"
	@$(CROSS)ld $(KERNEL_LDFLAGS) $(KERNEL_OBJECTS) -o $@

build/clack.iso: build/clack.elf boot/grub.cfg tools/make-iso.sh build/iso-settings $(wildcard $(ISO_FILES))
	@echo "ISO $@"
	@tools/make-iso.sh $@ $< '$(RUN)' $(ISO_FILES)

-include $(KERNEL_OBJECTS:.o=.d)
