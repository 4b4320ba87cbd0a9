# What the benchmarks measure. docs/performance.md has the method.

SIZE_CFLAGS := $(FREESTANDING) $(WARNINGS) -Os -march=i486 -mpreferred-stack-boundary=2 \
    -fomit-frame-pointer -Ibuild/dist
SIZE_LDFLAGS := -nostdlib -static -Wl,--build-id=none,--unresolved-symbols=ignore-all
BENCH_FILES := $(addprefix build/bench/,probe.img probe.elf core minimal.elf full.elf all_layouts.o \
    compose_x11.o) build/clack.elf
DIST_PAIR := build/dist/clack.c build/dist/clack.h

$(filter build/bench/%,$(BENCH_FILES)): mk/bench.mk build/kernel/settings | build/bench/
build/bench/: ; @mkdir -p $@

build/bench/probe.img: tests/bench/probe.asm | setup
	nasm -f bin -DBOOT_SECTOR $< -o $@

build/bench/probe.elf: $(KERNEL_OBJECTS) $(addprefix build/kernel/tests/bench/,probe.asm.o probe_command.c.o)
	@$(CROSS)ld $(KERNEL_LDFLAGS) --wrap=shell_execute $(filter %.o,$^) -o $@

build/bench/core: tests/bench/core.c $(DIST_PAIR)
	$(CC) -std=c11 -O2 -g $(WARNINGS) -Ibuild/dist $(filter %.c,$^) -lxkbcommon -o $@

build/bench/minimal.elf: tests/bench/minimal.c $(DIST_PAIR)
	@$(CROSS)gcc $(SIZE_CFLAGS) -DCLACK_MINIMAL $(SIZE_LDFLAGS) -Wl,--gc-sections,--entry=start \
	    $(filter %.c,$^) -o $@

build/bench/full.elf: $(DIST_PAIR)
	@$(CROSS)gcc $(SIZE_CFLAGS) $(SIZE_LDFLAGS) -Wl,--entry=clack_init $(filter %.c,$^) -o $@

build/bench/all_layouts.o: build/all_layouts.c build/dist/clack.h
	@$(CROSS)gcc $(FREESTANDING) $(WARNINGS) -I. -Ibuild/dist -c $(filter %.c,$^) -o $@

build/bench/compose_x11.o: build/dist/compose_x11.c build/dist/clack.h
	@$(CROSS)gcc $(SIZE_CFLAGS) -c $(filter %.c,$^) -o $@

.PHONY: bench
bench: $(BENCH_FILES) ## count instructions and bytes, against the peers and the budgets
	@$(PYTHON) -m tests.bench
