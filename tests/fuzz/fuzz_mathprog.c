// Our scan of MathProg. GLPK's own parser runs confined, and is not fuzzed.
#include "formats/mathprog/scan.h"
#include "harness.h"

// GLPK's line numbers index the places.
static void check_script(const Scan *scan, const Script *script)
{
    int lines = 0;
    for (size_t i = 0; i < script->text.length; i++)
        lines += script->text.bytes[i] == '\n';
    REQUIRE(lines > 0 && lines == script->lines.count);
    Text restored = {0};
    scan_restore(scan, text_view(&script->text), &restored);
    text_free(&restored);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = input_text(data, size);
    if (!text)
        return 0;
    Scan scan = {0};
    Error error = {0};
    if (scan_model(&scan, (Source){"model", text}, NO_INTERRUPT, &error))
        check_script(&scan, &scan.model);
    else
        check_refusal(&error);
    if (scan_data(&scan, (Source){"data", text}, NO_INTERRUPT, &error))
        check_script(&scan, &scan.data);
    else
        check_refusal(&error);
    scan_free(&scan);
    free(text);
    return 0;
}
