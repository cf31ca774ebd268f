#include "formats/readers.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_linear(data, size, lp_file_read);
    return 0;
}
