#include "base/file.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/text/decode.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { POLL_MILLISECONDS = 20, MOST_SILENT_SECONDS = 5, MOST_TEMPORARY_NAMES = 100 };

static bool fail_to(const char *action, const char *path, const char *cause, Error *error)
{
    return FAIL(error, STATUS_INVALID, "%s: cannot %s: %s", path, action, cause);
}

static bool fail_too_large(const char *path, size_t limit, Error *error)
{
    return FAIL(error, STATUS_INVALID, "%s: the file is larger than the limit of %g MB", path,
                (double)limit / 1e6);
}

static bool read_all(int descriptor, const char *path, size_t limit, Interrupt interrupt,
                     Text *bytes, Error *error)
{
    size_t start = bytes->length;
    double last_heard = clock_seconds();
    while (!interrupted(interrupt, error)) {
        if (clock_seconds() - last_heard > MOST_SILENT_SECONDS)
            return fail_to("read", path, "it is a pipe, and nothing is being written to it", error);
        struct pollfd waiting = {.fd = descriptor, .events = POLLIN};
        if (poll(&waiting, 1, POLL_MILLISECONDS) <= 0)
            continue;
        char chunk[65536];
        ssize_t count = read(descriptor, chunk, sizeof chunk);
        if (count < 0 && (errno == EINTR || errno == EAGAIN))
            continue;
        if (count <= 0)
            return count == 0 || fail_to("read", path, strerror(errno), error);
        if (bytes->length - start + (size_t)count > limit)
            return fail_too_large(path, limit, error);
        text_add_bytes(bytes, chunk, (size_t)count);
        last_heard = clock_seconds();
    }
    return false;
}

bool file_read(const char *path, size_t limit, Interrupt interrupt, Text *bytes, Error *error)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return fail_to("read", path, strerror(errno), error);
    if (!S_ISREG(status.st_mode) && !S_ISFIFO(status.st_mode))
        return fail_to("read", path,
                       S_ISDIR(status.st_mode) ? "it is a directory, not a file"
                                               : "it is a device or a socket, not a file",
                       error);
    if ((size_t)status.st_size > limit)
        return fail_too_large(path, limit, error);
    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_to("read", path, strerror(errno), error);
    bool ok = read_all(descriptor, path, limit, interrupt, bytes, error);
    close(descriptor);
    return ok;
}

bool file_read_text(const char *path, Interrupt interrupt, Text *text, Error *error)
{
    Text bytes = {0};
    bool ok = file_read(path, MAX_TEXT_FILE_BYTES, interrupt, &bytes, error) &&
              decode_text(text_view(&bytes), bytes.length, path, text, error);
    text_free(&bytes);
    return ok;
}

// The functions below return 0, or the errno of what went wrong.
static int write_all(int descriptor, const char *bytes, size_t length)
{
    while (length > 0) {
        ssize_t count = write(descriptor, bytes, length);
        if (count >= 0) {
            bytes += count;
            length -= (size_t)count;
        } else if (errno == EAGAIN) {
            struct pollfd waiting = {.fd = descriptor, .events = POLLOUT};
            if (poll(&waiting, 1, 1000 * MOST_SILENT_SECONDS) == 0)
                return ETIMEDOUT;
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

// A pipe or a device must be written through; renaming would replace it.
static int write_in_place(const char *path, const char *bytes, size_t length)
{
    int descriptor = open(path, O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (descriptor < 0)
        return errno == ENXIO ? EPIPE : errno;
    int failure = write_all(descriptor, bytes, length);
    close(descriptor);
    return failure;
}

// Unlike mkstemp(), this leaves a new file's permissions to the umask.
static int create_beside(const char *path, Text *name)
{
    char *folder = file_folder(path);
    int descriptor = -1;
    for (int attempt = 0; descriptor < 0 && attempt < MOST_TEMPORARY_NAMES; attempt++) {
        text_clear(name);
        text_printf(name, "%s/.outspace-%ld-%d", folder, (long)getpid(), attempt);
        descriptor = open(name->bytes, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    free(folder);
    return descriptor;
}

// `old` is the status of the file that is replaced, or NULL.
static int write_and_rename(const char *path, const struct stat *old, const char *bytes,
                            size_t length)
{
    if (old && access(path, W_OK) != 0)
        return errno;
    Text temporary = {0};
    int descriptor = create_beside(path, &temporary);
    int failure = descriptor < 0 ? errno : write_all(descriptor, bytes, length);
    if (descriptor >= 0) {
        if (old)
            fchmod(descriptor, old->st_mode & 0777);
        if (!failure && fsync(descriptor) != 0 && errno != EINVAL)
            failure = errno;
        if (close(descriptor) != 0 && !failure)
            failure = errno;
        if (!failure && rename(temporary.bytes, path) != 0)
            failure = errno;
        if (failure)
            unlink(temporary.bytes);
    }
    text_free(&temporary);
    return failure;
}

bool file_write(const char *path, const char *bytes, size_t length, Error *error)
{
    struct stat status;
    bool exists = stat(path, &status) == 0;
    char *target = realpath(path, NULL); // A symbolic link stays one
    int failure =
        exists && !S_ISREG(status.st_mode)
            ? write_in_place(path, bytes, length)
            : write_and_rename(target ? target : path, exists ? &status : NULL, bytes, length);
    free(target);
    return !failure || fail_to("write", path, strerror(failure), error);
}

bool file_has_extension(const char *path, const char *extensions)
{
    const char *dot = strchr(path, '.');
    while (dot && place_among(dot, strlen(dot), extensions) < 0)
        dot = strchr(dot + 1, '.');
    return dot != NULL;
}

char *file_folder(const char *path)
{
    const char *slash = strrchr(path, '/');
    if (!slash)
        return string_copy(".");
    return string_copy_part(path, slash == path ? 1 : (size_t)(slash - path));
}

const char *file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}
