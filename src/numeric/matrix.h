// Small dense matrices, stored by rows. Sums are taken in one order, whatever the processor.
#pragma once

// The step of Gauss-Jordan elimination that inverts a matrix in place. The matrix gives r = A v,
// and afterwards v[column] and r[row] have changed places. Returns how many rows it changed.
int matrix_exchange(double *entries, int height, int width, int row, int column);
void matrix_swap_rows(double *entries, int width, int a, int b);
// product = A v, and product = v A
void matrix_multiply(const double *entries, int size, const double *vector, double *product);
void matrix_multiply_left(const double *entries, int size, const double *vector, double *product);

// vector_add() and vector_dot() for long rows. `to` must not overlap the row.
void row_add(double *to, double factor, const double *row, int width);
double row_product(const double *row, const double *vector, int width);
