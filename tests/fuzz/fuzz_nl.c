// Both forms of .nl: an input that starts with `b` is binary.
#include "formats/readers.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Text text = {0};
    Error error = {0};
    if (nl_decode((Word){(const char *)data, size}, "input", NO_INTERRUPT, &text, &error))
        fuzz_linear((const uint8_t *)text_view(&text), text.length, nl_read);
    else
        check_refusal(&error);
    text_free(&text);
    return 0;
}
