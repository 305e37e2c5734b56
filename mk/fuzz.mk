# `make fuzz` runs each libFuzzer target of tests/fuzz in turn, under ASan and UBSan.
# FUZZ='games disks' picks targets and FUZZ_SECONDS sets the time for each. Corpora grow in
# $(BUILD)/fuzz/corpus; an input that fails is kept as $(BUILD)/fuzz/NAME-crash-*.

FUZZ ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(sort $(wildcard tests/fuzz/fuzz_*.c)))
FUZZ_SECONDS ?= 300
FUZZ_CC ?= clang
FUZZ_BUILD = $(BUILD)/fuzz

.PHONY: fuzz

fuzz:
	@scripts/setup build test fuzz
	@$(MAKE) -j$(JOBS) $(FUZZ:%=$(FUZZ_BUILD)/fuzz_%) BUILD=$(FUZZ_BUILD) CC='$(FUZZ_CC)' \
	    CFLAGS='-O1 -g1 $(SANITIZERS) -fsanitize=fuzzer-no-link $$(FUZZ_LIGHTLY)'
	@for name in $(FUZZ); do \
	    echo "Fuzzing $$name for $(FUZZ_SECONDS) s; the log is $(FUZZ_BUILD)/$$name.log"; \
	    mkdir -p $(FUZZ_BUILD)/corpus/$$name; \
	    $(FUZZ_BUILD)/fuzz_$$name $(FUZZ_BUILD)/corpus/$$name -max_total_time=$(FUZZ_SECONDS) \
	        -timeout=30 -malloc_limit_mb=128 -artifact_prefix=$(FUZZ_BUILD)/$$name- \
	        2>$(FUZZ_BUILD)/$$name.log || { tail -n 60 $(FUZZ_BUILD)/$$name.log; exit 1; }; \
	    tail -n 2 $(FUZZ_BUILD)/$$name.log; \
	done

# Tracing the console's comparisons would cost most of the run and guide nothing.
$(BUILD)/src/core/%.o: FUZZ_LIGHTLY = -fno-sanitize-coverage=trace-cmp

$(BUILD)/fuzz_%: $(BUILD)/tests/fuzz/fuzz_%.o $(BUILD)/tests/fuzz/driver.o \
    $(BUILD)/tests/libsupport.a $(LIBRARY)
	$(QUIET)$(LINK) -fsanitize=fuzzer $^ $(LIBS) -lcmocka -o $@
