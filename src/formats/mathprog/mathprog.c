#include "formats/mathprog/mathprog.h"

#include "base/memory.h"
#include "base/process/subprocess.h"
#include "formats/linear/words.h"
#include "numeric/vector.h"

#include <ctype.h>
#include <float.h>
#include <glpk.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

// The child replies with this, followed by the translation's places and its text.
typedef struct {
    MathProgEnd end;
    Error error;
    int line_count;
} Verdict;

// The child's state. Nothing of it is freed, since the process ends.
typedef struct {
    const Scan *scan;
    const char *folder;
    int channel;
    char *model_path, *data_path;
    Text log;  // What GLPK said in its latest call
    Text name; // The one last restored
    Verdict verdict;
} Child;

static _Noreturn void reply(Child *child, const Linear *linear)
{
    Translation translation = {0};
    if (linear)
        linear_translate(linear, &translation);
    child->verdict.line_count = translation.lines.count;
    Text text = {0};
    text_add_bytes(&text, (const char *)&child->verdict, sizeof child->verdict);
    text_add_bytes(&text, (const char *)translation.lines.items,
                   (size_t)translation.lines.count * sizeof(Position));
    text_add(&text, text_view(&translation.text));
    subprocess_reply(child->channel, &text);
}

static int keep_log(void *context, const char *text)
{
    text_add(&((Child *)context)->log, text);
    return 1;
}

static void on_fatal_error(void *context)
{
    Child *child = context;
    Source source = child->scan->model.source;
    if (strstr(text_view(&child->log), "memory"))
        error_set(&child->verdict.error, STATUS_INVALID,
                  "%s: the model is too large: translating it takes more than the limit of %d MB "
                  "of memory",
                  source.origin, MATHPROG_MEGABYTES);
    else
        error_set(&child->verdict.error, STATUS_INVALID, "%s: GLPK could not translate the model",
                  source.origin);
    child->verdict.end = MATHPROG_FAILED;
    reply(child, NULL);
}

// The last message "PATH:LINE: cause" about a script. Warnings come before it.
static const char *find_complaint(const char *log, const char *path, const Script *script,
                                  int *place)
{
    const char *cause = NULL;
    size_t length = path ? strlen(path) : 0;
    for (const char *found = log; path && (found = strstr(found, path)); found += length) {
        char *end = NULL;
        long line = found[length] == ':' ? strtol(found + length + 1, &end, 10) : -1;
        if (line < 0 || strncmp(end, ": ", 2) != 0 || strncmp(end, ": warning", 9) == 0)
            continue;
        cause = end + 2;
        *place = line > script->lines.count ? script->lines.count - 1 : (int)line - (line > 0);
    }
    return cause;
}

// GLPK has mostly read one token past the name that its message starts with.
static const char *blamed(const Script *script, int place, const char *cause)
{
    const char *before = script->lines.items[max_int(place - 1, 0)];
    return strncmp(before, cause, strcspn(cause, " ")) == 0 ? before : script->lines.items[place];
}

static bool has_decimal_comma(Source source, const char *at)
{
    const char *line = at;
    while (line > source.text && line[-1] != '\n')
        line--;
    int depth = 0;
    for (; *line && *line != '\n'; line++) {
        depth += (*line == '[') - (*line == ']');
        if (depth == 0 && isdigit((unsigned char)line[0]) && line[1] == ',' &&
            isdigit((unsigned char)line[2]))
            return true;
    }
    return false;
}

// A table's driver gives its reason just before GLPK gives the place.
static void add_line_before(const char *log, const char *at, Error *error)
{
    const char *before = log;
    for (const char *end; (end = strchr(log, '\n')) && end < at; log = end + 1)
        before = log;
    error_add_detail(error, "%.*s", (int)strcspn(before, "\n"), before);
}

