/*
 * export_fdts.h
 *	  The FDTs that the fuzz targets for exports pick from by their first byte.
 */
#ifndef EXPORT_FDTS_H
#define EXPORT_FDTS_H

static const char *const fdts[] = {
	"1,AA,2,A\n1,AB,2,P",
	"1,AA,2,A,MU(2),NU\n1,GA,PE\n2,AB,1,U,NU\n2,AC,1,P,MU,NU\n1,AD,1,A,NC",
	"1,AA,0,A\n1,AB,0,A,LA\n1,AC,0,A,LB,NV\n1,AD,4,W\n1,AE,4,G", "1,AA,3,A",
	"1,AA,0,P,NC\n1,AB,2,B\n1,AC,0,W\n1,GA,PE(2)\n2,AD,2,F,NU"};

#endif /* EXPORT_FDTS_H */
