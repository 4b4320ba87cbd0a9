# The fuzzers: libFuzzer, under ASan and UBSan.

FUZZ_SECONDS ?= 600
FUZZ_NAMES := $(filter-out rig,$(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c)))
FUZZERS := $(FUZZ_NAMES:%=build/fuzz/fuzz_%)
FUZZ_FLAGS := -g -O1 -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZED_SOURCES := $(LIBRARY_SOURCES) $(USB_SOURCES) $(SCREEN_SOURCES) $(DEMO_SOURCES) tests/support/sim8042.c tests/support/sim_devices.c \
    $(addprefix tests/fuzz/,fuzz_rig.c ports.c fake_pc.c)

# Coverage feedback from the screen's loops, the simulator and the tables would only slow it down.
UNGUIDED := build/% tests/support/% kernel/console/display.c kernel/console/glyphs.c lib/screen/handles.c

build/fuzz/%.o: %.c | setup
	@mkdir -p $(@D)
	@clang -std=c11 -D_DEFAULT_SOURCE $(WARNINGS) $(CLACK_CFLAGS) -I. $(FUZZ_FLAGS) \
	    $(if $(filter $(UNGUIDED),$<),,-fsanitize=fuzzer-no-link) -MMD -MP -c $< -o $@

build/fuzz/everything.a: $(FUZZED_SOURCES:%.c=build/fuzz/%.o)
	@rm -f $@ && $(AR) rcs --thin $@ $^

$(FUZZERS): build/fuzz/%: build/fuzz/tests/fuzz/%.o build/fuzz/everything.a
	@echo "LD $@"
	@clang $(FUZZ_FLAGS) -fsanitize=fuzzer $^ -o $@

-include $(shell find build/fuzz -name '*.d' 2>/dev/null)

.PHONY: fuzz $(FUZZ_NAMES:%=fuzz-%)
fuzz: $(FUZZ_NAMES:%=fuzz-%) ## run each fuzzer for FUZZ_SECONDS (600); fuzz-shell runs one

$(FUZZ_NAMES:%=fuzz-%): fuzz-%: build/fuzz/fuzz_%
	@mkdir -p build/fuzz/corpus/$*
	@$< build/fuzz/corpus/$* examples/samples -dict=tests/fuzz/words.dict -max_len=1024 -timeout=20 \
	    -max_total_time=$(FUZZ_SECONDS) -artifact_prefix=build/fuzz/$*- >build/fuzz/$*.log 2>&1 \
	    || { tail -n 40 build/fuzz/$*.log; exit 1; }
	@echo "$*: $$(tail -n 1 build/fuzz/$*.log)"
