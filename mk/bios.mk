# The open BIOS: one ca65 unit, linked into a 16 KiB image and embedded in the program.

OPEN_BIOS := $(BUILD)/bios/open_bios.bin

$(BUILD)/bios/bios.o: $(wildcard bios/*.s bios/*.inc)
	@mkdir -p $(@D)
	$(QUIET)ca65 -g -I bios bios/bios.s -o $@

$(OPEN_BIOS): $(BUILD)/bios/bios.o bios/bios.cfg
	$(QUIET)ld65 -C bios/bios.cfg -m $(@:.bin=.map) -Ln $(@:.bin=.labels) $< -o $@

$(eval $(call embed,open_bios,$(OPEN_BIOS)))
