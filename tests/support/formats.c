#include "support/formats.h"

#include "formats/load.h"
#include "support/check.h"

Model *load_text(const char *path, const char *text)
{
    Error error = {0};
    Model *model = model_load_text(text, path, ".", NO_INTERRUPT, &error);
    if (!model)
        fail_msg("%s\n%s", error.message, error.detail);
    return model;
}

void assert_model_is(Model *model, const char *native)
{
    assert_non_null(model);
    Text written = {0};
    model_write(model, DATA_INLINE, &written);
    assert_string_equal(text_view(&written), native);
    text_free(&written);
    model_free(model);
}

void assert_translates(const char *path, const char *text, const char *native)
{
    assert_model_is(load_text(path, text), native);
}

void assert_refuses(const char *path, const char *text, const char *message)
{
    Error error = {0};
    if (model_load_text(text, path, ".", NO_INTERRUPT, &error))
        fail_msg("accepted:\n%s", text);
    assert_int_equal(error.status, STATUS_INVALID);
    assert_contains(error.message, message);
}
