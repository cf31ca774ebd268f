// Stands in for libFuzzer, so that any compiler can run a target on the files of its corpus.
#include "base/memory.h"
#include "harness.h"

#include <stdio.h>
#include <sys/stat.h>

int main(int argc, char **argv)
{
    REQUIRE(argc > 1);
    for (int i = 1; i < argc; i++) {
        fprintf(stderr, "%s\n", argv[i]);
        FILE *file = fopen(argv[i], "rb");
        struct stat status = {0};
        REQUIRE(file && fstat(fileno(file), &status) == 0);
        uint8_t *data = NEW_ARRAY(uint8_t, status.st_size); // Exact, so that an overrun is seen
        LLVMFuzzerTestOneInput(data, fread(data, 1, (size_t)status.st_size, file));
        free(data);
        fclose(file);
    }
    return 0;
}
