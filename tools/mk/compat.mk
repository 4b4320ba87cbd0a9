# Holds today's library against every release. tests/compat/README.md explains the checks.

# One line for each release: its version and its commit.
RELEASES += 1.0.0:a9b30e0
RELEASES += 1.1.0:a08fcea

COMPAT := build/compat
COMPAT_VERSIONS := $(foreach release,$(RELEASES),$(firstword $(subst :, ,$(release))))
COMPAT_CFLAGS := -std=c11 -D_DEFAULT_SOURCE -g1 $(WARNINGS)
COMPAT_SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
PLAYER_SOURCES := $(wildcard tests/compat/player/*.c)
PLAYER_FILES := $(wildcard tests/compat/player/*)
PACKAGE_GROUPS += $(if $(call wanted,compat%),run test)

# A release, built by its own Makefile, with none of this make's variables.
$(COMPAT)/%/release/Makefile: tests/compat/extract.sh | setup
	@tests/compat/extract.sh $* $(patsubst $*:%,%,$(filter $*:%,$(RELEASES))) $(@D)

$(COMPAT)/%/release/build/all_layouts.c: $(COMPAT)/%/release/Makefile
	@echo "DIST $*"
	@env -u MAKEFLAGS make -s -C $(<D) dist >/dev/null

# Today's library, only as a user gets it: from the dist files.
$(COMPAT)/today/%.o: build/dist/%.c $(DIST_HEADERS)
	@mkdir -p $(@D)
	@$(CC) $(COMPAT_CFLAGS) -Og $(COMPAT_SANITIZERS) -c $< -o $@

$(COMPAT)/today/minimal.o: build/dist/clack.c
	@mkdir -p $(@D)
	@$(CC) $(COMPAT_CFLAGS) -DCLACK_MINIMAL $(COMPAT_SANITIZERS) -c $< -o $@

# Every layout and the X11 table, from today's generator or a release's, under today's header.
compile_tables = mkdir -p $(@D) && $(CC) $(COMPAT_CFLAGS) -g0 -include $(2)/build/dist/clack.h \
    -I$(1) -I$(2)/build/dist -r $(1)/build/all_layouts.c $(1)/build/dist/compose_x11.c -o $@

$(COMPAT)/today/tables.o: build/all_layouts.c build/dist/compose_x11.c build/dist/clack.h
	@$(call compile_tables,.,.)

$(COMPAT)/%/stored-tables.o: $(COMPAT)/%/release/build/all_layouts.c build/dist/clack.h
	@$(call compile_tables,$(COMPAT)/$*/release,.)

$(COMPAT)/%/own-tables.o: $(COMPAT)/%/release/build/all_layouts.c
	@$(call compile_tables,$(COMPAT)/$*/release,$(COMPAT)/$*/release)

# The player, with the calls that the release has: on that release, and on today's library.
PLAYER_CFLAGS = $(COMPAT_CFLAGS) -O1 -DRELEASE_$(subst .,_,$*)

$(COMPAT)/%/player-release: $(PLAYER_FILES) $(COMPAT)/%/own-tables.o
	@$(CC) $(PLAYER_CFLAGS) -I$(@D)/release/build/dist $(PLAYER_SOURCES) \
	    $(@D)/release/build/dist/clack.c $(@D)/own-tables.o -o $@

$(COMPAT)/%/player.o: $(PLAYER_FILES) build/dist/clack.h
	@mkdir -p $(@D)
	@$(CC) $(PLAYER_CFLAGS) -Ibuild/dist -r $(PLAYER_SOURCES) -o $@

$(COMPAT)/%/player-today: $(COMPAT)/%/player.o $(COMPAT)/today/clack.o $(COMPAT)/%/stored-tables.o
	@$(CC) $(COMPAT_SANITIZERS) $^ -o $@

$(COMPAT)/%/player-regenerated: $(COMPAT)/%/player.o $(COMPAT)/today/clack.o $(COMPAT)/today/tables.o
	@$(CC) $(COMPAT_SANITIZERS) $^ -o $@

COMPAT_CHECKS := compat-keys compat-tests compat-builds
compat_targets = $(addprefix $(1)-,$(COMPAT_VERSIONS))

.PHONY: compat $(COMPAT_CHECKS) $(foreach check,$(COMPAT_CHECKS),$(call compat_targets,$(check)))
compat: $(COMPAT_CHECKS) ## check that what was written for an older release still works
$(foreach check,$(COMPAT_CHECKS),$(eval $(check): $(call compat_targets,$(check))))

$(call compat_targets,compat-keys): compat-keys-%: \
    $(addprefix $(COMPAT)/%/player-,release today regenerated)
	@$(PYTHON) -m tests.compat.keystrokes $* $(if $(SEED),--seed=$(SEED)) $(if $(SCRIPTS),--scripts=$(SCRIPTS))

$(call compat_targets,compat-tests): compat-tests-%: $(COMPAT)/%/stored-tables.o \
    $(addprefix $(COMPAT)/today/,clack.o clack_usb.o clack_screen.o minimal.o tables.o)
	@$(PYTHON) -m tests.compat.host_tests $* $(CC) $(COMPAT_CFLAGS) $(COMPAT_SANITIZERS)

$(call compat_targets,compat-builds): compat-builds-%: $(COMPAT)/%/release/build/all_layouts.c $(TARBALL)
	@$(PYTHON) -m tests.compat.builds $*
