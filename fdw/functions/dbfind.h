/*
 * dbfind.h
 *	  The setting of adabas_dbfind.
 */
#ifndef ADABAS_DBFIND_H
#define ADABAS_DBFIND_H

/* Called once, when the library is loaded. */
extern void dbfind_define_settings(void);

#endif /* ADABAS_DBFIND_H */
