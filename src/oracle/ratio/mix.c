// The LP's columns are the candidates' shares, and then the excess. Its rows are the sum of the
// shares, a ceiling for each corner, and the rivals.
#include "oracle/ratio/mix.h"

#include "base/memory.h"
#include "engines/walk.h"
#include "numeric/tolerances.h"

// Several times what a solution can use, since M has only 2p dimensions.
enum { MOST_CANDIDATES = 64, MOST_RIVALS = 40, MOST_MOVES = 500 };
enum { FIRST_CEILING = 1, FIRST_RIVAL = FIRST_CEILING + MOST_RATIOS };

typedef struct {
    Image image;
    double *point; // Owned, also while the candidate is not in use
    int corner;
    double share;
    bool is_idle; // The last solution did without it
} Candidate;

struct Mix {
    int p, n;
    double goal_size;
    Corners corners;
    double ceiling;
    bool has_ceiling;
    Candidate candidates[MOST_CANDIDATES];
    Image rivals[MOST_RIVALS];
    int candidate_count, rival_count;
    double multipliers[FIRST_RIVAL + MOST_RIVALS];
    DenseRegion region;
    Walk *walk;
};

void add_factors_against(const double *weight, const Image *y, int p, double *factors)
{
    for (int i = 0; i < p; i++) {
        factors[i] += weight[i] * y->parts[p + i];
        factors[p + i] -= weight[i] * y->parts[i];
    }
}

Mix *mix_create(const RatioSet *set)
{
    Mix *mix = NEW(Mix);
    mix->p = set->outcome_count;
    mix->n = set->variable_count;
    mix->goal_size = fmax(vector_largest(set->goal, mix->n), LP_SMALLEST);
    for (int c = 0; c < MOST_CANDIDATES; c++)
        mix->candidates[c].point = NEW_ARRAY(double, mix->n);
    mix->region = dense_region_create(MOST_CANDIDATES + 1, FIRST_RIVAL + MOST_RIVALS);
    mix->region.is_equality[0] = true;
    mix->region.limits[0] = 1;
    mix->walk = walk_create(&mix->region);
    return mix;
}

void mix_free(Mix *mix)
{
    if (!mix)
        return;
    for (int c = 0; c < MOST_CANDIDATES; c++)
        free(mix->candidates[c].point);
    walk_free(mix->walk);
    dense_region_release(&mix->region);
    free(mix);
}

void mix_begin(Mix *mix, const Corners *corners, const Found *least, double ceiling,
               bool has_ceiling)
{
    mix->corners = *corners;
    mix->ceiling = ceiling;
    mix->has_ceiling = has_ceiling;
    mix->candidate_count = mix->rival_count = 0;
    for (int j = 0; j < corners->count; j++)
        mix_add_candidate(mix, j, least);
}

static bool is_same(const Mix *mix, const Image *a, const Image *b)
{
    for (int part = 0; part <= 2 * mix->p; part++)
        if (fabs(a->parts[part] - b->parts[part]) > LAST_DIGITS * fabs(a->parts[part]))
            return false;
    return true;
}

// The first ones stay, since they keep each corner under the ceiling.
static void drop_idle_candidates(Mix *mix)
{
    for (int c = mix->candidate_count - 1; c >= mix->corners.count; c--) {
        Candidate candidate = mix->candidates[c];
        if (!candidate.is_idle)
            continue;
        mix->candidates[c] = mix->candidates[--mix->candidate_count];
        mix->candidates[mix->candidate_count] = candidate;
    }
}

bool mix_add_candidate(Mix *mix, int corner, const Found *candidate)
{
    for (int c = 0; c < mix->candidate_count; c++)
        if (mix->candidates[c].corner == corner &&
            is_same(mix, &mix->candidates[c].image, &candidate->image))
            return false;
    if (mix->candidate_count == MOST_CANDIDATES)
        drop_idle_candidates(mix);
    if (mix->candidate_count == MOST_CANDIDATES)
        return false;
    Candidate *added = &mix->candidates[mix->candidate_count++];
    *added = (Candidate){.image = candidate->image, .point = added->point, .corner = corner};
    vector_copy(added->point, candidate->point, mix->n);
    return true;
}

bool mix_add_rival(Mix *mix, const Image *rival)
{
    for (int r = 0; r < mix->rival_count; r++)
        if (is_same(mix, &mix->rivals[r], rival))
            return false;
    if (mix->rival_count == MOST_RIVALS)
        for (int r = MOST_RIVALS - 1; r >= 0; r--)
            if (mix->multipliers[FIRST_RIVAL + r] == 0)
                mix->rivals[r] = mix->rivals[--mix->rival_count];
    if (mix->rival_count == MOST_RIVALS)
        return false;
    mix->rivals[mix->rival_count++] = *rival;
    return true;
}

