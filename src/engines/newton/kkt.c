#include "engines/newton/kkt.h"

#include "numeric/vector.h"

void kkt_init(Kkt *kkt, int width, int rows, const KktBackend *backend)
{
    *kkt = (Kkt){.width = width, .rows = rows, .backend = backend};
    kkt->diagonal = kkt_vector(kkt, width);
    kkt->softness = kkt_vector(kkt, rows);
    kkt->scratch = kkt_vector(kkt, 2 * (width + rows));
    backend->init(kkt);
}

void kkt_free(Kkt *kkt)
{
    if (kkt->backend->free)
        kkt->backend->free(kkt);
    arena_free(&kkt->arena);
}

double *kkt_vector(Kkt *kkt, int count)
{
    return arena_allocate(&kkt->arena, (size_t)count * sizeof(double));
}

void kkt_set_row(Kkt *kkt, int row, const LinearTerm *terms, int count)
{
    kkt->backend->set_row(kkt, row, terms, count);
}

void kkt_clear_curvature(Kkt *kkt)
{
    vector_fill(kkt->diagonal, 0, kkt->width);
    kkt->backend->clear_curvature(kkt);
}

void kkt_add_curvature(Kkt *kkt, const Function *function, const double *z, double weight)
{
    kkt->backend->add_curvature(kkt, function, z, weight);
}

void kkt_isolate(Kkt *kkt, const bool *fixed)
{
    for (int j = 0; j < kkt->width; j++)
        if (fixed[j])
            kkt->diagonal[j] = 1;
    kkt->backend->isolate(kkt, fixed);
}

bool kkt_factor(Kkt *kkt, double shift)
{
    return kkt->backend->factor(kkt, shift);
}

bool kkt_factor_shifted(Kkt *kkt)
{
    for (int digits = 16; digits >= -2 && !kkt->stopped; digits -= 2)
        if (kkt_factor(kkt, 3 * pow(10, -digits)))
            return true;
    return false;
}

void kkt_solve(const Kkt *kkt, const double *top, const double *bottom, double *dz, double *dy)
{
    kkt->backend->solve(kkt, top, bottom, dz, dy);
}

void kkt_multiply(const Kkt *kkt, double factor, const double *z, double *out)
{
    kkt->backend->multiply(kkt, factor, z, out);
}

void kkt_multiply_transposed(const Kkt *kkt, double factor, const double *y, double *out)
{
    kkt->backend->multiply_transposed(kkt, factor, y, out);
}

void kkt_refine(const Kkt *kkt, const double *top, const double *bottom, double *dz, double *dy)
{
    int width = kkt->width;
    double *top_error = kkt->scratch;
    double *bottom_error = top_error + width;
    double *more_z = bottom_error + kkt->rows;
    double *more_y = more_z + width;
    for (int j = 0; j < width; j++)
        top_error[j] = top[j] - kkt->diagonal[j] * dz[j];
    kkt->backend->subtract_curvature(kkt, dz, top_error);
    kkt_multiply_transposed(kkt, -1, dy, top_error);
    for (int i = 0; i < kkt->rows; i++)
        bottom_error[i] = bottom[i] + kkt->softness[i] * dy[i];
    kkt_multiply(kkt, -1, dz, bottom_error);
    kkt_solve(kkt, top_error, bottom_error, more_z, more_y);
    vector_add(dz, 1, more_z, width);
    vector_add(dy, 1, more_y, kkt->rows);
}
