#include "explore/backdrop/builder.h"

#include <string.h>

static void insert_numbers(Doubles *array, int index, const double *values, int count)
{
    int moved = array->count - index * count;
    doubles_append(array, values, count);
    double *place = array->items + index * count;
    memmove(place + count, place, (size_t)moved * sizeof *place);
    vector_copy(place, values, count);
}

void builder_insert(BackdropBuilder *builder, int index, const Solution *solution)
{
    Backdrop *data = &builder->data;
    KnownPoint point = {0};
    vector_copy(point.y, solution->y, data->outcome_count);
    vector_copy(point.normal, solution->normal, data->outcome_count);
    ARRAY_PUSH(builder->points, point);
    KnownPoint *place = builder->points.items + index;
    memmove(place + 1, place, (size_t)(data->point_count - index) * sizeof *place);
    *place = point;

    double shown[MAX_OUTCOMES];
    problem_flip(builder->problem, solution->y, shown);
    insert_numbers(&data->outcomes, index, shown, data->outcome_count);
    insert_numbers(&data->decisions, index, solution->x, data->variable_count);
    data->point_count++;
}

double builder_distance(const BackdropBuilder *builder, const double *a, const double *b)
{
    return vector_scaled_distance(a, b, builder->payoff->range, builder->data.outcome_count);
}

double builder_distance_to_known(const BackdropBuilder *builder, const double *y)
{
    double least = INFINITY;
    for (int k = 0; k < builder->points.count; k++)
        least = fmin(least, builder_distance(builder, builder->points.items[k].y, y));
    return least;
}
