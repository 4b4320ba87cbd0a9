# The examples. Each needs only Clack's dist files, an x86 GCC and NASM.
#   make -C examples [CLACK=path/to/dist] [OUT=folder]
#   qemu-system-x86_64 -nic none -serial stdio -kernel folder/longmode.elf
# `make cpp` needs g++ as well, and `make rust` bindgen and rustc.

# In the tarball the dist files are one folder up, and in a checkout `make dist` writes them.
IN_TARBALL := $(wildcard ../clack.h)
CLACK ?= $(if $(IN_TARBALL),..,../build/dist)
OUT ?= $(if $(IN_TARBALL),build,../build/examples)

CFLAGS := -std=c11 -O2 -Wall -Wextra -Werror -ffreestanding -fno-pic -fno-stack-protector \
    -mgeneral-regs-only -ffunction-sections -fdata-sections -I. -I$(CLACK)
LDFLAGS := -nostdlib -static -no-pie -Wl,-T,linker.ld,--gc-sections,--build-id=none,-z,max-page-size=4096
COMMON := machine.c $(CLACK)/clack.c
BASE := 0xFFFFFFFF80000000

all: $(patsubst %,$(OUT)/%.elf,interrupt twolayouts bootmenu longmode higherhalf usb)
cpp rust: %: $(OUT)/%.elf
.PHONY: all cpp rust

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

$(OUT)/cpp.elf: $(OUT)/start32.o cpp/kernel.cpp machine.c
	$(CXX) -m32 $(patsubst -std=%,-std=c++11,$(CFLAGS)) -fno-exceptions -fno-rtti -c cpp/kernel.cpp -o $(OUT)/cpp.o
	$(CC) -m32 $(CFLAGS) $(LDFLAGS) $< $(OUT)/cpp.o machine.c -o $@

$(OUT)/clack.rs: $(CLACK)/clack.h
	mkdir -p $(OUT)
	bindgen --use-core --ctypes-prefix core::ffi --no-prepend-enum-name --no-layout-tests $< -o $@ -- -ffreestanding

# A real kernel has --target x86_64-unknown-none. This one makes do with the build machine's.
$(OUT)/rust.elf: $(OUT)/start64.o rust/kernel.rs $(OUT)/clack.rs $(COMMON) $(CLACK)/layouts/de.c
	CLACK_BINDINGS=$(abspath $(OUT)/clack.rs) rustc --edition 2021 -D warnings -O -C panic=abort \
	    -C no-redzone -C relocation-model=static --crate-type lib --emit obj rust/kernel.rs -o $(OUT)/rust.o
	$(CC) -m64 -mno-red-zone $(CFLAGS) $(LDFLAGS) $(filter %.o %.c,$^) $(OUT)/rust.o -o $@
	objcopy -O elf32-i386 $@
