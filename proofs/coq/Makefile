# Checks the proofs and builds the program. Nothing is written beside the sources.
BUILD ?= ../../build
WORK := $(BUILD)/coq
SOURCES := $(wildcard *.v)

ifneq ($(shell command -v coqc >/dev/null && command -v ocamlopt >/dev/null && echo found),found)
$(error the proved checker needs Coq 8.16 and OCaml. On Debian or Ubuntu: sudo apt-get install coq)
endif

.DELETE_ON_ERROR:
.SECONDARY:

$(BUILD)/maxsat-verified: $(WORK)/Extraction.vo $(WORK)/driver.ml
	@grep -qx 'Closed under the global context' $(WORK)/assumptions.out \
		|| { echo 'the theorem has assumptions:'; cat $(WORK)/assumptions.out; rm -f $@; exit 1; }
	cd $(WORK) && ocamlopt -w -a -inline 100 checker.mli checker.ml driver.ml -o $(abspath $@)

$(WORK)/%.vo: $(WORK)/%.v
	cd $(WORK) && coqc -Q . MaxSAT $*.v

$(addprefix $(WORK)/,$(SOURCES) driver.ml): $(WORK)/%: %
	@mkdir -p $(WORK) && cp $< $@

$(WORK)/dependencies: $(addprefix $(WORK)/,$(SOURCES))
	@coqdep -Q $(WORK) MaxSAT $^ > $@

include $(WORK)/dependencies
