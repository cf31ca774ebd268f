#include "formats/load.h"

#include "base/file.h"
#include "formats/readers.h"

#include <string.h>

// Whether the text, saved at `path`, would find data files that make it the model `whole`.
static bool finds_its_data(const char *text, const char *path, const char *whole)
{
    char *folder = file_folder(path);
    Model *model = model_parse(text, path, folder, NO_INTERRUPT, NULL);
    Text written = {0};
    if (model)
        model_write(model, DATA_INLINE, &written);
    bool same = model && strcmp(text_view(&written), whole) == 0;
    text_free(&written);
    model_free(model);
    free(folder);
    return same;
}

static void write_native(const Model *model, const char *path, Text *out)
{
    Text whole = {0};
    Text referring = {0};
    model_write(model, DATA_INLINE, &whole);
    model_write(model, DATA_BY_REFERENCE, &referring);
    bool refers = strcmp(text_view(&referring), text_view(&whole)) != 0 &&
                  finds_its_data(text_view(&referring), path, text_view(&whole));
    text_add(out, text_view(refers ? &referring : &whole));
    text_free(&whole);
    text_free(&referring);
}

bool model_save(const Model *model, const char *path, Error *error)
{
    Text text = {0};
    bool ok = true;
    if (file_has_extension(path, ".osp"))
        write_native(model, path, &text);
    else if (file_has_extension(path, ".vlp"))
        ok = vlp_write(model, &text, error);
    else
        ok = FAIL(error, STATUS_INVALID, "%s: a model is saved as .osp, or as .vlp if it is linear",
                  path);
    ok = ok && file_write(path, text_view(&text), text.length, error);
    text_free(&text);
    return ok;
}
