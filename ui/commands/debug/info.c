#include "commands/debug/info.h"

#include "base/memory.h"
#include "commands/debug/breakpoints.h"
#include "commands/debug/checking.h"
#include "commands/debug/motion.h"
#include "commands/debug/values.h"
#include "commands/explore/exploring.h"
#include "commands/explore/pins.h"
#include "session/describe.h"
#include "session/library.h"

#include <string.h>

enum { MOST_CELLS = 40, MOST_VARIABLES = 40, CELL_DIGITS = 6, VALUE_DIGITS = 8, PRINT_DIGITS = 10 };

static void say_outcomes(Session *session, const Timeline *timeline)
{
    const Problem *problem = session->loaded.problem;
    const RunHeader *header = &timeline->header;
    for (int i = 0; i < header->outcomes.count; i++)
        session_say(session, "  %s %s%s%s", header->maximized[i] ? "maximize" : "minimize",
                    header->outcomes.items[i], problem ? ": " : "",
                    problem ? problem->outcomes[i].text : "");
    if (header->aim != AIM_FRONTIER)
        session_say(session, "  goal %s %s", header->aim == AIM_MINIMIZE ? "minimize" : "maximize",
                    header->goal);
    Text method = {0};
    describe_method(timeline, &method);
    session_say(session, "Method: %s, eps %g", text_view(&method), header->eps);
    text_free(&method);
}

// It is asked most of all about a model that cannot be run, so that is no failure here.
static bool info_model(Session *session, Error *error)
{
    const Model *model = session->loaded.model;
    bool started = session_provide(session, NEEDS_STEP, error);
    const Timeline *timeline = session_timeline(session);
    if (!started && (error->status == STATUS_INTERRUPTED || (!model && !timeline)))
        return false;
    session_say(session, "%s", model ? model->title : timeline->header.title);
    if (model)
        session_say(session, "Variables: %d  Objectives: %d  Constraints: %d",
                    model->variables.count, model->objectives.count, model->constraints.count);
    if (timeline) {
        say_outcomes(session, timeline);
        session_say(session, "%s", timeline->header.assumptions);
    }
    if (!started)
        session_say(session, "It cannot be run: %s\n%s", error->message, error->detail);
    else if (timeline && timeline->caveat)
        session_say(session, "Note: %s.", timeline->caveat);
    return true;
}

static char row_mark(const Session *session, ShapeId id)
{
    if (id == session->selected)
        return '*';
    return id == session_step(session)->selected ? '>' : ' ';
}

static void add_cell_row(const Session *session, ShapeId id, Text *out)
{
    const Timeline *timeline = session_timeline(session);
    const Shape *shape = &timeline->shapes.items[id];
    int p = timeline->header.outcomes.count;
    text_printf(out, "%c #%-5d %14s ", row_mark(session, id), id,
                shape_value_text(timeline, shape, VALUE_DIGITS).text);
    for (int i = 0; i < shape->point_count; i++)
        text_printf(out, " %s",
                    point_text(shape_points(timeline, shape) + i * p, p,
                               shape->point_count > 1 ? 4 : CELL_DIGITS)
                        .text);
    text_add(out, "\n");
}

static void add_cuts(const Session *session, int most, Text *out)
{
    const Timeline *timeline = session_timeline(session);
    int count = 0;
    for (ShapeId id = session_step(session)->shape_count - 1; id >= 0; id--) {
        const Shape *shape = &timeline->shapes.items[id];
        if (shape->role != ROLE_CUT || !shape_is_alive(shape, session->cursor) || count++ >= most)
            continue;
        text_printf(out, "%s%c #%-5d ", count == 1 ? "Cuts, newest first:\n" : "",
                    row_mark(session, id), id);
        describe_cut(timeline, shape, out);
        text_add(out, "\n");
    }
    if (count > most)
        text_printf(out, "  and %d more\n", count - most);
}

