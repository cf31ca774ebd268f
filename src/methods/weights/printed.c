// Both bound a cell by the paper's Lemma 3.1, and try only the corner that gave the bound. RLB also
// solves each relaxed problem to the end, and only then tests its solution.
#include "methods/weights/printed.h"

#include "base/memory.h"
#include "methods/weights/search.h"
#include "numeric/tolerances.h"

static void report_corner(WeightSearch *search, const WeightCell *cell)
{
    Text *report = trace_report(search->trace);
    text_printf(report, "Lemma 3.1 at the corner w = %s, by LP (GLPK)\nvalue %s\n",
                weight_text(search, cell, cell->weight).text, goal_text(search, cell->bound).text);
    relaxation_report(search->lemma, report);
}

// In a tiny cell rounding can empty a corner's LP. The proved bound then stands in for its value.
static bool bound_at_corners(WeightSearch *search, WeightCell *cell, Text *why, Error *error)
{
    int size = search->size;
    CellBound relaxed = {.x = vector_clone(cell->x, search->n)};
    text_printf(why, "\nCell %s: %s(", cell_text(search, cell).text,
                by_sense(search, "min", "max"));
    cell->bound = INFINITY;
    int corner = 0;
    for (; corner < size; corner++) {
        bool solved = relaxation_solve(search->lemma, cell->corners, corner, &relaxed, error);
        if (!solved && error->status == STATUS_INTERRUPTED)
            break;
        double value = cell->proved;
        if (solved) // Without its rounding, so that ties and whole numbers are the paper's
            number_parse(number_text(relaxed.value, 12).text, &value);
        text_printf(why, "%s%s", corner ? ", " : "", goal_text(search, value).text);
        if (value >= cell->bound - LEMMA_TIE * (fabs(value) + 1))
            continue;
        cell->bound = value;
        vector_copy(cell->weight, cell->corners + corner * size, size);
        vector_copy(cell->x, relaxed.x, search->n);
        if (solved)
            report_corner(search, cell);
    }
    free(relaxed.x);
    cell->edge = simplex_longest_edge(cell->corners, size);
    text_printf(why, ") = %s; duality proves %s", goal_text(search, cell->bound).text,
                goal_bound_text(search, cell->proved).text);
    return corner == size;
}

// The valid bound is computed too, to tell when the lemma's is not proved. It is no part of the
// paper's work, so it is not counted.
static bool bound_by_lemma(WeightSearch *search, WeightCell *cell, Text *why, Error *error)
{
    CellQuestion question = {.corners = cell->corners,
                             .corner_count = search->size,
                             .known = &search->known,
                             .ceiling = INFINITY,
                             .is_a_check = true};
    CellBound answer = {.x = cell->x};
    if (!ratio_bound(search->set, &question, &answer, error))
        return false;
    cell->proved = fmax(cell->proved, answer.bound);
    return bound_at_corners(search, cell, why, error);
}

static void explain_lemma(WeightSearch *search)
{
    trace_why(search->trace,
              "Lemma 3.1 solves an LP for each corner and takes the best value. It is wrong: that "
              "value can be better still inside the cell.");
    for (int i = 0; i < search->fresh_count; i++) {
        const WeightCell *cell = weight_fresh(search, i);
        if (cell->bound > cell->proved + LEMMA_EXCESS * (fabs(cell->proved) + 1))
            trace_doubt(search->trace,
                        "Lemma 3.1 looks only at a cell's corners: it claims the bound %s on the "
                        "cell %s, where duality proves only %s",
                        goal_text(search, cell->bound).text, cell_text(search, cell).text,
                        goal_bound_text(search, cell->proved).text);
    }
}

static WeightSearch *create(const MethodContext *context, bool relaxes_phi)
{
    static const Bounding by_lemma = {"By Lemma 3.1", GAP_PLUS_ONE, false, bound_by_lemma,
                                      explain_lemma};
    WeightSearch *search = weight_search_create(context, &by_lemma, relaxes_phi);
    search->lemma = relaxation_create(search->set, RELAX_PRINTED, &search->known);
    return search;
}

static WeightSearch *create_lb(const MethodContext *context)
{
    return create(context, false);
}

const Algorithm PRINTED_LB = {
    create_lb,
    weight_search_free,
    {ROLE_SIMPLEX, RANK_BOUND},
    {
        {"list the vertices v of X", PHASE_START, .tries = weight_list_vertices},
        {"bound all weights; try the best corner", PHASE_BOUND, .tries = weight_bound_all},
        {NULL, PHASE_UPDATE, .tries = weight_try_bounding_corners},
        {NULL, PHASE_PRUNE, .tries = weight_prune_and_test},
        {.text = "repeat"},
        {"  k1 select the cell with the best bound", PHASE_SELECT, .does = weight_select_and_show},
        {"  k2 bisect its longest edge", PHASE_SPLIT, .tries = weight_bisect},
        {"  k3 bound both halves at their corners", PHASE_BOUND, .tries = weight_bound_halves},
        {"  k4 phi at the corners that gave them", PHASE_UPDATE,
         .tries = weight_try_bounding_corners},
        {"     prune cells that cannot beat the best", PHASE_PRUNE, .tries = weight_prune_and_test},
        {"until no cell is left", PHASE_TEST, .tries = weight_test},
    }};

static void show_relaxed_phi(WeightSearch *search, const double *weight, const CellBound *phi)
{
    trace_why(search->trace, "\nw = %s, from the corner that gave a bound: phi(w) = %s at x = %s",
              weight_text(search, NULL, weight).text, goal_text(search, phi->value).text,
              decision_text(search, phi->x).text);
    trace_shape(search->trace, ROLE_WEIGHT, weight, 1, search->sign * phi->value);
}

