# Rules for figures. In your Makefile, after your default target:
#
#     paper.pdf: paper.tex $(patsubst %.yaml,%.tex,$(wildcard figs/*.yaml))
#     include $(shell kpsewhich odfmp.mk)
#
# odfmp leaves a file alone if its content stays the same; `touch` tells make that it is current.
ODFMP ?= odfmp
ODFMPFLAGS ?=

# Where the figures lie, for the lists of the tables, includes and templates that each one reads.
ODFMP_FOLDERS ?= . *
-include $(wildcard $(foreach format,tex mp svg pdf png,$(ODFMP_FOLDERS:%=%/*.$(format).d)))

odfmp_quote = '$(subst ','\'',$(1))'
ODFMP_KEYS := (^|[^[:alnum:]_-])(curves|panels|fields|fills|marks|extends)["'\'']?[[:space:]]*:

# Not empty if the target $(1) and the file $(2) are someone else's, such as a chapter and pandoc's
# metadata. A .tex or .mp file tells by its header; otherwise the spec must have the keys of one.
odfmp_foreign = $(if $(wildcard $(2)),$(shell target=$(call odfmp_quote,$(1)) spec=$(call odfmp_quote,$(2)); \
	if test -n '$(filter .tex .mp,$(suffix $(1)))' && test "$$(cat -- "$$target" 2>/dev/null | wc -c)" -ge 18; then \
		head -n 1 <"$$target" | grep -q '% Written by odfmp' || echo foreign; \
	elif test '$(lastword $(suffix $(2)))' != .bezier && ! test -e "$$target.d"; then \
		LC_ALL=C tr -d '\000' <"$$spec" | LC_ALL=C grep -Eiq '$(ODFMP_KEYS)' || echo foreign; fi))

# Not empty if the target $(1) is not current, whatever its time: it is empty, cut short, or shows
# overrides that are not those of ODFMPFLAGS.
odfmp_spoilt = $(shell target=$(call odfmp_quote,$(1)); test -e "$$target" || exit; \
	starts() { head -c 512 <"$$target" | LC_ALL=C grep -aq -e "$$1"; }; \
	{ ! test -s "$$target" || { starts '^% W' && ! starts 'own changes'; } || { test -z '$(findstring -D,$(ODFMPFLAGS))' && starts 'odfmp -D'; } || \
	{ starts ', up to %%EOF' && ! tail -c 16 <"$$target" | grep -q %%EOF; }; } && echo spoilt)
.PHONY: odfmp-anew

# For someone else's files the rule needs a file that there is not, so make goes on to its other rules.
# odfmp chooses the output's name itself, and so replaces no file that it did not write.
.SECONDEXPANSION:
define odfmp_rule
%.$(1): %.$(2) $$$$(if $$$$(call odfmp_foreign,$$$$@,$$$$(basename $$$$@).$(2)),odfmp-no-spec,\
	$$$$(if $$$$(wildcard $$$$(basename $$$$@).$(2)),$$$$(if $$$$(call odfmp_spoilt,$$$$@),odfmp-anew)))
	$$(ODFMP) $$(ODFMPFLAGS) --depfile=$$(call odfmp_quote,$$@.d) -f $(1) -o $$(call odfmp_quote,$$(@D)/) -- $$(call odfmp_quote,$$<)
	@touch -- $$(call odfmp_quote,$$@)
endef
ifeq ($(shell command -v $(firstword $(ODFMP)) 2>/dev/null),)
$(warning there is no $(ODFMP), so the figures stay as they are)
else
$(foreach format,tex mp svg pdf png,$(foreach spec,yaml yml bezier,\
	$(eval $(call odfmp_rule,$(format),$(spec)))))
endif
