#include "engines/blas.h"

#include "base/memory.h"
#include "engines/engines.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

static const char LIBRARY[] = "libopenblas.so.0";
static const char THREADS[] = "OPENBLAS_NUM_THREADS";

static bool wants_one_thread;
static Blas blas;
static Error failure;

void engines_use_one_thread(void)
{
    wants_one_thread = true;
}

// It starts its threads as it loads, and only the environment can tell it not to.
static void *open_with_one_thread(void)
{
    const char *stated = getenv(THREADS);
    char *before = stated ? string_copy(stated) : NULL;
    setenv(THREADS, "1", true);
    void *library = dlopen(LIBRARY, RTLD_LAZY);
    if (before)
        setenv(THREADS, before, true);
    else
        unsetenv(THREADS);
    free(before);
    return library;
}

static void load(void)
{
    const struct {
        const char *name;
        void *pointer;
    } functions[] = {{"cblas_dcopy", &blas.dcopy}, {"cblas_ddot", &blas.ddot},
                     {"cblas_dgemv", &blas.dgemv}, {"cblas_dsymv", &blas.dsymv},
                     {"cblas_dtrsv", &blas.dtrsv}, {"cblas_dsyrk", &blas.dsyrk},
                     {"cblas_dtrsm", &blas.dtrsm}, {"dpotrf_", &blas.dpotrf}};
    void *library = wants_one_thread ? open_with_one_thread() : dlopen(LIBRARY, RTLD_LAZY);
    for (int i = 0; i < COUNT_OF(functions); i++) {
        void *address = library ? dlsym(library, functions[i].name) : NULL;
        if (!address) {
            error_set(&failure, STATUS_INVALID, "this model needs OpenBLAS, which did not load: %s",
                      dlerror());
            return;
        }
        memcpy(functions[i].pointer, &address, sizeof address);
    }
}

const Blas *blas_load(Error *error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    if (failure.status && error)
        *error = failure;
    return failure.status ? NULL : &blas;
}
