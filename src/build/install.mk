# Installing and packaging; the Makefile includes this.

# Who may not write to /usr/local gets ~/.local, and the tree that TeX keeps for each user.
ifeq ($(PREFIX)$(DESTDIR)$(shell test -w /usr/local || echo own),own)
PREFIX = $(HOME)/.local
TEXMF ?= $(call tex_tree,TEXMFHOME,$(HOME)/texmf)
else ifeq ($(PREFIX)$(DESTDIR),)
TEXMF ?= $(call tex_tree,TEXMFLOCAL,$(PREFIX)/share/texmf)
endif
PREFIX ?= /usr/local
TEXMF ?= $(PREFIX)/share/texmf
tex_tree = $(or $(shell kpsewhich -expand-braces='$$$(1)' 2>/dev/null | sed 's/^!!//; s/$(if $(WINDOWS),;,:).*//'),$(2))

.PHONY: install uninstall dist deb

# Each entry is source:destination.
DATA_FILES = docs/odfmp.1:$(PREFIX)/share/man/man1/odfmp.1 \
	src/pandoc/odfmp.lua:$(PREFIX)/share/odfmp/odfmp.lua \
	src/cli/odfmp.bash:$(PREFIX)/share/bash-completion/completions/odfmp \
	$(foreach file,odfmp.sty odfmp.mk odfmp.latexmkrc,tex/$(file):$(TEXMF)/tex/latex/odfmp/$(file)) \
	$(foreach file,$(filter-out lua/%,$(EMBEDDED)),$(file):$(PREFIX)/share/odfmp/templates/$(notdir $(file)))
source_of = $(firstword $(subst :, ,$(1)))
target_of = "$(DESTDIR)$(lastword $(subst :, ,$(1)))"
# A user's own tree is searched without a list of its files, and best has none.
REHASH = if [ -z "$(DESTDIR)" ] && [ -d "$(TEXMF)" ] && command -v mktexlsr >/dev/null && \
	{ [ -e "$(TEXMF)/ls-R" ] || [ "$(TEXMF)" != "$(call tex_tree,TEXMFHOME)" ]; }; then mktexlsr "$(TEXMF)"; fi

define install_data
	mkdir -p "$$(dirname $(call target_of,$(1)))"
	install -m 644 $(call source_of,$(1)) $(call target_of,$(1))

endef

install: $(PROGRAM)
	mkdir -p "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 $(PROGRAM) "$(DESTDIR)$(PREFIX)/bin"
	$(foreach entry,$(DATA_FILES),$(call install_data,$(entry)))
	$(REHASH)
	@[ -n "$(DESTDIR)" ] || command -v odfmp >/dev/null || echo "Add $(PREFIX)/bin to your PATH."

uninstall:
	rm -f "$(DESTDIR)$(PREFIX)/bin/$(notdir $(PROGRAM))" $(foreach entry,$(DATA_FILES),$(call target_of,$(entry)))
	-rmdir "$(DESTDIR)$(TEXMF)/tex/latex/odfmp" "$(DESTDIR)$(PREFIX)/share/odfmp/templates" \
		"$(DESTDIR)$(PREFIX)/share/odfmp"
	$(REHASH)

dist:
	@mkdir -p $(BUILD)
	tar --sort=name --owner=0 --group=0 --exclude=__pycache__ --transform 's,^,odfmp-$(VERSION)/,' \
		-czf $(BUILD)/odfmp-$(VERSION).tar.gz Makefile README.md .ci .clang-format .clang-tidy .luacheckrc \
		docs lua mp-templates samples src tests tex

# Against the shared libraries, as Debian wants.
deb:
	rm -rf $(BUILD)/deb/root
	$(MAKE) install BUILD=$(BUILD)/deb SHARED=1 PREFIX=/usr DESTDIR=$(BUILD)/deb/root
	sh src/build/deb.sh $(BUILD)/deb/root $(VERSION) $(BUILD)
