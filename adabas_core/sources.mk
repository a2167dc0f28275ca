# The engine, for every Makefile that builds it.  Paths are from the top.
STANDALONE_SOURCES = $(wildcard adabas_core/standalone/*.c)
CORE_SOURCES = $(filter-out $(STANDALONE_SOURCES),$(wildcard adabas_core/*/*.c))
CORE_LIBS = -lroaring -licui18n -licuuc -lz -lm

# The engine's users see only its public headers.
CORE_INCLUDE = -Iadabas_core/include
CORE_PRIVATE_INCLUDE = $(CORE_INCLUDE) -Iadabas_core
