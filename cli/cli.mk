# The client program.  The top Makefile includes this after PGXS.
CLI_SOURCES = $(wildcard cli/*.c) adabas_core/export/object_path.c

all: cli/adabas_load

cli/adabas_load: $(CLI_SOURCES) $(wildcard cli/*.h)
	$(CC) $(CFLAGS) -D_GNU_SOURCE $(CORE_INCLUDE) -I$(includedir) -o $@ $(CLI_SOURCES) $(LDFLAGS) $(LDFLAGS_EX) $(libpq)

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