static void offer_to_round(WeightSearch *search, const double *weight, const CellBound *phi)
{
    trace_say(search->trace, "The weight %s gives the relaxed, unproved x = %s with goal %s",
              weight_text(search, NULL, weight).text, decision_text(search, phi->x).text,
              goal_text(search, phi->value).text);
    if (phi->value >= search->to_beat - GOAL_TIE * fabs(phi->value)) {
        trace_say(search->trace, ", which does not beat %s.",
                  goal_text(search, search->to_beat).text);
        return;
    }
    trace_say(search->trace, ": the best of this round.");
    search->to_beat = phi->value;
    vector_copy(search->round_best.parts, phi->parts, 2 * search->size);
    vector_copy(search->round_best.x, phi->x, search->n);
    weight_search_draw_relaxed(search, phi->x);
}

// `phi` is infinite for a corner that was not solved.
static void tell_relaxed_trials(WeightSearch *search, const CellBound *phi, int best)
{
    trace_why(search->trace, "Here phi(w) asks M(w, x, v) <= 0 only at the known vertices v, so "
                             "its decision may be dominated, and gives no bound yet.");
    for (int i = 0; i < search->fresh_count; i++)
        if (isfinite(phi[i].value))
            show_relaxed_phi(search, weight_fresh(search, i)->weight, &phi[i]);
    double y[MAX_OUTCOMES];
    if (best >= 0) {
        ratio_set_outcomes(search->set, phi[best].x, y);
        offer_to_round(search, weight_fresh(search, best)->weight, &phi[best]);
    } else {
        trace_say(search->trace, "No decision is found for these corners.");
    }
    if (search->fresh_count > 1)
        trace_row(search->trace, best >= 0 ? y : NULL);
}

static bool try_relaxed_corners(WeightSearch *search, Error *error)
{
    int n = search->n;
    double *room = NEW_ARRAY(double, 2 * n);
    CellBound phi[2] = {{.x = room}, {.x = room + n}};
    int best = -1;
    bool ok = true;
    for (int i = 0; ok && i < search->fresh_count; i++) {
        const double *weight = weight_fresh(search, i)->weight;
        bool is_new =
            i == 0 || vector_distance(weight, weight_fresh(search, 0)->weight, search->size) > 0;
        bool solved = is_new && relaxation_solve(search->phi, weight, -1, &phi[i], error);
        ok = solved || !is_new || error->status != STATUS_INTERRUPTED;
        phi[i].value = solved ? weight_search_goal(search, phi[i].x) : INFINITY;
        if (solved &&
            (best < 0 || phi[i].value < phi[best].value - GOAL_TIE * fabs(phi[best].value))) {
            best = i;
            relaxation_report(search->phi,
                              weight_report_phi(search, weight, phi[i].x, "the known vertices y"));
        }
    }
    if (ok)
        tell_relaxed_trials(search, phi, best);
    free(room);
    return ok;
}

static bool prune_round(WeightSearch *search, Error *error)
{
    if (!weight_prune(search, error))
        return false;
    method_go_to(search->context, search->pool->open_count > 0 ? PHASE_SELECT : PHASE_VERIFY);
    return true;
}

static void start_afresh(WeightSearch *search)
{
    search->round_bound = fmax(search->round_bound, weight_least_bound(search));
    for (int i = 0; i < search->cells.count; i++)
        pool_remove(search->pool, i, FATE_REPLACED);
    search->aside_bound = search->to_beat = INFINITY;
    method_go_to(search->context, PHASE_BOUND);
}

static bool verify_round(WeightSearch *search, Error *error)
{
    const double *x = search->round_best.x;
    bool added = false;
    if (!weight_verify(search, x, search->round_best.parts, &added, error))
        return false;
    if (added) {
        start_afresh(search);
        return true;
    }
    double y[MAX_OUTCOMES];
    ratio_set_outcomes(search->set, x, y);
    weight_search_draw_relaxed(search, NULL);
    trace_offer(search->trace, y, x, search->sign * search->to_beat);
    trace_say(search->trace,
              "No vertex tells against the relaxed x = %s, so it is proved %s. Its goal, %s, is "
              "a true %s bound.",
              decision_text(search, x).text, weight_search_domain(search),
              goal_text(search, search->to_beat).text, by_sense(search, "upper", "lower"));
    return true;
}

static WeightSearch *create_rlb(const MethodContext *context)
{
    return create(context, true);
}

const Algorithm PRINTED_RLB = {
    create_rlb,
    weight_search_free,
    {ROLE_SIMPLEX, RANK_BOUND},
    {
        {"0 V = one vertex of X", PHASE_START, .tries = weight_find_vertex},
        {"1 bound all weights on V; try a corner", PHASE_BOUND, .tries = weight_bound_all},
        {NULL, PHASE_UPDATE, .tries = try_relaxed_corners},
        {NULL, PHASE_PRUNE, .tries = prune_round},
        {.text = "  while a cell is left"},
        {"    select the cell with the best bound", PHASE_SELECT, .does = weight_select},
        {"    bisect its longest edge", PHASE_SPLIT, .tries = weight_bisect},
        {"    bound both halves at their corners", PHASE_BOUND, .tries = weight_bound_halves},
        {"    relaxed phi at those corners", PHASE_UPDATE, .tries = try_relaxed_corners},
        {"    prune cells that cannot beat the best", PHASE_PRUNE, .tries = prune_round},
        {"2 if x fails at a vertex, add it; go to 1", PHASE_VERIFY, .tries = verify_round},
        {"  otherwise x is proved: stop", PHASE_TEST, .tries = weight_test},
    }};
