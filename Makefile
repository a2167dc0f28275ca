MODULE_big = adabas_fdw
EXTENSION = adabas_fdw
PGFILEDESC = "adabas_fdw - foreign data wrapper for Adabas data"

include adabas_core/sources.mk

FDW_SOURCES = $(wildcard fdw/*.c fdw/*/*.c)
OBJS = $(CORE_SOURCES:.c=.o) $(FDW_SOURCES:.c=.o)
SHLIB_LINK = -Wl,-Bsymbolic-functions $(CORE_LIBS) -lssl -lcrypto

# The install script of 1.0 is put together from one piece per topic.  A later
# version is installed by running the upgrade scripts after it.
SCRIPT_PIECES = $(sort $(wildcard fdw/script/*.sql))
DATA_built = adabas_fdw--1.0.sql
DATA = adabas_fdw--1.0--1.1.sql

REGRESS = $(sort $(basename $(notdir $(wildcard sql/*.sql))))
REGRESS_OPTS = --load-extension=adabas_fdw --encoding=UTF8 --no-locale
ISOLATION = $(sort $(basename $(notdir $(wildcard test/isolation/specs/*.spec))))
ISOLATION_OPTS = --load-extension=adabas_fdw --inputdir=test/isolation

# Calls within the library, of which there are many per record, bind directly.
PG_CFLAGS = -fno-semantic-interposition $(EXTRA_CFLAGS)
PG_CPPFLAGS = -Ifdw $(CORE_INCLUDE)
EXTRA_CLEAN = build

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)

# Nothing here is worth inlining into JIT code, and bitcode would need clang.
override with_llvm = no
include $(PGXS)

# PGXS puts the top folder in reach, and with it the engine's private headers.
override CPPFLAGS := $(filter-out -I. -I./,$(CPPFLAGS))
$(CORE_SOURCES:.c=.o): override CPPFLAGS := $(CORE_PRIVATE_INCLUDE) $(filter-out -Ifdw,$(CPPFLAGS))

$(OBJS): $(wildcard adabas_core/*/*.h adabas_core/include/*/*.h fdw/*/*.h)

# build/pg_config describes the PostgreSQL of the last build.  It is rewritten
# only for another one, and then everything is compiled again.
$(OBJS) cli/adabas_load: build/pg_config
build/pg_config: FORCE
	@mkdir -p build
	@$(PG_CONFIG) | cmp -s - $@ || $(PG_CONFIG) > $@
.PHONY: FORCE

adabas_fdw--1.0.sql: $(SCRIPT_PIECES)
	cat $^ > $@

include cli/cli.mk
include cli/serve/serve.mk

# A source archive of the last commit, as PGXN takes it.
RELEASE = $(shell sed -n 's/^  "version": "\(.*\)",/\1/p' META.json)
.PHONY: dist
dist:
	git archive --format zip --prefix=$(EXTENSION)-$(RELEASE)/ -o $(EXTENSION)-$(RELEASE).zip HEAD
