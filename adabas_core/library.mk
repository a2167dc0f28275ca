# The engine as a static library, without PostgreSQL, and an example of its use.
# From the top:
#   make -f adabas_core/library.mk
include adabas_core/sources.mk

BUILD = build/library
OBJECTS = $(patsubst %.c,$(BUILD)/%.o,$(CORE_SOURCES) $(STANDALONE_SOURCES))
CFLAGS ?= -O2 -Wall

$(BUILD)/print_export: examples/print_export.c $(BUILD)/libadabas.a
	$(CC) $(CFLAGS) $(CORE_INCLUDE) $(LDFLAGS) -o $@ $^ $(CORE_LIBS)

$(BUILD)/libadabas.a: $(OBJECTS)
	rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) -D_GNU_SOURCE $(CORE_PRIVATE_INCLUDE) -MMD -MP -c -o $@ $<

-include $(OBJECTS:.o=.d)
