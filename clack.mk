# Builds Clack in place, from a clone or a git submodule. Include this file, then:
#   - compile $(CLACK_SOURCES) with your own flags, and $(CLACK_USB_SOURCES) and
#     $(CLACK_SCREEN_SOURCES) if you want them;
#   - add $(CLACK_CFLAGS) wherever you include clack.h;
#   - for a layout, list $(call clack_layout,de) or $(call clack_layout,us(intl),ru) among your
#     sources. Before that, CLACK_LAYOUT_OPTIONS can take XKB options, such as grp:caps_toggle.
# Layouts need a host compiler, libxkbcommon and XKB's data, which tools/find-xkb.sh looks for.

CLACK_DIR := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
CLACK_SOURCES := $(sort $(wildcard $(addprefix $(CLACK_DIR)/,kbd/*/*.c kbd/*/*/*.c drivers/ps2/*.c drivers/glue/*.c)))
CLACK_USB_SOURCES := $(sort $(wildcard $(CLACK_DIR)/drivers/usb/*.c))
CLACK_SCREEN_SOURCES := $(sort $(wildcard $(CLACK_DIR)/lib/screen/*.c))
CLACK_CFLAGS := -I$(CLACK_DIR)/kbd/include

CLACK_BUILD ?= $(CLACK_DIR)/build
CLACK_HOST_CC ?= cc
CLACK_GENERATOR := $(CLACK_BUILD)/clack-layout
clack_find = CLACK_HOST_CC='$(CLACK_HOST_CC)' CLACK_HOST_CFLAGS='$(CLACK_HOST_CFLAGS)' $(CLACK_DIR)/tools/find-xkb.sh

# make splits us,ru into arguments, and takes a file with brackets for a member of an archive.
clack_comma := ,
clack_open := (
clack_close := )
clack_names = $(strip $(1))$(if $(2),$(clack_comma)$(call clack_names,$(2),$(3),$(4),$(5),))
clack_file = $(subst $(clack_close),,$(subst $(clack_open),-,$(1)))
clack_empty :=
clack_space := $(clack_empty) $(clack_empty)
clack_options = $(subst $(clack_space),$(clack_comma),$(strip $(CLACK_LAYOUT_OPTIONS)))
# A table's options are the name of its folder, with . for : since a target cannot have a colon.
clack_folder = $(CLACK_BUILD)/layouts$(if $(clack_options),/$(subst :,.,$(clack_options)))
clack_layout = $(clack_folder)/$(call clack_file,$(call clack_names,$(1),$(2),$(3),$(4),$(5))).c

# The rules below must not become the including Makefile's default goal.
clack_default_goal := $(.DEFAULT_GOAL)

# The generator has the library in it, to type on each table that it makes.
$(CLACK_GENERATOR): $(wildcard $(addprefix $(CLACK_DIR)/,tools/layout/*.[ch] lib/*.[ch] kbd/*/*.[ch] kbd/*/*/*.h))
	@mkdir -p $(@D)
	@echo "CC $@"
	@keymaps=$$($(clack_find) keymaps) && locales=$$($(clack_find) compose) && \
	library=$$($(clack_find) library) && \
	$(CLACK_HOST_CC) -O2 $(CLACK_HOST_CFLAGS) -I$(CLACK_DIR)/kbd/include -DCLACK_NO_PS2 -DCLACK_NO_STREAM \
	    -DKEYMAP_FOLDER="\"$$keymaps\"" -DLOCALE_FOLDER="\"$$locales\"" $(filter %.c,$^) $$library -o $@

$(CLACK_BUILD)/layouts/%.c: $(CLACK_GENERATOR)
	@mkdir -p $(@D)
	$(CLACK_GENERATOR) $(if $(filter-out .,$(*D)),--options $(subst .,:,$(*D))) -o $@ $(*F)

.DEFAULT_GOAL := $(clack_default_goal)
