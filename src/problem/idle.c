#include "problem/idle.h"

#include "base/memory.h"
#include "function/composition.h"
#include "function/enclosure.h"
#include "numeric/boxes.h"
#include "problem/tighten.h"

#include <string.h>

// In terms evaluated, for all rows together: a few hundredths of a second.
enum { MOST_WORK = 1000000, MOST_PARTS = 200, LARGEST_ROW = 2000 };

typedef struct {
    Program *program;
    Interval *whole, *part;
    long work, cost; // The cost is that of tightening one part
} Prover;

static bool is_defined(const Function *function, const Interval *box)
{
    for (int i = 0; i < function->atoms.count; i++) {
        const Atom *atom = &function->atoms.items[i];
        for (int k = 0; k < atom->count; k++)
            if (!is_defined(&atom->arguments[k], box))
                return false;
        bool is_root = atom->kind == ATOM_POWER && atom->exponent != floor(atom->exponent);
        Interval range = atom_range(atom, box);
        if (!isfinite(range.high - range.low) ||
            (is_root && function_range(atom->arguments, box).low < 0))
            return false;
    }
    return true;
}

static bool holds_on_part(const Row *row, const Interval *part)
{
    return function_range(&row->function, part).high <= row->upper &&
           is_defined(&row->function, part);
}

// The row must already be out of the program.
static bool always_holds(Prover *prover, const Row *row)
{
    size_t size = (size_t)prover->program->variable_count * sizeof(Interval);
    Ints variables = {0};
    function_list_variables(&row->function, &variables);
    Boxes boxes = boxes_start(&variables, prover->whole);
    bool holds = true;
    while (holds) {
        memcpy(prover->part, prover->whole, size);
        if (!boxes_next(&boxes, prover->part))
            break;
        prover->work += prover->cost;
        if (holds_on_part(row, prover->part) ||
            !program_tighten(prover->program, BY_ALL_ROWS, prover->part) ||
            holds_on_part(row, prover->part))
            continue;
        holds = function_range(&row->function, prover->part).low <= row->upper &&
                prover->work < MOST_WORK && boxes.next < MOST_PARTS &&
                boxes_split(&boxes, prover->part);
    }
    boxes_free(&boxes);
    ARRAY_FREE(variables);
    return holds;
}

static bool is_candidate(const Prover *prover, int i)
{
    const Program *program = prover->program;
    const Row *row = &program->rows.items[i];
    if (function_is_affine(&row->function) || function_size(&row->function) > LARGEST_ROW)
        return false;
    Domain domain = {.box = prover->whole, .variable_count = program->variable_count};
    return !composes_convexly(&row->function, 1, &domain);
}

void program_release_idle_rows(Program *program, Interrupt interrupt)
{
    if (program_has_linear_rows(program))
        return;
    Prover prover = {program, program_box(program, BY_LINEAR_ROWS),
                     NEW_ARRAY(Interval, program->variable_count), 0, program->variable_count};
    for (int i = 0; i < program->rows.count; i++)
        prover.cost += 4 * function_size(&program->rows.items[i].function);
    for (int i = 0; i < program->rows.count && !interrupted(interrupt, NULL); i++) {
        if (!is_candidate(&prover, i))
            continue;
        Row row = program->rows.items[i];
        program->rows.items[i] = (Row){.name = row.name, .lower = -INFINITY, .upper = INFINITY};
        if (holds_on_part(&row, prover.whole) ||
            (prover.work < MOST_WORK && always_holds(&prover, &row)))
            function_free(&row.function);
        else
            program->rows.items[i] = row;
    }
    free(prover.whole);
    free(prover.part);
}
