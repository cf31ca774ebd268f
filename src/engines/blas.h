// OpenBLAS, loaded when it is first needed. Loading it takes longer than solving a small linear
// model, which has no use for it.
#pragma once

#include "base/error.h"

#include <cblas.h>
#include <lapack.h>

typedef struct {
    __typeof__(cblas_dcopy) *dcopy;
    __typeof__(cblas_ddot) *ddot;
    __typeof__(cblas_dgemv) *dgemv;
    __typeof__(cblas_dsymv) *dsymv;
    __typeof__(cblas_dtrsv) *dtrsv;
    __typeof__(cblas_dsyrk) *dsyrk;
    __typeof__(cblas_dtrsm) *dtrsm;
    void (*dpotrf)(const char *triangle, const lapack_int *order, double *matrix,
                   const lapack_int *stride, lapack_int *failed_at, size_t triangle_length);
} Blas;

// NULL if the library cannot be loaded. `error` may be NULL.
const Blas *blas_load(Error *error);
