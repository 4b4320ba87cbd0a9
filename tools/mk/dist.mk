# The library as other kernels take it.

VERSION := $(shell sed -n 's/.*CLACK_VERSION "\(.*\)"/\1/p' kbd/include/clack.h)
TARBALL := build/dist/clack-$(VERSION).tar.gz
DIST_FILES := clack.h clack.c clack_static.h clack_usb.h clack_usb.c clack_screen.h clack_screen.c compose_x11.c
DIST_HEADERS := $(addprefix build/dist/,clack.h clack_usb.h clack_screen.h)

build/dist/clack.c build/dist/clack.h build/dist/clack_static.h &: $(LIBRARY_SOURCES) $(LIBRARY_HEADERS) \
    tools/amalgamate.py | setup
	@mkdir -p build && tools/layout-set.sh --names >build/layout-names
	@echo "JOIN build/dist/clack.c"
	@$(PYTHON) tools/amalgamate.py build/dist build/layout-names $(LIBRARY_SOURCES)

build/dist/clack_usb.c build/dist/clack_usb.h &: $(USB_SOURCES) $(wildcard drivers/usb/*.h) build/dist/clack.h
	@$(PYTHON) tools/amalgamate.py build/dist --pair clack_usb kbd/include/clack_usb.h $(USB_SOURCES)

build/dist/clack_screen.c build/dist/clack_screen.h &: $(SCREEN_SOURCES) $(wildcard lib/screen/*.h) build/dist/clack.h
	@$(PYTHON) tools/amalgamate.py build/dist --pair clack_screen kbd/include/clack_screen.h $(SCREEN_SOURCES)

build/dist/compose_x11.c: $(CLACK_GENERATOR)
	@mkdir -p $(@D)
	$(CLACK_GENERATOR) --quiet --x11 -o $@

build/all_layouts.c: $(CLACK_GENERATOR) tools/layout-set.sh
	tools/layout-set.sh $(CLACK_GENERATOR) all build/dist/layouts $@

$(TARBALL): $(DIST_FILES:%=build/dist/%) build/all_layouts.c LICENSE
	rm -f build/dist/clack-*.tar.gz
	mkdir -p build/dist/licenses
	cp LICENSE build/dist/
	cp /usr/share/doc/xkb-data/copyright build/dist/licenses/xkeyboard-config.txt
	cp /usr/share/doc/libx11-data/copyright build/dist/licenses/libX11.txt
	tar -czf $@ -C build/dist --transform 's,^,clack-$(VERSION)/,' --owner=0 --group=0 --sort=name \
	    $(DIST_FILES) layouts LICENSE licenses

.PHONY: dist generator
dist: $(TARBALL) ## write clack.h, clack.c, the layouts and a tarball to build/dist
generator: $(CLACK_GENERATOR) ## build build/clack-layout, which turns XKB layouts into C
