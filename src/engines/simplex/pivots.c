#include "engines/simplex/pivots.h"

Pivots *pivots_create(const System *system, Arena *arena)
{
    size_t height = (size_t)system->height;
    size_t width = (size_t)system->width;
    Pivots *pivots = arena_allocate(arena, sizeof(Pivots));
    *pivots = (Pivots){.basics = arena_allocate(arena, height * sizeof(Basic)),
                       .column = arena_allocate(arena, height * sizeof(double)),
                       .row = arena_allocate(arena, width * sizeof(double)),
                       .weights = arena_allocate(arena, width * sizeof(double)),
                       .ways = arena_allocate(arena, width * sizeof(double)),
                       .freedoms = arena_allocate(arena, width * sizeof(double))};
    return pivots;
}

void pivots_free(Pivots *pivots)
{
    ARRAY_FREE(pivots->update_places);
    ARRAY_FREE(pivots->update_values);
    ARRAY_FREE(pivots->breaks);
}

void pivots_begin(Simplex *simplex)
{
    const System *system = &simplex->system;
    for (int j = 0; j < system->width; j++) {
        double norm = 1 / system->units[j];
        simplex->pivots->weights[j] = norm * norm;
    }
}

static Basic basic_at(const Simplex *simplex, int variable, double value, double error)
{
    const System *system = &simplex->system;
    Basic basic = {variable,
                   value,
                   lower_bound(system, variable),
                   upper_bound(system, variable),
                   system->units[variable],
                   1 / (system->units[variable] * system->units[variable]),
                   0};
    if (simplex->sides[variable] < 0) {
        basic.upper = basic.lower;
        basic.lower = -INFINITY;
    } else if (simplex->sides[variable] > 0) {
        basic.lower = basic.upper;
        basic.upper = INFINITY;
    }
    if (fabs(value - basic.lower) <= error)
        basic.value = basic.lower;
    if (fabs(value - basic.upper) <= error)
        basic.value = basic.upper;
    return basic;
}

void pivots_begin_round(Simplex *simplex)
{
    Pivots *pivots = simplex->pivots;
    for (int j = 0; j < simplex->system.width; j++)
        set_stand(simplex, j, simplex->stands[j]);
    for (int at = 0; at < simplex->system.height; at++) {
        int j = simplex->basis.places[at].variable;
        pivots->basics[at] = basic_at(simplex, j, simplex->values[j], simplex->errors[j]);
    }
    pivots->update_count = pivots->update_places.count = 0;
    pivots->has_shifts = false;
}

static SparseLine update_column(const Pivots *pivots, int k)
{
    return line_between(pivots->update_places.items, pivots->update_values.items,
                        k > 0 ? pivots->updates[k - 1].end : 0, pivots->updates[k].end);
}

void pivots_solve(Simplex *simplex)
{
    Pivots *pivots = simplex->pivots;
    double *column = pivots->column;
    basis_solve(&simplex->basis, WITH_NUMBERS, simplex->by_row, column);
    for (int k = 0; k < pivots->update_count; k++) {
        double value = column[pivots->updates[k].place] /= pivots->updates[k].pivot;
        if (value != 0)
            line_add(update_column(pivots, k), -value, column);
    }
}

void pivots_solve_column(Simplex *simplex, int variable)
{
    vector_fill(simplex->by_row, 0, simplex->system.height);
    system_add_column(&simplex->system, variable, 1, simplex->by_row);
    pivots_solve(simplex);
}

void pivots_solve_row(Simplex *simplex, int place)
{
    Pivots *pivots = simplex->pivots;
    double *unit = simplex->by_place;
    vector_fill(unit, 0, simplex->system.height);
    unit[place] = 1;
    for (int k = pivots->update_count - 1; k >= 0; k--) {
        const Update *update = &pivots->updates[k];
        double rest = unit[update->place] - line_product(update_column(pivots, k), unit);
        unit[update->place] = rest / update->pivot;
    }
    basis_solve_duals(&simplex->basis, WITH_NUMBERS, unit, simplex->duals);
    vector_fill(pivots->row, 0, simplex->system.width);
    system_subtract_rows(&simplex->system, simplex->duals, pivots->row);
}

// Returns how many entries it has listed, after those of the earlier updates.
static int list_column(Pivots *pivots, int place, int height, bool with_zeros)
{
    int *places = pivots->update_places.items + pivots->update_places.count;
    double *values = pivots->update_values.items + pivots->update_places.count;
    int count = 0;
    for (int at = 0; at < height; at++) {
        places[count] = at;
        values[count] = at == place ? 0 : pivots->column[at];
        count += with_zeros | (values[count] != 0);
    }
    return count;
}

// A column that is mostly filled is quicker to use with its zeros.
static void record_update(Pivots *pivots, int place, int height)
{
    int first = pivots->update_places.count;
    ARRAY_RESERVE(pivots->update_places, first + height);
    ARRAY_RESERVE(pivots->update_values, first + height);
    int count = list_column(pivots, place, height, false);
    if (2 * count > height)
        count = list_column(pivots, place, height, true);
    pivots->update_places.count += count;
    pivots->updates[pivots->update_count++] = (Update){place, first + count, pivots->column[place]};
}

static void update_prices(Simplex *simplex, int entering, int leaving, double pivot)
{
    Pivots *pivots = simplex->pivots;
    const double *restrict row = pivots->row;
    double *restrict reduced = simplex->reduced;
    double *restrict weights = pivots->weights;
    double step = reduced[entering] / pivot;
    double weight = weights[entering] / (pivot * pivot);
    for (int j = 0; j < simplex->system.width; j++) {
        double passed = row[j] * row[j] * weight;
        reduced[j] += step * row[j];
        weights[j] = passed > weights[j] ? passed : weights[j];
    }
    double unit = simplex->system.units[leaving];
    weights[leaving] = fmax(weight, 1 / (unit * unit));
    // A variable that has come back to its bound no longer counts as a violation.
    reduced[leaving] = -step - (simplex->sides[leaving] ? simplex->costs[leaving] : 0);
    reduced[entering] = 0;
}

void pivots_exchange(Simplex *simplex, const Move *move, Stand bound)
{
    Pivots *pivots = simplex->pivots;
    Basic *basic = &pivots->basics[move->place];
    int leaving = basic->variable;
    double from = simplex->system.bounds[move->variable].at[simplex->stands[move->variable]].value;
    update_prices(simplex, move->variable, leaving, pivots->column[move->place]);
    record_update(pivots, move->place, simplex->system.height);
    simplex->sides[leaving] = 0;
    set_stand(simplex, leaving, bound);
    set_stand(simplex, move->variable, BASIC);
    *basic = basic_at(simplex, move->variable, from + move->way * move->length, 0);
    basic->shift = move->way * move->shift;
}
