#include "formats/load.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/text/decode.h"
#include "formats/linear/words.h"
#include "formats/mathprog/mathprog.h"
#include "formats/readers.h"
#include "formats/starter.h"
#include "language/imported.h"
#include "language/tables/csv.h"

#include <string.h>
#include <unistd.h>

typedef struct {
    const char *path, *text;
    const char *data_path, *folder; // May be NULL
    Interrupt interrupt;
    Error *error;
} Request;

typedef bool LinearReader(Linear *linear);

// NULL if the text looks like none of the other programs' formats.
static LinearReader *reader_of_text(const char *text)
{
    Line line;
    while (line_next(&text, &line)) {
        Sense sense = SENSE_MINIMIZE;
        Word first = line.words[0];
        if (word_is(first, "p") && word_is(line.words[1], "vlp"))
            return vlp_read;
        if (word_is(first, "g3") && strstr(text, "# vars"))
            return nl_read;
        if (*first.start == '{' && strstr(first.start, "\"variables\""))
            return mof_read;
        if (word_is_one_of(first, "NAME ROWS OBJSENSE"))
            return mps_read;
        if (*first.start == '\\' ||
            (word_is_sense(first, &sense) &&
             (line.count == 1 || word_is(line.words[1], "multi-objectives"))))
            return lp_file_read;
        if (!word_is(first, "c") && !strchr("*#", *first.start))
            break;
    }
    return NULL;
}

static Model *parse_translation(const Request *request, const Translation *translation)
{
    const Position *lines = translation->lines.items;
    Model *model = model_parse(text_view(&translation->text), request->path, NULL,
                               request->interrupt, request->error);
    if (model)
        model_set_origins(model, lines, translation->lines.count);
    else
        error_trace_back(request->error, request->path, lines, translation->lines.count);
    return model;
}

static Model *load_linear(const Request *request, LinearReader *reader)
{
    Text plain = {0};
    if (reader == mof_read) // Where a curly quote is part of a name
        text_add(&plain, request->text);
    else
        decode_signs(request->text, &plain);
    Linear linear = {{request->path, text_view(&plain)},
                     request->interrupt,
                     .error = request->error,
                     .may_read_files = request->folder != NULL};
    Translation translation = {0};
    bool ok = reader(&linear) && linear_translate(&linear, &translation);
    linear_clear(&linear);
    text_free(&plain);
    Model *model = ok ? parse_translation(request, &translation) : NULL;
    translation_free(&translation);
    return model;
}

// The .dat file beside a .mod, or NULL.
static char *companion_data(const Request *request)
{
    if (!request->folder || !file_has_extension(request->path, ".mod"))
        return NULL;
    int stem = (int)strlen(request->path) - 3;
    char *path =
        string_printf("%.*s%s", stem, request->path, request->path[stem] == 'M' ? "DAT" : "dat");
    if (access(path, F_OK) == 0)
        return path;
    free(path);
    return NULL;
}

static bool scan_data_file(const Request *request, const char *path, Scan *scan, Text *plain)
{
    Text text = {0};
    bool ok = file_read_text(path, request->interrupt, &text, request->error);
    decode_signs(text_view(&text), plain);
    text_free(&text);
    return ok &&
           scan_data(scan, (Source){path, text_view(plain)}, request->interrupt, request->error);
}

static MathProgEnd translate_mathprog(const Request *request, Translation *translation)
{
    Text plain = {0};
    Text plain_data = {0};
    Scan scan = {0};
    char *companion = NULL;
    MathProgEnd end = MATHPROG_NOT_PARSED;
    decode_signs(request->text, &plain);
    if (scan_model(&scan, (Source){request->path, text_view(&plain)}, request->interrupt,
                   request->error)) {
        companion = scan.has_data_section ? NULL : companion_data(request);
        const char *data_path = request->data_path ? request->data_path : companion;
        end = data_path && !scan_data_file(request, data_path, &scan, &plain_data)
                  ? MATHPROG_FAILED
                  : mathprog_translate(&scan, request->folder, request->interrupt, translation,
                                       request->error);
    }
    scan_free(&scan);
    free(companion);
    text_free(&plain);
    text_free(&plain_data);
    return end;
}