static _Noreturn void reply_with_complaint(Child *child, MathProgEnd end)
{
    const Script *script = &child->scan->model;
    const char *log = text_view(&child->log);
    int place = 0;
    const char *cause = find_complaint(log, child->model_path, script, &place);
    if (!cause) {
        cause = find_complaint(log, child->data_path, &child->scan->data, &place);
        script = cause ? &child->scan->data : script;
    }
    Text words = {0};
    scan_restore(child->scan, cause ? cause : "GLPK could not translate the model", &words);
    words.bytes[strcspn(words.bytes, "\n")] = '\0';
    Error *error = &child->verdict.error;
    const char *at = blamed(script, place, words.bytes);
    error_at(error, script->source, at, "%s%s", words.bytes,
             has_decimal_comma(script->source, at)
                 ? " (this line may have a decimal comma; write a point)"
                 : "");
    if (cause && strncmp(cause, "error on ", 9) == 0)
        add_line_before(log, cause, error);
    if (strstr(words.bytes, "no value for") && !child->data_path && !child->scan->has_data_section)
        error_add_detail(error, "Name the model's data file too, as in --data FILE.dat.");
    bool nonlinear = strstr(words.bytes, "linear form") || strstr(words.bytes, "has invalid type");
    child->verdict.end = end == MATHPROG_NOT_PARSED && nonlinear ? MATHPROG_NONLINEAR : end;
    reply(child, NULL);
}

static double lower_of(int type, double bound)
{
    return type == GLP_FR || type == GLP_UP ? -INFINITY : bound;
}

static double upper_of(int type, double bound)
{
    return type == GLP_FR || type == GLP_LO ? INFINITY : bound;
}

static Word restored(Child *child, const char *name)
{
    text_clear(&child->name);
    scan_restore(child->scan, name, &child->name);
    return word_of(child->name.bytes);
}

// What a table says about a name such as "make[a]", by its stem; -1 if nothing.
static int find_stem(const Names *names, Word name)
{
    return names_find(names, name.start, strcspn(name.start, "["));
}

static const char *declaration_of(const Scan *scan, Word name)
{
    return scan->model.source.text + max_int(find_stem(&scan->declared, name), 0);
}

static bool take_columns(Child *child, glp_prob *problem, Linear *linear)
{
    for (int j = 1; j <= glp_get_num_cols(problem); j++) {
        Word name = restored(child, glp_get_col_name(problem, j));
        Variable *variable = linear_add_variable(linear, name, declaration_of(child->scan, name));
        if (!variable)
            return false;
        variable->lower = lower_of(glp_get_col_type(problem, j), glp_get_col_lb(problem, j));
        variable->upper = upper_of(glp_get_col_type(problem, j), glp_get_col_ub(problem, j));
        variable->integer = glp_get_col_kind(problem, j) != GLP_CV;
    }
    return true;
}

static bool take_row_limits(Child *child, glp_prob *problem, int i, Linear *linear)
{
    Word name = restored(child, glp_get_row_name(problem, i));
    int sense = find_stem(&child->scan->objectives, name);
    const char *at = declaration_of(child->scan, name);
    LinearRow *row = linear_add_row(linear, sense < 0 ? ROW_CONSTRAINT : ROW_OBJECTIVE, name, at);
    if (!row)
        return false;
    if (row->kind == ROW_OBJECTIVE) {
        row->sense = (Sense)sense;
        row->constant = -glp_get_row_lb(problem, i);
    } else {
        row->lower = lower_of(glp_get_row_type(problem, i), glp_get_row_lb(problem, i));
        row->upper = upper_of(glp_get_row_type(problem, i), glp_get_row_ub(problem, i));
    }
    return fabs(row->constant) < DBL_MAX ||
           LINEAR_FAIL(linear, at, "the constant of %s is infinite", row->name);
}

static bool take_rows(Child *child, glp_prob *problem, Linear *linear)
{
    int *columns = NEW_ARRAY(int, linear->variables.count + 1);
    double *values = NEW_ARRAY(double, linear->variables.count + 1);
    bool ok = true;
    for (int i = 1; ok && i <= glp_get_num_rows(problem); i++) {
        ok = take_row_limits(child, problem, i, linear);
        for (int k = glp_get_mat_row(problem, i, columns, values); ok && k > 0; k--)
            ok = linear_add_entry(linear, i - 1,
                                  (Entry){columns[k] - 1, values[k], ARRAY_LAST(linear->rows).at});
    }
    free(columns);
    free(values);
    return ok && linear_check_repeats(linear, REPEATS_REFUSED);
}

