# The server for ADATCP.  The top Makefile includes this after PGXS.
SERVE_SOURCES = $(wildcard cli/serve/*.c) cli/common.c cli/flags.c cli/progress.c $(STANDALONE_SOURCES)

all: cli/adabas_serve

cli/adabas_serve: $(SERVE_SOURCES) $(wildcard cli/*.h cli/serve/*.h) build/libadabas.a
	$(CC) $(CFLAGS) -D_GNU_SOURCE -DPROGRAM='"adabas_serve"' $(CORE_INCLUDE) -I$(includedir) -o $@ \
		$(SERVE_SOURCES) build/libadabas.a $(LDFLAGS) $(LDFLAGS_EX) $(libpq) -lssl -lcrypto

install: install-serve
install-serve: cli/adabas_serve
	$(MKDIR_P) '$(DESTDIR)$(bindir)'
	$(INSTALL_PROGRAM) $< '$(DESTDIR)$(bindir)/adabas_serve'

uninstall: uninstall-serve
uninstall-serve:
	rm -f '$(DESTDIR)$(bindir)/adabas_serve'

clean: clean-serve
clean-serve:
	rm -f cli/adabas_serve

.PHONY: install-serve uninstall-serve clean-serve
