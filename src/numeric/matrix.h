// Small dense matrices, stored by rows. Sums are taken in one order, whatever the processor.
#pragma once

// The step of Gauss-Jordan elimination that inverts a matrix in place. The matrix gives r = A v,
// and afterwards v[k] and r[k] have changed places.
void matrix_exchange(double *entries, int height, int width, int k);
void matrix_swap_rows(double *entries, int width, int a, int b);
// product = A v
void matrix_multiply(const double *entries, int height, int width, const double *vector,
                     double *product);
// sum += factor * v A
void matrix_add_rows(const double *entries, int height, int width, double factor,
                     const double *vector, double *sum);