static void info_cells(Session *session, bool all)
{
    Scene scene = scene_of(session_timeline(session), session->cursor);
    int most = all ? session_step(session)->shape_count : MOST_CELLS;
    ShapeId *cells = NEW_ARRAY(ShapeId, most);
    int count = scene_best_cells(&scene, cells, most);
    Text text = {0};
    if (count == 0)
        text_add(&text, "No cells are open at this step.\n");
    else
        text_printf(&text, "  %-6s %14s  %s (%d open)\n", "id", scene.timeline->header.cell_label,
                    role_noun(scene.timeline->shapes.items[cells[0]].role), count);
    for (int i = 0; i < min_int(count, most); i++)
        add_cell_row(session, cells[i], &text);
    if (count > most)
        text_printf(&text, "  and %d more; `info cells all` lists them\n", count - most);
    add_cuts(session, most, &text);
    session_say_text(session, &text);
    free(cells);
}

static bool info_subproblem(Session *session, Error *error)
{
    (void)error;
    const char *report = timeline_text(session_timeline(session), session_step(session)->report);
    session_say(session, "%s",
                report[0] ? report : "No subproblem has been reported by this step.");
    return true;
}

static bool assign_variable(const Session *session, const char *name, const char *value, double *x,
                            Error *error)
{
    const Strings *names = &session_timeline(session)->header.variables;
    int index = words_find(names, name);
    return index >= 0 ? session_number(session, value, &x[index], error)
                      : FAIL(error, STATUS_INVALID, "there is no variable called %s", name);
}

// Spaces, commas and equals signs all part words, except within an index such as x[1,2].
static Strings split_decision(const char *text)
{
    Strings words = {0};
    Text word = {0};
    int depth = 0;
    do {
        depth += (*text == '[') - (*text == ']');
        if (!strchr(depth > 0 ? " " : " \t,;=()", *text))
            text_add_bytes(&word, text, 1);
        else if (word.length > 0 && (depth <= 0 || !*text))
            ARRAY_PUSH(words, text_take(&word));
    } while (*text++);
    text_free(&word);
    return words;
}

// Either every value in order, or NAME=VALUE for those that are not 0.
static bool read_decision(const Session *session, const char *text, double *x, Error *error)
{
    int n = session->loaded.problem->variable_count;
    Strings words = split_decision(text);
    bool named = strchr(text, '=') != NULL;
    bool ok =
        (named ? words.count % 2 == 0 : words.count == n) ||
        FAIL(error, STATUS_INVALID,
             "give the decision as NAME=VALUE for each variable, or as its %d values in order", n);
    for (int i = 0; ok && i < words.count; i += named ? 2 : 1)
        ok = named ? assign_variable(session, words.items[i], words.items[i + 1], x, error)
                   : session_number(session, words.items[i], &x[i], error);
    strings_free(&words);
    return ok;
}

static bool judge(Session *session, const double *y, const double *x, Error *error)
{
    const RunHeader *header = &session_timeline(session)->header;
    Text text = {0};
    describe_values(&header->outcomes, y, MAX_OUTCOMES, VALUE_DIGITS, &text);
    describe_values(&header->variables, x, MOST_VARIABLES, VALUE_DIGITS, &text);
    Standing standing = STANDING_EFFICIENT;
    FrontierPoint better = {0};
    bool ok = !session->loaded.problem ||
              explore_judge(session_explorer(session), x, &standing, &better, &text, error);
    frontier_point_free(&better);
    session_say_text(session, &text);
    return ok;
}

static bool info_decision(Session *session, const char *text, Error *error)
{
    if (!session_provide(session, NEEDS_FRONTIER, error))
        return false;
    const Problem *problem = session->loaded.problem;
    double *x = NEW_ARRAY(double, problem->variable_count);
    double y[MAX_OUTCOMES];
    bool ok = read_decision(session, text, x, error);
    if (ok) {
        problem_outcomes(problem, x, y);
        problem_flip(problem, y, y);
        ok = judge(session, y, x, error);
    }
    free(x);
    return ok;
}

static bool info_point(Session *session, Error *error)
{
    NamedPoint point = point_in_hand(session);
    if (!point.x && session->selected != NO_SHAPE) {
        Text text = {0};
        Scene scene = session_plain_scene(session);
        describe_shape(&scene, session->selected, &text);
        session_say_text(session, &text);
        return true;
    }
    if (!point.x) {
        session_say(session,
                    "No decision is known at this step. To test one: info point NAME=VALUE ...");
        return true;
    }
    if (!judge(session, point.y, point.x, error))
        return false;
    const FrontierPoint *chosen = exploration_point(session);
    if (chosen && point.x == chosen->x)
        session_say(session, "active: %s\n%s", chosen->active[0] ? chosen->active : "none",
                    exploration_trade_off(session));
    return true;
}

