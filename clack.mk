# Builds Clack in place, from a clone or a git submodule. Include this file, then:
#   - compile $(CLACK_SOURCES) with your own flags, and $(CLACK_USB_SOURCES) and
#     $(CLACK_SCREEN_SOURCES) if you want them;
#   - add $(CLACK_CFLAGS) wherever you include clack.h;
#   - for a layout, list $(call clack_layout,de) among your sources. Write us(intl) as us-intl.
# Layouts need a host compiler and Debian's libxkbcommon-dev, xkb-data and libx11-data.

CLACK_DIR := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
CLACK_SOURCES := $(sort $(wildcard $(addprefix $(CLACK_DIR)/,kbd/*/*.c kbd/*/*/*.c drivers/ps2/*.c drivers/glue/*.c)))
CLACK_USB_SOURCES := $(sort $(wildcard $(CLACK_DIR)/drivers/usb/*.c))
CLACK_SCREEN_SOURCES := $(sort $(wildcard $(CLACK_DIR)/lib/screen/*.c))
CLACK_CFLAGS := -I$(CLACK_DIR)/kbd/include

CLACK_BUILD ?= $(CLACK_DIR)/build
CLACK_HOST_CC ?= cc
CLACK_GENERATOR := $(CLACK_BUILD)/clack-layout
clack_layout = $(CLACK_BUILD)/layouts/$(1).c

# The rules below must not become the including Makefile's default goal.
clack_default_goal := $(.DEFAULT_GOAL)

$(CLACK_GENERATOR): $(wildcard $(CLACK_DIR)/tools/layout/*.[ch] $(CLACK_DIR)/lib/text_file.[ch])
	@mkdir -p $(@D)
	$(CLACK_HOST_CC) -O2 $(CLACK_HOST_CFLAGS) $(CLACK_CFLAGS) $(filter %.c,$^) -lxkbcommon -o $@

$(CLACK_BUILD)/layouts/%.c: $(CLACK_GENERATOR)
	@mkdir -p $(@D)
	$(CLACK_GENERATOR) -o $@ $*

.DEFAULT_GOAL := $(clack_default_goal)
