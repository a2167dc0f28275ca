# The client program.  The top Makefile includes this after PGXS.
CLI_SOURCES = $(wildcard cli/*.c)

all: cli/adabas_load

# The linker takes from the engine only what a program needs.
build/libadabas.a: $(CORE_SOURCES:.c=.o)
	rm -f $@
	$(AR) qcs $@ $^

cli/adabas_load: $(CLI_SOURCES) $(wildcard cli/*.h) build/libadabas.a
	$(CC) $(CFLAGS) -D_GNU_SOURCE $(CORE_INCLUDE) -I$(includedir) -o $@ $(CLI_SOURCES) $(STANDALONE_SOURCES) \
		build/libadabas.a $(LDFLAGS) $(LDFLAGS_EX) $(libpq) $(CORE_LIBS)

install: install-cli
install-cli: cli/adabas_load
	$(MKDIR_P) '$(DESTDIR)$(bindir)'
	$(INSTALL_PROGRAM) $< '$(DESTDIR)$(bindir)/adabas_load'

uninstall: uninstall-cli
uninstall-cli:
	rm -f '$(DESTDIR)$(bindir)/adabas_load'

clean: clean-cli
clean-cli:
	rm -f cli/adabas_load

.PHONY: install-cli uninstall-cli clean-cli
