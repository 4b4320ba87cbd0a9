# The examples. Each needs only Clack's dist files, an x86 GCC and NASM.
#   make -C examples CLACK=path/to/dist OUT=folder
#   qemu-system-x86_64 -nic none -serial stdio -kernel folder/longmode.elf

CLACK ?= ../build/dist
OUT ?= ../build/examples

CFLAGS := -std=c11 -O2 -Wall -Wextra -Werror -ffreestanding -fno-pic -fno-stack-protector \
    -mgeneral-regs-only -ffunction-sections -fdata-sections -I. -I$(CLACK)
LDFLAGS := -nostdlib -static -no-pie -Wl,-T,linker.ld,--gc-sections,--build-id=none,-z,max-page-size=4096
COMMON := machine.c $(CLACK)/clack.c
BASE := 0xFFFFFFFF80000000

all: $(patsubst %,$(OUT)/%.elf,interrupt twolayouts bootmenu longmode higherhalf usb)

$(OUT)/start%.o: start.asm
	mkdir -p $(OUT)
	nasm -f elf$* $< -o $@

$(OUT)/interrupt.elf $(OUT)/twolayouts.elf: $(OUT)/%.elf: $(OUT)/start32.o %/kernel.c machine.c
	$(CC) -m32 $(CFLAGS) $(LDFLAGS) $^ -o $@

$(OUT)/bootmenu.elf: $(OUT)/start32.o bootmenu/kernel.c $(COMMON)
	$(CC) -m32 $(CFLAGS) -Os -DCLACK_MINIMAL $(LDFLAGS) $^ -o $@

# Multiboot loaders take only 32-bit files, whatever code is in them.
$(OUT)/longmode.elf: $(OUT)/start64.o longmode/kernel.c $(COMMON) $(CLACK)/layouts/de.c
	$(CC) -m64 -mno-red-zone $(CFLAGS) $(LDFLAGS) $^ -o $@
	objcopy -O elf32-i386 $@

$(OUT)/start-high.o: start.asm
	mkdir -p $(OUT)
	nasm -f elf64 -DBASE=$(BASE) $< -o $@

$(OUT)/usb.elf: $(CLACK)/clack_usb.c
$(OUT)/higherhalf.elf $(OUT)/usb.elf: $(OUT)/%.elf: $(OUT)/start-high.o %/kernel.c paging.c $(COMMON) $(CLACK)/layouts/de.c
	$(CC) -m64 -mno-red-zone -mcmodel=kernel $(CFLAGS) -Wl,--defsym=BASE=$(BASE) $(LDFLAGS) $^ -o $@
	objcopy -O elf32-i386 $@