static glp_prob *translate(Child *child)
{
    const Scan *scan = child->scan;
    glp_tran *translator = glp_mpl_alloc_wksp();
    child->model_path = subprocess_file(&scan->model.text);
    child->data_path = scan->data.source.text ? subprocess_file(&scan->data.text) : NULL;
    if (glp_mpl_read_model(translator, child->model_path, child->data_path != NULL) != 0)
        reply_with_complaint(child, MATHPROG_NOT_PARSED);
    if (child->data_path && glp_mpl_read_data(translator, child->data_path) != 0)
        reply_with_complaint(child, MATHPROG_FAILED);
    if (!child->folder || chdir(child->folder) != 0)
        subprocess_seal();
    text_clear(&child->log);
    if (glp_mpl_generate(translator, NULL) != 0)
        reply_with_complaint(child, MATHPROG_FAILED);
    glp_prob *problem = glp_create_prob();
    glp_mpl_build_prob(translator, problem);
    glp_mpl_free_wksp(translator);
    return problem;
}

static void work(void *context, int channel)
{
    Child *child = context;
    child->channel = channel;
    size_t inherited = 0;
    glp_mem_usage(NULL, NULL, &inherited, NULL);
    glp_mem_limit(MATHPROG_MEGABYTES + (int)(inherited >> 20));
    glp_term_out(GLP_ON);
    glp_term_hook(keep_log, child);
    glp_error_hook(on_fatal_error, child);
    glp_prob *problem = translate(child);

    Linear linear = {.source = child->scan->model.source, .error = &child->verdict.error};
    const char *text = linear.source.text + strspn(linear.source.text, BLANKS "\n");
    if (*text == '#' || *text == '/')
        linear_offer_title(&linear, text + 1);
    bool ok = take_columns(child, problem, &linear) && take_rows(child, problem, &linear);
    glp_delete_prob(problem);
    child->verdict.end = ok ? MATHPROG_TRANSLATED : MATHPROG_FAILED;
    reply(child, ok ? &linear : NULL);
}

MathProgEnd mathprog_translate(const Scan *scan, const char *folder, Interrupt interrupt,
                               Translation *translation, Error *error)
{
    Child child = {.scan = scan, .folder = folder};
    Text answer = {0};
    Verdict verdict = {.end = MATHPROG_FAILED};
    const char *origin = scan->model.source.origin;
    SubprocessEnd end =
        subprocess_run((SubprocessJob){work, &child, MATHPROG_SECONDS}, interrupt, &answer, error);
    if (end == SUBPROCESS_REPLIED && answer.length >= sizeof verdict) {
        memcpy(&verdict, answer.bytes, sizeof verdict);
        size_t size = (size_t)verdict.line_count * sizeof(Position);
        ARRAY_RESERVE(translation->lines, verdict.line_count);
        memcpy(translation->lines.items, answer.bytes + sizeof verdict, size);
        translation->lines.count = verdict.line_count;
        text_add(&translation->text, answer.bytes + sizeof verdict + size);
        *error = verdict.error;
    } else if (end == SUBPROCESS_TOO_SLOW) {
        error_set(
            error, STATUS_INVALID,
            "%s: the model is too large: translating it takes more than the limit of %d seconds",
            origin, MATHPROG_SECONDS);
    } else if (end == SUBPROCESS_FAILED) {
        if (error->status != STATUS_INTERRUPTED)
            error_set(error, error->status, "%s: GLPK was not run: %s", origin, error->message);
    } else {
        error_set(error, STATUS_INVALID,
                  "%s: GLPK could not translate the model; a definition may be recursive without "
                  "end, or nested too deeply",
                  origin);
    }
    text_free(&answer);
    return verdict.end;
}
