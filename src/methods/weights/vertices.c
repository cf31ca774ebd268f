// The vertices of the feasible set: lb lists them all at the start, and rlb adds one a round.
#include "base/memory.h"
#include "methods/weights/search.h"
#include "numeric/tolerances.h"

enum { MOST_LISTED_VERTICES = 20000, MOST_DRAWN_VERTICES = 200 };

static void add_vertex(WeightSearch *search, const double *x, bool is_drawn)
{
    if (known_vertices_add(&search->known, search->set, x) && is_drawn)
        weight_search_draw(search, ROLE_KNOWN_VERTEX, x);
}

static bool list_vertices(WeightSearch *search, Error *error)
{
    int n = search->n;
    Doubles vertices = {0};
    bool listed = ratio_vertices(search->set, MOST_LISTED_VERTICES, &vertices, NULL, error);
    for (int at = 0; at < vertices.count; at += n)
        add_vertex(search, vertices.items + at, vertices.count <= MOST_DRAWN_VERTICES * n);
    ARRAY_FREE(vertices);
    if (!listed && error->status == STATUS_LIMIT)
        return FAIL(error, STATUS_INVALID,
                    "lb lists every vertex of the feasible set, and this one is past its limit of "
                    "%d; use the method rlb, which adds vertices as it needs them",
                    MOST_LISTED_VERTICES);
    if (listed)
        trace_say(search->trace,
                  "The feasible set has %d %s. A decision x is %s exactly if some weight w has "
                  "M(w, x, v) <= 0 at each of them.",
                  search->known.count, search->known.count == 1 ? "vertex" : "vertices",
                  weight_search_domain(search));
    return listed;
}

static bool find_first_vertex(WeightSearch *search, Error *error)
{
    double *x = NEW_ARRAY(double, search->n);
    bool found = ratio_best_vertex(search->set, x, error);
    if (found) {
        add_vertex(search, x, true);
        trace_begin_round(search->trace);
        trace_say(search->trace,
                  "Round 1 knows one vertex, v = %s, the best for the goal. Asking M(w, x, v) <= 0 "
                  "only at known vertices relaxes the problem.",
                  decision_text(search, x).text);
    }
    free(x);
    return found;
}

static bool state_weights(WeightSearch *search)
{
    const Problem *problem = search->context->problem;
    Text units = {0};
    for (int i = 0; i < search->size; i++)
        if (search->sizes.units[i] != 1)
            text_printf(&units, "%s%s/%g", units.length ? ", " : "", problem->outcomes[i].name,
                        search->sizes.units[i]);
    trace_why(
        search->trace,
        "With objectives N[i]/D[i] to minimise, M(w, x, y) is the sum of w[i]*(N[i](x)*D[i](y) "
        "- D[i](x)*N[i](y)). By Malivert's theorem x is %s exactly if some w %s 0 has "
        "M(w, x, y) <= 0 for all feasible y. M is affine in y, so vertices suffice.",
        weight_search_domain(search), search->delta > 0 ? ">" : ">=");
    if (units.length)
        trace_why(search->trace, "\nThe objectives differ greatly in size, so w applies to %s.",
                  text_view(&units));
    if (search->delta > 0)
        trace_why(search->trace,
                  "\nEvery weight is kept at least delta = %g. A second search checks that smaller "
                  "ones hold nothing better.",
                  search->delta);
    text_free(&units);
    return true;
}

static bool check_delta(const WeightSearch *search, Error *error)
{
    double delta = search->delta;
    return delta == 0 || (delta >= LEAST_DELTA && delta * search->size < 1) ||
           FAIL(error, STATUS_INVALID,
                "delta is the least of %d weights that sum to 1, so it must be at least %g and "
                "below %g; it is %g",
                search->size, LEAST_DELTA, 1.0 / search->size, delta);
}

bool weight_list_vertices(WeightSearch *search, Error *error)
{
    return check_delta(search, error) && list_vertices(search, error) && state_weights(search);
}

bool weight_find_vertex(WeightSearch *search, Error *error)
{
    return check_delta(search, error) && find_first_vertex(search, error) && state_weights(search);
}

bool weight_verify(WeightSearch *search, const double *x, const double *parts, bool *added,
                   Error *error)
{
    double *vertex = NEW_ARRAY(double, search->n);
    double excess = 0;
    if (!ratio_worst_vertex(search->set, parts, vertex, &excess, error)) {
        free(vertex);
        return false;
    }
    int worst = 0;
    int before = search->known.count;
    if (excess > NEW_VERTEX_EXCESS + fmax(0, known_vertices_excess(&search->known, parts, &worst)))
        add_vertex(search, vertex, true);
    *added = search->known.count > before;
    if (*added) {
        trace_begin_round(search->trace);
        trace_say(search->trace, "The relaxed x = %s fails against the vertex %s",
                  decision_text(search, x).text, decision_text(search, vertex).text);
        trace_say(search->trace, ", which joins the known ones for round %d.",
                  trace_now(search->trace)->round);
    }
    NumberText most = number_text(fabs(excess) <= NEW_VERTEX_EXCESS ? 0 : excess, 4);
    trace_why(search->trace,
              "Maximise M(w, x, y) over all feasible y. If that is above 0, the relaxation lacks "
              "the vertex y.\nmax M = %s (scaled), at y = %s",
              most.text, decision_text(search, vertex).text);
    Text *report = trace_report(search->trace);
    text_printf(report,
                "The test of x = %s, by LP (GLPK): maximise M(w, x, y) over the feasible y\n"
                "value %s (scaled) at y = %s\nActive:",
                decision_text(search, x).text, most.text, decision_text(search, vertex).text);
    ratio_report_vertex(search->set, report);
    free(vertex);
    return true;
}

bool weight_verify_cell(WeightSearch *search, Error *error)
{
    const WeightCell *cell = weight_selected(search);
    if (weight_asks_every_vertex(search)) {
        trace_say(search->trace,
                  "No test is needed: with %d vertices known, each bound now finds "
                  "any others that tell against its x.",
                  search->known.count);
        trace_why(search->trace,
                  "A set that needs so many vertices may need thousands, and one a "
                  "round would be too slow. So the bounds ask M(w, x, v) <= 0 at every vertex v.");
        return true;
    }
    bool added = false;
    if (!weight_verify(search, cell->x, cell->parts, &added, error))
        return false;
    if (!added)
        trace_say(search->trace,
                  "No new vertex tells against the relaxed x = %s, so those known will do. Only a "
                  "smaller cell can give a better bound.",
                  decision_text(search, cell->x).text);
    return true;
}
