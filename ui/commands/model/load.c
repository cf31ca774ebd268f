#include "commands/model/load.h"

#include "base/file.h"
#include "commands/model/files.h"

bool load_any(Session *session, const char *name, const char *data_path, Error *error)
{
    if (!file_has_extension(name, ".lesson"))
        return files_open(session, name, data_path, error);
    char *line = string_printf("lesson \"%s\"", name);
    bool is_open = command_run(session, line, error);
    free(line);
    return is_open;
}

bool do_load(Session *session, const Call *call, Error *error)
{
    if (call->count == 0 && session->host.is_screen) {
        session->request.kind = REQUEST_GALLERY;
        return true;
    }
    if (call->count == 0)
        return FAIL(error, STATUS_INVALID, "name a file or an example; `info examples` lists them");
    if (call->count != 2 || !file_has_extension(call->word[1], ".dat"))
        return load_any(session, call->path, NULL, error);
    char *model = words_path(call->word[0]);
    char *data = words_path(call->word[1]);
    bool ok = load_any(session, model, data, error);
    free(model);
    free(data);
    return ok;
}