// GLPK's translator gives only numbers, so it is for what the language cannot read. Its complaint
// is the real obstacle only if it got past that.
static Model *load_mathprog(const Request *request)
{
    char *companion = companion_data(request);
    bool needs_glpk = false;
    Error *error = request->error;
    AmplFiles files = {
        {request->path, request->text}, request->folder, request->data_path, companion};
    Model *model = model_parse_ampl(&files, request->interrupt, &needs_glpk, error);
    free(companion);
    if (model ? !needs_glpk : error->status == STATUS_INTERRUPTED)
        return model;
    Error obstacle = *error;
    Translation translation = {0};
    MathProgEnd end = translate_mathprog(request, &translation);
    Model *translated =
        end == MATHPROG_TRANSLATED ? parse_translation(request, &translation) : NULL;
    translation_free(&translation);
    if (translated)
        model_add_note(translated,
                       "GLPK translated the model, so its parameters cannot be changed here%s%s",
                       model ? "." : ": ", model ? "" : obstacle.message);
    if (translated || error->status == STATUS_INTERRUPTED) {
        model_free(model);
        return translated;
    }
    if (!needs_glpk || end == MATHPROG_NONLINEAR || end == MATHPROG_NOT_PARSED)
        *error = obstacle;
    return model;
}

static Model *load(Request request)
{
    static const struct {
        const char *extensions;
        LinearReader *reader;
    } READERS[] = {{".osp", NULL},        {".vlp", vlp_read}, {".mop .mps", mps_read},
                   {".lp", lp_file_read}, {".nl", nl_read},   {".mof.json", mof_read}};
    Error unreported = {0};
    request.error = request.error ? request.error : &unreported;
    const char *path = request.path;
    int known = 0;
    while (known < COUNT_OF(READERS) && !file_has_extension(path, READERS[known].extensions))
        known++;
    bool is_table = file_has_extension(path, ".csv .tsv");
    if (file_has_extension(path, ".mod .gmpl .ampl .run") ||
        (request.data_path && known == COUNT_OF(READERS) && !is_table))
        return load_mathprog(&request);
    if (request.data_path) {
        error_set(request.error, STATUS_INVALID,
                  "%s: a data file goes only with an AMPL or MathProg model (.mod), not with %s",
                  request.data_path, path);
        return NULL;
    }
    if (is_table)
        return starter_model(request.text, path, request.folder, request.interrupt, request.error);
    LinearReader *reader =
        known < COUNT_OF(READERS) ? READERS[known].reader : reader_of_text(request.text);
    return reader
               ? load_linear(&request, reader)
               : model_parse(request.text, path, request.folder, request.interrupt, request.error);
}

Model *model_load_text(const char *text, const char *path, const char *folder, Interrupt interrupt,
                       Error *error)
{
    return load((Request){path, text, NULL, folder, interrupt, error});
}

static bool read_model_file(const char *path, Interrupt interrupt, Text *text, Error *error)
{
    if (!file_has_extension(path, ".nl"))
        return file_read_text(path, interrupt, text, error);
    Text bytes = {0};
    bool ok = file_read(path, MAX_TEXT_FILE_BYTES, interrupt, &bytes, error) &&
              nl_decode((Word){text_view(&bytes), bytes.length}, path, interrupt, text, error);
    text_free(&bytes);
    return ok;
}

Model *model_load(const char *path, const char *data_path, Interrupt interrupt, Error *error)
{
    if (file_is_workbook(path, error))
        return NULL;
    if (file_has_extension(path, ".dat .row .col")) {
        error_set(error, STATUS_INVALID, "%s: this is a data file; open the model that uses it",
                  path);
        return NULL;
    }
    Text text = {0};
    char *folder = file_folder(path);
    Model *model =
        read_model_file(path, interrupt, &text, error)
            ? load((Request){path, text_view(&text), data_path, folder, interrupt, error})
            : NULL;
    free(folder);
    text_free(&text);
    return model;
}
