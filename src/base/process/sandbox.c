#include "base/process/sandbox.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <seccomp.h>
#include <sys/mman.h>
#include <sys/prctl.h>

// By name, since each architecture has only some of them.
static const char *const HARMLESS_CALLS[] = {
    "read",          "write",           "close",        "lseek",       "_llseek",
    "fstat",         "fstat64",         "newfstatat",   "fstatat64",   "statx",
    "fcntl",         "fcntl64",         "chdir",        "brk",         "munmap",
    "mremap",        "madvise",         "futex",        "getrandom",   "time",
    "clock_gettime", "clock_gettime64", "gettimeofday", "exit",        "exit_group",
    "memfd_create",  "seccomp",         "rt_sigreturn", "sched_yield", "sigaltstack",
    "rt_sigprocmask"};

static bool allow(scmp_filter_ctx filter, const char *call, const struct scmp_arg_cmp *condition)
{
    errno = -seccomp_rule_add_array(filter, SCMP_ACT_ALLOW, seccomp_syscall_resolve_name(call),
                                    condition != NULL, condition);
    return errno == 0;
}

static bool allow_without_flags(scmp_filter_ctx filter, const char *call, unsigned argument,
                                unsigned flags)
{
    return allow(filter, call, &(struct scmp_arg_cmp){argument, SCMP_CMP_MASKED_EQ, flags, 0});
}

static bool add_rules(scmp_filter_ctx filter, Sandbox sandbox)
{
    for (int i = 0; i < COUNT_OF(HARMLESS_CALLS); i++)
        if (!allow(filter, HARMLESS_CALLS[i], NULL))
            return false;
    const unsigned writing = O_ACCMODE | O_CREAT | O_TRUNC;
    if (sandbox == SANDBOX_READS_FILES && !(allow_without_flags(filter, "open", 1, writing) &&
                                            allow_without_flags(filter, "openat", 2, writing)))
        return false;
    // Without new executable memory, no database driver can be loaded.
    return allow_without_flags(filter, "mmap", 2, PROT_EXEC) &&
           allow_without_flags(filter, "mmap2", 2, PROT_EXEC) &&
           allow_without_flags(filter, "mprotect", 2, PROT_EXEC) &&
           allow(filter, "prctl", &(struct scmp_arg_cmp){0, SCMP_CMP_EQ, PR_SET_NO_NEW_PRIVS, 0});
}

bool sandbox_enter(Sandbox sandbox)
{
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ERRNO(EPERM));
    bool entered = filter && add_rules(filter, sandbox) && (errno = -seccomp_load(filter)) == 0;
    int cause = errno;
    seccomp_release(filter);
    errno = cause;
    return entered;
}
