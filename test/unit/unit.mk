# The engine's unit tests, under ASan and UBSan.  From the top:
#   make -f test/unit/unit.mk && build/unit/run [part of a test's name]
include adabas_core/sources.mk

BUILD = build/unit
SOURCES = $(CORE_SOURCES) $(STANDALONE_SOURCES) $(wildcard test/unit/*.c)
OBJECTS = $(SOURCES:%.c=$(BUILD)/%.o)
SANITIZE = -fsanitize=address,undefined -fno-sanitize-recover=all

$(BUILD)/run: $(OBJECTS)
	$(CC) $(SANITIZE) $(LDFLAGS) -o $@ $^ $(CORE_LIBS)

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) -g -O1 -Wall $(SANITIZE) $(EXTRA_CFLAGS) -D_GNU_SOURCE $(CORE_PRIVATE_INCLUDE) -I. -MMD -MP -c -o $@ $<

-include $(OBJECTS:.o=.d)