static bool info_run(Session *session, Error *error)
{
    (void)error;
    const Timeline *timeline = session_timeline(session);
    Text text = {0};
    describe_method(timeline, &text);
    text_printf(&text, ", %s: %d steps, %d iterations and %d subproblems in %.3f s\n",
                session->run ? "solved" : "recorded", timeline->steps.count,
                timeline->iterations.count, ARRAY_LAST(timeline->steps).subproblems,
                timeline->seconds);
    session_say_text(session, &text);
    motion_say_position(session);
    return true;
}

static bool info_source(Session *session, Error *error)
{
    (void)error;
    Text text = {0};
    model_write(session->loaded.model, DATA_BY_REFERENCE, &text);
    session_say_text(session, &text);
    return true;
}

static bool info_examples(Session *session, Error *error)
{
    (void)error;
    Text text = {0};
    library_describe(SHELF_EXAMPLES, &text);
    session_say_text(session, &text);
    return true;
}

static const struct {
    const char *name;
    bool (*show)(Session *session, Error *error);
    Needs needs;
} SUBJECTS[] = {
    {"model", info_model, NEEDS_NOTHING},
    {"cells", NULL, NEEDS_STEP},
    {"subproblem", info_subproblem, NEEDS_STEP},
    {"point", info_point, NEEDS_STEP},
    {"breakpoints", info_breakpoints, NEEDS_NOTHING},
    {"invariants", info_invariants, NEEDS_STEP},
    {"frontier", info_frontier, NEEDS_FRONTIER},
    {"pins", info_pins, NEEDS_RUN},
    {"run", info_run, NEEDS_STEP},
    {"source", info_source, NEEDS_MODEL},
    {"examples", info_examples, NEEDS_NOTHING},
};

const char *info_subject(unsigned index)
{
    return index < COUNT_OF(SUBJECTS) ? SUBJECTS[index].name : NULL;
}

bool do_info(Session *session, const Call *call, Error *error)
{
    int subject = words_choose_from(call->word[0], info_subject, "subject", error);
    if (subject < 0 || !session_provide(session, SUBJECTS[subject].needs, error))
        return false;
    if (SUBJECTS[subject].show == info_point && call->count > 1)
        return info_decision(session, words_rest(call->text), error);
    bool all = !SUBJECTS[subject].show && words_equal(call->word[1], "all");
    if (call->count > 1 + all)
        return FAIL(error, STATUS_INVALID, "unexpected '%s'; see `help info`", call->word[1 + all]);
    if (SUBJECTS[subject].show)
        return SUBJECTS[subject].show(session, error);
    info_cells(session, all);
    return true;
}

bool do_why(Session *session, const Call *call, Error *error)
{
    (void)call;
    (void)error;
    const Timeline *timeline = session_timeline(session);
    const Step *at = session_step(session);
    const Strings *code = &timeline->header.pseudocode;
    const char *line = at->line >= 0 && at->line < code->count ? code->items[at->line] : NULL;
    session_say(session, "%s%s%s\n%s", position_text(timeline, session->cursor).text,
                line ? ": " : "", line ? line + strspn(line, " ") : "",
                timeline_text(timeline, at->why ? at->why : at->sentence));
    return true;
}

bool do_list(Session *session, const Call *call, Error *error)
{
    (void)call;
    (void)error;
    const Strings *lines = &session_timeline(session)->header.pseudocode;
    for (int i = 0; i < lines->count; i++)
        session_say(session, "%s %s", i == session_step(session)->line ? "=>" : "  ",
                    lines->items[i]);
    if (lines->count == 0)
        session_say(session, "This recording holds no pseudocode.");
    return true;
}

bool do_print(Session *session, const Call *call, Error *error)
{
    // Parameters can be printed even if the model cannot be run.
    if (!session_provide(session, NEEDS_STEP, error) && error->status == STATUS_INTERRUPTED)
        return false;
    double value = 0;
    if (!session_evaluate(session, call->text, &value, error))
        return false;
    session_say(session, "%s = %s", call->text, value_text(call->text, value, PRINT_DIGITS).text);
    return true;
}
