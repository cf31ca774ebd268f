// The language's reading of AMPL, with its data and commands; and then an edit at the prompt.
#include "harness.h"
#include "language/imported.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = input_text(data, size);
    if (!text)
        return 0;
    char *typed = strchr(text, '@');
    if (typed)
        *typed++ = '\0';
    Error error = {0};
    int polls = 20;
    bool needs_glpk = false;
    Model *model = model_parse_ampl(&(AmplFiles){.model = {"input", text}}, budget(&polls),
                                    &needs_glpk, &error);
    if (!model)
        check_refusal(&error);
    if (model && typed && !strpbrk(typed, "\"'/.")) { // So that it names no file of this machine
        model_is_loose_statement(model, typed, true);
        model_evaluate(model, strchr(typed, '{') ? "0" : typed, NULL, NULL, 0, &(double){0}, NULL);
        Model *edited = model_edit(model, typed, budget(&polls), &error);
        if (edited)
            check_model(edited);
        else
            check_refusal(&error);
    }
    if (model)
        check_model(model);
    free(text);
    return 0;
}
