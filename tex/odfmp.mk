# Rules for figures. In your Makefile, after your default target:
#
#     paper.pdf: paper.tex $(patsubst %.yaml,%.tex,$(wildcard figs/*.yaml))
#     include $(shell kpsewhich odfmp.mk)
#
# odfmp leaves a file alone if its content stays the same; `touch` tells make that it is current.
ODFMP ?= odfmp
ODFMPFLAGS ?=

define odfmp_rule
%.$(1): %.$(2)
	$$(ODFMP) $$(ODFMPFLAGS) --depfile=$$@.d -o $$@ $$<
	@touch $$@
endef
$(foreach format,tex mp svg pdf png,$(foreach spec,yaml yml bezier,\
	$(eval $(call odfmp_rule,$(format),$(spec)))))

# Where the figures lie, for the lists of the tables, includes and templates that each one reads.
ODFMP_FOLDERS ?= . *
-include $(wildcard $(foreach format,tex mp svg pdf png,$(ODFMP_FOLDERS:%=%/*.$(format).d)))
