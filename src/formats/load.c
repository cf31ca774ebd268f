#include "formats/load.h"

#include "base/file.h"

Model *model_load(const char *path, const char *data_path, Interrupt interrupt, Error *error)
{
    (void)data_path;
    Text text = {0};
    char *folder = file_folder(path);
    Model *model = file_read_text(path, interrupt, &text, error)
                       ? model_parse(text_view(&text), path, folder, interrupt, error)
                       : NULL;
    free(folder);
    text_free(&text);
    return model;
}

bool model_save(const Model *model, const char *path, Error *error)
{
    Text text = {0};
    model_write(model, DATA_INLINE, &text);
    bool ok = file_write(path, text_view(&text), text.length, error);
    text_free(&text);
    return ok;
}
