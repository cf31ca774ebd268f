#include "engines/sizes.h"

#include "base/memory.h"
#include "function/atom.h"
#include "numeric/tolerances.h"

enum { LEAST_SWEEPS = 12, SWEPT_ENTRIES = 300000, MOST_SWEEPS = 1000, MOST_ENTRIES_A_SUM = 200 };
// A size within this factor of 1 is no reason to rescale.
static const double ORDINARY = 20;

// A term of a sum: its coefficient times up to two variables. `n` stands for no variable.
typedef struct {
    int sum, first, second;
    double log_coefficient;
} Entry;

typedef struct {
    int n, sums;
    ARRAY(Entry) entries;
} Terms;

static void add_entry(Terms *terms, int sum, int first, int second, double coefficient)
{
    if (coefficient != 0 && isfinite(coefficient))
        ARRAY_PUSH(terms->entries, (Entry){sum, first, second, log(fabs(coefficient))});
}

// A long sum is sampled, with a different offset each time so that every variable is seen.
static void add_sum(Terms *terms, const Function *f, double constant)
{
    int sum = terms->sums++;
    int stride = 1 + f->linear.count / MOST_ENTRIES_A_SUM;
    add_entry(terms, sum, terms->n, terms->n, constant);
    for (int k = sum % stride; k < f->linear.count; k += stride)
        add_entry(terms, sum, f->linear.items[k].variable, terms->n,
                  f->linear.items[k].coefficient);
    for (int k = 0; k < f->quadratic.count; k++) {
        QuadraticTerm term = f->quadratic.items[k];
        if (term.row == term.column)
            add_entry(terms, sum, term.row, term.row, term.coefficient);
    }
    // A function's argument is taken to be of order 1 if it has no constant to say otherwise.
    for (int i = 0; i < f->atoms.count; i++) {
        const Atom *atom = &f->atoms.items[i];
        for (int k = 0; k < atom->count; k++)
            add_sum(terms, &atom->arguments[k],
                    atom->arguments[k].constant != 0 ? atom->arguments[k].constant : 1);
    }
}

typedef struct {
    double *log_size, *weight, *pull; // Of each variable, and of "none"
    double *level, *length;           // Of each sum
} Fit;

static void fit_sums(const Terms *terms, Fit *fit)
{
    vector_fill(fit->level, 0, terms->sums);
    for (int k = 0; k < terms->entries.count; k++) {
        const Entry *entry = &terms->entries.items[k];
        fit->level[entry->sum] +=
            (entry->log_coefficient + fit->log_size[entry->first] + fit->log_size[entry->second]) /
            fit->length[entry->sum];
    }
}

// Returns the largest change.
static double fit_variables(const Terms *terms, Fit *fit)
{
    vector_fill(fit->pull, 0, terms->n + 1);
    vector_fill(fit->weight, SIZE_FIT_ANCHOR, terms->n + 1);
    for (int k = 0; k < terms->entries.count; k++) {
        const Entry *entry = &terms->entries.items[k];
        double degree = entry->second < terms->n ? 2 : 1;
        fit->pull[entry->first] += degree * (fit->level[entry->sum] - entry->log_coefficient);
        fit->weight[entry->first] += degree * degree;
    }
    double change = 0;
    for (int j = 0; j < terms->n; j++) {
        double before = fit->log_size[j];
        fit->log_size[j] = fit->pull[j] / fit->weight[j];
        change = fmax(change, fabs(fit->log_size[j] - before));
    }
    return change;
}

double *natural_sizes(const Program *program)
{
    int n = program->variable_count;
    Terms terms = {.n = n};
    // An outcome's constant is an offset, and says nothing about its variables.
    for (int i = 0; i < program->outcomes.count; i++)
        add_sum(&terms, &program->outcomes.items[i], 0);
    for (int i = 0; i < program->rows.count; i++) {
        const Row *row = &program->rows.items[i];
        add_sum(&terms, &row->function,
                row->function.constant - (isfinite(row->upper) ? row->upper : row->lower));
    }
    Fit fit = {NEW_ARRAY(double, n + 1), NEW_ARRAY(double, n + 1), NEW_ARRAY(double, n + 1),
               NEW_ARRAY(double, terms.sums), NEW_ARRAY(double, terms.sums)};
    for (int k = 0; k < terms.entries.count; k++)
        fit.length[terms.entries.items[k].sum]++;
    // One constant may have to lift all the sizes together, which takes many sweeps.
    int sweeps = clamp_int(SWEPT_ENTRIES / (1 + terms.entries.count), LEAST_SWEEPS, MOST_SWEEPS);
    for (int sweep = 0; sweep < sweeps; sweep++) {
        fit_sums(&terms, &fit);
        // The changes shrink, so this is as far as any size can still move.
        double reach = fit_variables(&terms, &fit) * (sweeps - sweep);
        if (reach <= DBL_EPSILON || vector_largest(fit.log_size, n) + reach < log(ORDINARY))
            break;
    }
    double *sizes = fit.log_size;
    for (int j = 0; j < n; j++)
        sizes[j] = fabs(sizes[j]) > log(ORDINARY) ? exp(clamp(sizes[j], -100, 100)) : 1;
    free(fit.weight);
    free(fit.pull);
    free(fit.level);
    free(fit.length);
    ARRAY_FREE(terms.entries);
    return sizes;
}
