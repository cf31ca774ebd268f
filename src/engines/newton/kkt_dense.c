// Dense matrices, and Cholesky factors by LAPACK.
#include "engines/newton/kkt.h"

#include "engines/blas.h"
#include "numeric/vector.h"

struct KktMatrices {
    const Blas *blas; // Without it, nothing can be factored
    double *jacobian;
    double *hessian; // NULL if the system is reduced to its rows
    double *scaled, *factor, *border;
    double border_pivot;
};

static void init(Kkt *kkt)
{
    bool by_columns = kkt->backend == &KKT_BY_COLUMNS;
    int order = by_columns ? kkt->width : kkt->rows;
    int entries = kkt->rows * kkt->width;
    kkt->matrices = arena_allocate(&kkt->arena, sizeof(KktMatrices));
    *kkt->matrices = (KktMatrices){.blas = blas_load(NULL),
                                   .jacobian = kkt_vector(kkt, entries),
                                   .hessian = by_columns ? kkt_vector(kkt, order * order) : NULL,
                                   .scaled = kkt_vector(kkt, entries),
                                   .factor = kkt_vector(kkt, order * order),
                                   .border = kkt_vector(kkt, kkt->rows)};
}

double *kkt_dense_jacobian(const Kkt *kkt)
{
    return kkt->matrices->jacobian;
}

double *kkt_dense_hessian(const Kkt *kkt)
{
    return kkt->matrices->hessian;
}

static void set_row(Kkt *kkt, int row, const LinearTerm *terms, int count)
{
    double *entries = kkt->matrices->jacobian + row * kkt->width;
    for (int k = 0; k < count; k++)
        entries[terms[k].variable] = terms[k].coefficient;
}

static void clear_curvature(Kkt *kkt)
{
    if (kkt->matrices->hessian)
        vector_fill(kkt->matrices->hessian, 0, kkt->width * kkt->width);
}

static void add_curvature(Kkt *kkt, const Function *function, const double *z, double weight)
{
    if (kkt->matrices->hessian)
        function_add_hessian(function, z, weight, kkt->matrices->hessian, kkt->width);
    else
        function_add_diagonal(function, z, weight, kkt->diagonal, kkt->width);
}

static void isolate(Kkt *kkt, const bool *fixed)
{
    double *hessian = kkt->matrices->hessian;
    int width = kkt->width;
    for (int j = 0; hessian && j < width; j++)
        for (int i = 0; fixed[j] && i < width; i++)
            hessian[i * width + j] = hessian[j * width + i] = 0;
}

static void subtract_curvature(const Kkt *kkt, const double *z, double *out)
{
    if (kkt->matrices->hessian)
        kkt->matrices->blas->dsymv(CblasRowMajor, CblasLower, kkt->width, -1,
                                   kkt->matrices->hessian, kkt->width, z, 1, 1, out, 1);
}

static void multiply(const Kkt *kkt, double factor, const double *z, double *out)
{
    kkt->matrices->blas->dgemv(CblasRowMajor, CblasNoTrans, kkt->rows, kkt->width, factor,
                               kkt->matrices->jacobian, kkt->width, z, 1, 1, out, 1);
}

static void multiply_transposed(const Kkt *kkt, double factor, const double *y, double *out)
{
    kkt->matrices->blas->dgemv(CblasRowMajor, CblasTrans, kkt->rows, kkt->width, factor,
                               kkt->matrices->jacobian, kkt->width, y, 1, 1, out, 1);
}

// How many rows or columns make some ten milliseconds of work on a matrix of this order.
static int slice_for(int order)
{
    return max_int(32, (int)(3e8 / (1 + (double)order * order)));
}

static bool is_stopped(Kkt *kkt)
{
    kkt->stopped = interrupted(kkt->interrupt, NULL);
    return kkt->stopped;
}

// Factors `width` columns from `first` on, and takes them out of the columns that follow. `factor`
// is an upper triangle by rows, and so a lower one by columns: the faster of LAPACK's two.
static bool eliminate(const KktMatrices *m, int order, int first, int width)
{
    double *corner = m->factor + first * order + first;
    int rest = order - first - width;
    lapack_int failed_at = 0;
    m->blas->dpotrf("L", &width, corner, &order, &failed_at, 1);
    if (failed_at != 0 || rest == 0)
        return failed_at == 0;
    m->blas->dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, rest, width, 1,
                   corner, order, corner + width, order);
    m->blas->dsyrk(CblasColMajor, CblasLower, CblasNoTrans, rest, width, -1, corner + width, order,
                   1, corner + width * order + width, order);
    return true;
}

static bool cholesky(Kkt *kkt, int order, const double *diagonal, double shift)
{
    for (int i = 0; i < order; i++) {
        double *pivot = &kkt->matrices->factor[i * order + i];
        *pivot += diagonal[i];
        *pivot += shift * fabs(*pivot);
    }
    int slice = slice_for(order);
    for (int first = 0; first < order; first += slice)
        if (!eliminate(kkt->matrices, order, first, min_int(slice, order - first)) ||
            is_stopped(kkt))
            return false;
    return order == 0 || isfinite(kkt->matrices->factor[order * order - 1]);
}

static void substitute(const KktMatrices *m, int order, double *vector)
{
    if (order == 0)
        return;
    m->blas->dtrsv(CblasRowMajor, CblasUpper, CblasTrans, CblasNonUnit, order, m->factor, order,
                   vector, 1);
    m->blas->dtrsv(CblasRowMajor, CblasUpper, CblasNoTrans, CblasNonUnit, order, m->factor, order,
                   vector, 1);
}