// `goals` gets each candidate's, scaled and measured from the ceiling.
static void pose(Mix *mix, double *goals)
{
    DenseRegion *region = &mix->region;
    int p = mix->p;
    region->width = mix->candidate_count + 1;
    region->height = FIRST_RIVAL + mix->rival_count;
    vector_fill(region->limits + FIRST_RIVAL, 0, mix->rival_count);
    for (int c = 0; c < mix->candidate_count; c++) {
        const Candidate *candidate = &mix->candidates[c];
        double *column = dense_column(region, c);
        goals[c] = (candidate->image.parts[2 * p] - mix->ceiling) / mix->goal_size;
        vector_fill(column, 0, FIRST_RIVAL);
        column[0] = 1;
        column[FIRST_CEILING + candidate->corner] = mix->has_ceiling ? goals[c] : 0;
        double factors[MOST_PARTS] = {0};
        add_factors_against(mix->corners.at[candidate->corner], &candidate->image, p, factors);
        for (int r = 0; r < mix->rival_count; r++) // M(w, x, y) = -M(w, y, x)
            column[FIRST_RIVAL + r] = -vector_dot(factors, mix->rivals[r].parts, 2 * p);
    }
    double *excess = dense_column(region, mix->candidate_count);
    vector_fill(excess, 0, FIRST_RIVAL);
    vector_fill(excess + FIRST_RIVAL, -1, mix->rival_count);
}

// Whatever the walk ends at will do, since any multipliers prove some bound.
static void minimise(Mix *mix, const double *cost, double *shares)
{
    walk_start(mix->walk, shares);
    walk_minimise(mix->walk, cost, WALK_LEVEL, MOST_MOVES);
    walk_refine(mix->walk);
    vector_copy(shares, walk_point(mix->walk), mix->region.width);
    walk_multipliers(mix->walk, mix->multipliers);
}

static void minimise_excess(Mix *mix, double *shares)
{
    int last = mix->candidate_count;
    double cost[MOST_CANDIDATES + 1] = {0};
    int start = mix->corners.count - 1; // Any corner's first candidate would do
    cost[last] = shares[start] = 1;
    for (int r = 0; r < mix->rival_count; r++)
        shares[last] = fmax(shares[last], dense_column(&mix->region, start)[FIRST_RIVAL + r]);
    minimise(mix, cost, shares);
}

static void take_solution(Mix *mix, const double *shares, Mixed *mixed)
{
    int parts = 2 * mix->p + 1;
    for (int c = 0; c < mix->candidate_count; c++) {
        Candidate *candidate = &mix->candidates[c];
        candidate->share = shares[c];
        candidate->is_idle = shares[c] == 0;
        mixed->shares[candidate->corner] += shares[c];
        vector_add(mixed->corners[candidate->corner].parts, shares[c], candidate->image.parts,
                   parts);
        mixed->goal += shares[c] * candidate->image.parts[parts - 1];
    }
    for (int r = 0; r < mix->rival_count; r++) {
        double multiplier = mix->multipliers[FIRST_RIVAL + r];
        vector_add(mixed->rival.parts, multiplier, mix->rivals[r].parts, parts);
        mixed->rival.doubt += multiplier * mix->rivals[r].doubt;
        mixed->rival_weight += multiplier;
    }
    for (int j = 0; j < mix->corners.count; j++)
        mixed->goal_weights[j] =
            (mixed->passes + mix->multipliers[FIRST_CEILING + j]) / mix->goal_size;
    mixed->price = -mix->multipliers[0];
}

void mix_solve(Mix *mix, double forgiven, Mixed *mixed)
{
    double goals[MOST_CANDIDATES] = {0};
    double shares[MOST_CANDIDATES + 1] = {0};
    pose(mix, goals);
    minimise_excess(mix, shares);
    double excess = shares[mix->candidate_count];
    *mixed = (Mixed){.excess = excess, .passes = excess <= forgiven};
    if (mixed->passes) {
        mix->region.width--;
        vector_fill(mix->region.limits + FIRST_RIVAL, excess, mix->rival_count);
        minimise(mix, goals, shares);
    }
    take_solution(mix, shares, mixed);
}

void mix_point(const Mix *mix, double *point)
{
    vector_fill(point, 0, mix->n);
    for (int c = 0; c < mix->candidate_count; c++)
        vector_add(point, mix->candidates[c].share, mix->candidates[c].point, mix->n);
}
