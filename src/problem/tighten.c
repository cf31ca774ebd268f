// Each term of a row is limited by what the other terms leave for it.
#include "problem/tighten.h"

#include "base/memory.h"
#include "function/enclosure.h"

enum { MOST_ROUNDS = 8, MOST_WORK = 100000, SHORT_ROW = 8 };

typedef struct {
    Interval *box;
    long work;
    bool changed, empty;
} Tightener;

// square * x^2 + slope * x, or an atom, or a product of two variables, which limits nothing.
typedef struct {
    int variable;
    double square, slope;
    const Atom *atom;
    Interval range, later; // `later` encloses the sum of the pieces after it
} Piece;

typedef ARRAY(Piece) Pieces;

static void narrow_function(Tightener *tightener, const Function *function, Interval allowed);

static bool gains_much(double old, double new, double width)
{
    return old != new && (isinf(old) || isinf(width) || fabs(new - old) > 0.01 * width);
}

// An empty result is left for the solver to report, as it can name the rows in conflict.
static void narrow_variable(Tightener *tightener, int variable, Interval allowed)
{
    Interval old = tightener->box[variable];
    Interval new = interval_meet(old, allowed);
    if (new.low > new.high)
        return;
    double width = old.high - old.low;
    tightener->changed |=
        gains_much(old.low, new.low, width) || gains_much(old.high, new.high, width);
    tightener->box[variable] = new;
}

// The u in `current` with |u| in `size`.
static Interval with_size(Interval current, Interval size)
{
    if (current.low > -size.low || current.low >= 0)
        return size;
    if (current.high < size.low || current.high <= 0)
        return interval_negate(size);
    return (Interval){-size.high, size.high};
}

static void narrow_power(Tightener *tightener, const Atom *atom, Interval allowed)
{
    Interval current = function_range(atom->arguments, tightener->box);
    Interval root = interval_root(allowed, atom->exponent);
    if (atom->exponent != floor(atom->exponent) || current.low >= 0)
        narrow_function(tightener, atom->arguments, root);
    else if (fmod(atom->exponent, 2) == 0)
        narrow_function(tightener, atom->arguments, with_size(current, root));
}

static void narrow_atom(Tightener *tightener, const Atom *atom, Interval allowed)
{
    switch (atom->kind) {
    case ATOM_POWER:
        narrow_power(tightener, atom, allowed);
        break;
    case ATOM_EXP:
        narrow_function(tightener, atom->arguments, interval_log(allowed));
        break;
    case ATOM_LOG:
        narrow_function(tightener, atom->arguments, interval_exp(allowed));
        break;
    case ATOM_ABS:
        narrow_function(tightener, atom->arguments, (Interval){-allowed.high, allowed.high});
        break;
    case ATOM_MAX:
        for (int i = 0; i < atom->count; i++)
            narrow_function(tightener, &atom->arguments[i], (Interval){-INFINITY, allowed.high});
        break;
    default:
        break;
    }
}

static void narrow_piece(Tightener *tightener, const Piece *piece, Interval allowed)
{
    if (piece->atom) {
        narrow_atom(tightener, piece->atom,
                    interval_divide(allowed, interval_point(piece->atom->coefficient)));
    } else if (piece->square != 0) {
        Interval square = interval_point(piece->square);
        Interval shift = interval_divide(interval_point(piece->slope), interval_scale(square, 2));
        Interval size = interval_root(
            interval_add(interval_divide(allowed, square), interval_power(shift, 2)), 2);
        Interval shifted = with_size(interval_add(tightener->box[piece->variable], shift), size);
        narrow_variable(tightener, piece->variable, interval_subtract(shifted, shift));
    } else if (piece->slope != 0) {
        narrow_variable(tightener, piece->variable,
                        interval_divide(allowed, interval_point(piece->slope)));
    }
}

static void list_pieces(const Function *function, const Interval *box, Pieces *pieces)
{
    for (int i = 0; i < function->linear.count; i++) {
        LinearTerm term = function->linear.items[i];
        ARRAY_PUSH(*pieces, (Piece){.variable = term.variable,
                                    .slope = term.coefficient,
                                    .range = interval_scale(box[term.variable], term.coefficient)});
    }
    for (int i = 0, next = 0; i < function->quadratic.count; i++) {
        QuadraticTerm term = function->quadratic.items[i];
        while (next < function->linear.count && pieces->items[next].variable < term.row)
            next++;
        bool square = term.row == term.column;
        bool paired =
            square && next < function->linear.count && pieces->items[next].variable == term.row;
        if (!paired)
            ARRAY_PUSH(*pieces, (Piece){.variable = term.row});
        Piece *piece = paired ? &pieces->items[next] : &ARRAY_LAST(*pieces);
        piece->square = square ? term.coefficient : 0;
        piece->range = square ? parabola_range(piece->square, piece->slope, box[term.row])
                              : interval_scale(interval_multiply(box[term.row], box[term.column]),
                                               term.coefficient);
    }
    for (int i = 0; i < function->atoms.count; i++) {
        const Atom *atom = &function->atoms.items[i];
        ARRAY_PUSH(*pieces,
                   (Piece){.atom = atom,
                           .range = interval_scale(atom_range(atom, box), atom->coefficient)});
    }
}

static void narrow_function(Tightener *tightener, const Function *function, Interval allowed)
{
    Pieces pieces = {0};
    list_pieces(function, tightener->box, &pieces);
    tightener->work += pieces.count;
    Interval later = interval_point(0);
    for (int i = pieces.count - 1; i >= 0; i--) {
        pieces.items[i].later = later;
        later = interval_add(later, pieces.items[i].range);
    }
    allowed = interval_subtract(allowed, interval_point(function->constant));
    tightener->empty |= later.low > allowed.high || later.high < allowed.low;
    for (int i = 0; i < pieces.count; i++) {
        const Piece *piece = &pieces.items[i];
        Interval left = interval_subtract(allowed, piece->later);
        if (piece->atom || left.low > piece->range.low || left.high < piece->range.high)
            narrow_piece(tightener, piece, left);
        allowed = interval_subtract(allowed, piece->range);
    }
    ARRAY_FREE(pieces);
}

bool program_tighten(const Program *program, Tightening tightening, Interval *box)
{
    Tightener tightener = {.changed = tightening != BY_NO_ROWS};
    tightener.box = box;
    for (int round = 0; tightener.changed && round < MOST_ROUNDS && tightener.work < MOST_WORK;
         round++) {
        tightener.changed = false;
        for (int i = 0; i < program->rows.count; i++) {
            const Row *row = &program->rows.items[i];
            bool affordable =
                tightener.work < MOST_WORK || function_size(&row->function) <= SHORT_ROW;
            if (affordable && (tightening == BY_ALL_ROWS || function_is_affine(&row->function)))
                narrow_function(&tightener, &row->function, (Interval){row->lower, row->upper});
        }
    }
    return !tightener.empty;
}

Interval *program_box(const Program *program, Tightening tightening)
{
    Interval *box = NEW_ARRAY(Interval, program->variable_count);
    for (int j = 0; j < program->variable_count; j++)
        box[j] = (Interval){program->lower[j], program->upper[j]};
    program_tighten(program, tightening, box);
    return box;
}