// Adds to `factor` the Gram matrix of `depth` rows of `scaled`, or of that many columns.
static bool add_gram(Kkt *kkt, CBLAS_TRANSPOSE way, int order, int depth)
{
    int slice = slice_for(order);
    for (int first = 0; first < depth && order > 0; first += slice) {
        const double *part =
            kkt->matrices->scaled + (way == CblasTrans ? first * kkt->width : first);
        kkt->matrices->blas->dsyrk(CblasRowMajor, CblasUpper, way, order,
                                   min_int(slice, depth - first), 1, part, kkt->width, 1,
                                   kkt->matrices->factor, order);
        if (is_stopped(kkt))
            return false;
    }
    return true;
}

static bool factor_by_columns(Kkt *kkt, double shift)
{
    if (!kkt->matrices->blas)
        return false;
    int width = kkt->width;
    for (int i = 0; i < kkt->rows; i++) {
        double weight = 1 / sqrt(kkt->softness[i]);
        for (int j = i * width; j < (i + 1) * width; j++)
            kkt->matrices->scaled[j] = weight * kkt->matrices->jacobian[j];
    }
    for (int j = 0; j < width; j++)
        kkt->matrices->blas->dcopy(width - j, kkt->matrices->hessian + j * width + j, width,
                                   kkt->matrices->factor + j * width + j, 1);
    return add_gram(kkt, CblasTrans, width, kkt->rows) &&
           cholesky(kkt, width, kkt->diagonal, shift);
}

static double dot_with_t_column(const Kkt *kkt, const double *y)
{
    return kkt->matrices->blas->ddot(kkt->rows, kkt->matrices->jacobian + kkt->width - 1,
                                     kkt->width, y, 1);
}

// t has no curvature to divide by, so it borders the reduced matrix.
static bool factor_by_rows(Kkt *kkt, double shift)
{
    if (!kkt->matrices->blas)
        return false;
    int width = kkt->width;
    double *weights = kkt->scratch;
    for (int j = 0; j < width - 1; j++)
        weights[j] = 1 / sqrt(kkt->diagonal[j]);
    for (int i = 0; i < kkt->rows; i++) {
        for (int j = 0; j < width - 1; j++)
            kkt->matrices->scaled[i * width + j] =
                weights[j] * kkt->matrices->jacobian[i * width + j];
        kkt->matrices->border[i] = kkt->matrices->jacobian[i * width + width - 1];
    }
    vector_fill(kkt->matrices->factor, 0, kkt->rows * kkt->rows);
    if (!add_gram(kkt, CblasNoTrans, kkt->rows, width - 1) ||
        !cholesky(kkt, kkt->rows, kkt->softness, shift))
        return false;
    substitute(kkt->matrices, kkt->rows, kkt->matrices->border);
    kkt->matrices->border_pivot =
        kkt->diagonal[width - 1] + dot_with_t_column(kkt, kkt->matrices->border);
    return kkt->matrices->border_pivot > 0;
}

static void solve_by_columns(const Kkt *kkt, const double *top, const double *bottom, double *dz,
                             double *dy)
{
    for (int i = 0; i < kkt->rows; i++)
        dy[i] = bottom[i] / kkt->softness[i];
    vector_copy(dz, top, kkt->width);
    multiply_transposed(kkt, 1, dy, dz);
    substitute(kkt->matrices, kkt->width, dz);
    for (int i = 0; i < kkt->rows; i++)
        dy[i] = -bottom[i];
    multiply(kkt, 1, dz, dy);
    for (int i = 0; i < kkt->rows; i++)
        dy[i] /= kkt->softness[i];
}

static void solve_by_rows(const Kkt *kkt, const double *top, const double *bottom, double *dz,
                          double *dy)
{
    int t = kkt->width - 1;
    for (int j = 0; j < t; j++)
        dz[j] = top[j] / kkt->diagonal[j];
    dz[t] = 0;
    for (int i = 0; i < kkt->rows; i++)
        dy[i] = -bottom[i];
    multiply(kkt, 1, dz, dy);
    substitute(kkt->matrices, kkt->rows, dy);
    double dt = (top[t] - dot_with_t_column(kkt, dy)) / kkt->matrices->border_pivot;
    vector_add(dy, dt, kkt->matrices->border, kkt->rows);
    vector_copy(dz, top, kkt->width);
    multiply_transposed(kkt, -1, dy, dz);
    for (int j = 0; j < t; j++)
        dz[j] /= kkt->diagonal[j];
    dz[t] = dt;
}

const KktBackend KKT_BY_COLUMNS = {
    .init = init,
    .set_row = set_row,
    .clear_curvature = clear_curvature,
    .add_curvature = add_curvature,
    .isolate = isolate,
    .factor = factor_by_columns,
    .solve = solve_by_columns,
    .multiply = multiply,
    .multiply_transposed = multiply_transposed,
    .subtract_curvature = subtract_curvature,
};

const KktBackend KKT_BY_ROWS = {
    .init = init,
    .set_row = set_row,
    .clear_curvature = clear_curvature,
    .add_curvature = add_curvature,
    .isolate = isolate,
    .factor = factor_by_rows,
    .solve = solve_by_rows,
    .multiply = multiply,
    .multiply_transposed = multiply_transposed,
    .subtract_curvature = subtract_curvature,
};
