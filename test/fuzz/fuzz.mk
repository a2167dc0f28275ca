# Makes a libFuzzer program build/fuzz/NAME of each test/fuzz/NAME.c.  From the
# top:
#   make -f test/fuzz/fuzz.mk
# test/fuzz/run builds and runs them.
include adabas_core/sources.mk

CLANG ?= clang
SANITIZE = -fsanitize=address,undefined -fno-sanitize-recover=all

TARGETS = $(patsubst test/fuzz/%.c,build/fuzz/%,$(wildcard test/fuzz/*.c))

# Targets can use the unit tests' helpers and their store in memory.
SOURCES = $(CORE_SOURCES) $(STANDALONE_SOURCES) $(filter-out %_test.c,$(wildcard test/unit/*.c))
OBJECTS = $(SOURCES:%.c=build/fuzz/objects/%.o)

all: $(TARGETS)

$(TARGETS): build/fuzz/%: build/fuzz/objects/test/fuzz/%.o build/fuzz/engine.a
	$(CLANG) $(SANITIZE) -fsanitize=fuzzer -o $@ $^ $(CORE_LIBS)

build/fuzz/engine.a: $(OBJECTS)
	rm -f $@
	$(AR) qcs $@ $^

# libFuzzer brings its own main().
build/fuzz/objects/test/unit/unit.o: CPPFLAGS += -Dmain=unit_main

build/fuzz/objects/%.o: %.c
	@mkdir -p $(@D)
	$(CLANG) -g -O1 $(SANITIZE) -fsanitize=fuzzer-no-link $(CPPFLAGS) -D_GNU_SOURCE $(CORE_PRIVATE_INCLUDE) -I. -MMD -MP -c -o $@ $<

-include $(OBJECTS:.o=.d) $(wildcard build/fuzz/objects/test/fuzz/*.d)
