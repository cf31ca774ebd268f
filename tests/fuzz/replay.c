// Stands in for libFuzzer, so that any compiler can run a target on the files of its corpus.
#include "base/file.h"
#include "base/memory.h"
#include "harness.h"

#include <stdio.h>
#include <string.h>

int main(int argc, char **argv)
{
    REQUIRE(argc > 1);
    for (int i = 1; i < argc; i++) {
        Text bytes = {0};
        Error error = {0};
        fprintf(stderr, "%s\n", argv[i]);
        require(file_read(argv[i], MAX_TEXT_FILE_BYTES, NO_INTERRUPT, &bytes, &error),
                error.message);
        uint8_t *exact = NEW_ARRAY(uint8_t, bytes.length); // So that reading past its end is seen
        memcpy(exact, text_view(&bytes), bytes.length);
        LLVMFuzzerTestOneInput(exact, bytes.length);
        free(exact);
        text_free(&bytes);
    }
    return 0;
}
