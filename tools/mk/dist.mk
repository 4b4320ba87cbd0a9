# The library as other kernels take it.

VERSION := $(shell sed -n 's/.*CLACK_VERSION "\(.*\)"/\1/p' kbd/include/clack.h)
TARBALL := build/dist/clack-$(VERSION).tar.gz
DIST_FILES := clack.h clack.c clack_static.h clack_usb.h clack_usb.c clack_screen.h clack_screen.c \
    clack_compose_x11.h compose_x11.c README.md LICENSE
DIST_HEADERS := $(addprefix build/dist/,clack.h clack_usb.h clack_screen.h)

AMALGAMATE = @echo "JOIN $@" && $(PYTHON) tools/release/amalgamate.py $@

# Everything that comes from XKB is made again if its data is found elsewhere.
build/xkb-folders: always | setup
	$(call remember,'"$$(tools/find-xkb.sh keymaps) $$(tools/find-xkb.sh compose)"')
$(CLACK_GENERATOR): build/xkb-folders

build/layout-names: build/xkb-folders tools/layout-set.sh
	@tools/layout-set.sh --names >$@

$(addprefix build/dist/,clack.h clack.c clack_static.h): $(LIBRARY_SOURCES) $(LIBRARY_HEADERS) \
    build/layout-names tools/release/amalgamate.py
	$(AMALGAMATE) build/layout-names $(LIBRARY_SOURCES)

build/dist/clack_usb.h build/dist/clack_usb.c: $(USB_SOURCES) $(wildcard drivers/usb/*.h) build/dist/clack.h
	$(AMALGAMATE) kbd/include/clack_usb.h $(USB_SOURCES)

build/dist/clack_screen.h build/dist/clack_screen.c: $(SCREEN_SOURCES) $(wildcard lib/screen/*.h) build/dist/clack.h
	$(AMALGAMATE) kbd/include/clack_screen.h $(SCREEN_SOURCES)

# Whatever compiles one of these needs its header too.
$(addprefix build/dist/,clack.c clack_usb.c clack_screen.c): %.c: %.h

build/dist/clack_compose_x11.h build/dist/compose_x11.c: $(CLACK_GENERATOR)
	@mkdir -p $(@D)
	$(CLACK_GENERATOR) --quiet --x11 -o $@

build/all_layouts.c: $(CLACK_GENERATOR) tools/layout-set.sh
	@rm -rf build/dist/layouts
	tools/layout-set.sh $(CLACK_GENERATOR) all build/dist/layouts $@

build/dist/layouts/INDEX.md: build/all_layouts.c tools/release/layout_index.py
	@$(CLACK_GENERATOR) --list | $(PYTHON) tools/release/layout_index.py $(@D) >$@

build/dist/README.md: tools/release/README.md
build/dist/LICENSE: LICENSE
NOTICES := $(patsubst tools/release/%,build/dist/%,$(wildcard tools/release/licenses/*))
$(NOTICES): build/dist/%: tools/release/%
build/dist/README.md build/dist/LICENSE $(NOTICES):
	@mkdir -p $(@D) && cp $< $@

$(TARBALL): $(DIST_FILES:%=build/dist/%) build/dist/layouts/INDEX.md $(NOTICES) tools/release/pack.py \
    $(wildcard examples/* examples/*/*)
	@rm -f build/dist/clack-*.tar.gz
	@echo "TAR $@"
	@$(PYTHON) tools/release/pack.py $@ build/dist $(DIST_FILES) layouts licenses

.PHONY: dist generator
dist: $(TARBALL) ## write clack.h, clack.c, the layouts and a tarball to build/dist
generator: $(CLACK_GENERATOR) ## build build/clack-layout, which turns XKB layouts into C
