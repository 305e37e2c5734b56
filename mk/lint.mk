# `make lint` checks all C; FILES='a.c b.h' narrows it. `make format` rewrites the layout.

FILES ?= $(sort $(shell find src tests bench tools assets -name '*.[ch]' 2>/dev/null))
LINT_FLAGS = $(BASE_FLAGS) $(TEST_FLAGS) -DVERSION='"$(VERSION)"' $(WARNINGS)

.PHONY: lint format

lint:
	@scripts/setup build test lint
	@clang-format --dry-run --Werror $(FILES)
	@scripts/check-includes
	@printf '%s\n' $(filter src/%.c,$(FILES)) | xargs -r -P $(JOBS) -n 8 sh -c \
	    'gcc "$$@" && clang "$$@"' sh -fsyntax-only -Werror $(LINT_FLAGS) $(STRICT)
	@printf '%s\n' $(filter %.c,$(FILES)) | xargs -r -P $(JOBS) -I {} \
	    clang-tidy --quiet {} -- -fno-caret-diagnostics $(LINT_FLAGS)

format:
	@clang-format -i $(FILES)
