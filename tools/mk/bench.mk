# What the benchmarks measure. docs/performance.md has the method.

SIZE_CFLAGS := $(FREESTANDING) $(WARNINGS) -Os -march=i486 -mpreferred-stack-boundary=2 \
    -fomit-frame-pointer -Ibuild/dist
SIZE_LDFLAGS := -nostdlib -static -Wl,--build-id=none,--unresolved-symbols=ignore-all
GUIDE_OBJECTS := guide-O2.o guide-O0.o guide-clang-O2.o guide-clang-O0.o
BENCH_FILES := $(addprefix build/bench/,probe.img probe.elf core core_small core_in_place \
    minimal.elf german.elf $(GUIDE_OBJECTS) \
    all_layouts.o compose_x11.o us/clack.rom de/clack.rom de/clack-driver.efi) build/clack.elf
DIST_PAIR := build/dist/clack.c build/dist/clack.h
GERMAN := build/bench/de.c

$(filter build/bench/%,$(BENCH_FILES)): tools/mk/bench.mk build/kernel/settings | build/bench/
build/bench/: ; @mkdir -p $@

build/bench/probe.img: tests/bench/probe.asm | setup
	nasm -f bin -DBOOT_SECTOR $< -o $@

build/bench/probe.elf: $(KERNEL_OBJECTS) $(addprefix build/kernel/tests/bench/,probe.asm.o probe_command.c.o)
	@$(CROSS)ld $(KERNEL_LDFLAGS) --wrap=shell_execute $(filter %.o,$^) -o $@

$(GERMAN): $(CLACK_GENERATOR) | build/bench/
	@$(CLACK_GENERATOR) --quiet -o $@ de

build/bench/core build/bench/core_small: tests/bench/core.c $(DIST_PAIR) $(GERMAN)
	@$(CC) -std=c11 $(if $(filter %_small,$@),-Os,-O2) -g $(WARNINGS) -Ibuild/dist $(filter %.c,$^) -lxkbcommon -o $@

build/bench/core_in_place: tests/bench/core.c $(LIBRARY_SOURCES) $(DIST_PAIR) $(GERMAN)
	@$(CC) -std=c11 -O2 -g $(WARNINGS) -Ibuild/dist $(filter-out build/dist/%,$(filter %.c,$^)) -lxkbcommon -o $@

build/bench/minimal.elf build/bench/german.elf: tests/bench/released.c $(DIST_PAIR) $(GERMAN)
	@$(CROSS)gcc $(SIZE_CFLAGS) $(if $(filter %/german.elf,$@),-DGERMAN,-DCLACK_MINIMAL) $(SIZE_LDFLAGS) \
	    -Wl,--gc-sections,--entry=start $(filter %.c,$^) -o $@

# With xv6's own flags.
$(GUIDE_OBJECTS:%=build/bench/%): tests/bench/guide.c build/dist/clack_static.h build/all_layouts.c
	@$(if $(findstring clang,$@),clang -m32,$(CROSS)gcc) -$(lastword $(subst -, ,$(basename $@))) \
	    -fno-pic -fno-pie -fno-builtin -fno-omit-frame-pointer -fno-stack-protector -nostdinc \
	    $(WARNINGS) -Ibuild/dist -c $< -o $@

build/bench/all_layouts.o: build/all_layouts.c build/dist/clack.h
	@$(CROSS)gcc $(FREESTANDING) $(WARNINGS) -I. -Ibuild/dist -c $(filter %.c,$^) -o $@

build/bench/compose_x11.o: build/dist/compose_x11.c build/dist/clack.h
	@$(CROSS)gcc $(SIZE_CFLAGS) -c $(filter %.c,$^) -o $@

BENCH_ROMS := build/bench/us/clack.rom build/bench/de/clack.rom
$(BENCH_ROMS): build/bench/%/clack.rom: $(DIST_PAIR) $(CLACK_GENERATOR) always
	@MAKEFLAGS= $(MAKE) -s -o setup $@ FIRMWARE_OUTPUT=$(@D) LAYOUT=$* OPTIONS= CODEPAGE= COMPOSE= BENCH_ROMS=

BENCH_DRIVER := build/bench/de/clack-driver.efi
$(BENCH_DRIVER): $(DIST_PAIR) $(CLACK_GENERATOR) always
	@MAKEFLAGS= $(MAKE) -s -o setup $@ UEFI_OUTPUT=$(@D) LAYOUT=de OPTIONS= COMPOSE= BENCH_DRIVER=

.PHONY: bench
bench: $(BENCH_FILES) ## count instructions and bytes, against the peers and the ceilings
	@$(PYTHON) -m tests.bench
