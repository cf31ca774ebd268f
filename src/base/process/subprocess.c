#include "base/process/subprocess.h"

#include "base/process/sandbox.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum { POLL_MILLISECONDS = 10, WAITING_FACTOR = 3, EXIT_NO_SANDBOX = 77 };

// The sandbox allows writing to what is open, so only the channel may be. Returns its new number.
static int keep_only(int channel)
{
    enum { KEPT = STDERR_FILENO + 1 };
    if (dup2(channel, KEPT) < 0)
        _exit(EXIT_NO_SANDBOX);
    closefrom(KEPT + 1);
    for (int descriptor = 0; descriptor < KEPT; descriptor++)
        close(descriptor);
    for (int descriptor = 0; descriptor < KEPT; descriptor++)
        open("/dev/null", O_RDWR); // Takes the lowest free number
    return KEPT;
}

// The parent's handlers would redraw or restore its terminal from here.
static _Noreturn void run_child(SubprocessJob job, int channel)
{
    for (int number = 1; number < NSIG; number++)
        signal(number, number == SIGINT ? SIG_IGN : SIG_DFL);
    channel = keep_only(channel);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    setrlimit(RLIMIT_CPU, &(struct rlimit){(rlim_t)job.seconds, (rlim_t)job.seconds + 1});
    alarm((unsigned)(WAITING_FACTOR * job.seconds));
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    if (!sandbox_enter(SANDBOX_READS_FILES))
        _exit(EXIT_NO_SANDBOX);
    job.work(job.context, channel);
    _exit(EXIT_FAILURE);
}

static pid_t start_child(SubprocessJob job, int channel)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, &before);
    pid_t child = fork();
    if (child == 0)
        run_child(job, channel);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return child;
}

// False if interrupted.
static bool await_reply(int channel, Interrupt interrupt, Text *reply, Error *error)
{
    while (!interrupted(interrupt, error)) {
        if (poll(&(struct pollfd){.fd = channel, .events = POLLIN}, 1, POLL_MILLISECONDS) <= 0)
            continue;
        char chunk[65536];
        ssize_t count = read(channel, chunk, sizeof chunk);
        if (count > 0)
            text_add_bytes(reply, chunk, (size_t)count);
        else if (count == 0 || errno != EINTR)
            return true;
    }
    return false;
}

static SubprocessEnd fail_to_start(Error *error)
{
    error_set(error, STATUS_INVALID, "cannot start a process: %s", strerror(errno));
    return SUBPROCESS_FAILED;
}

static SubprocessEnd watch(pid_t child, int channel, Interrupt interrupt, Text *reply, Error *error)
{
    bool finished = await_reply(channel, interrupt, reply, error);
    if (!finished)
        kill(child, SIGKILL);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    if (!finished)
        return SUBPROCESS_FAILED;
    if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_NO_SANDBOX) {
        error_set(
            error, STATUS_INVALID,
            "this system cannot keep a process from writing files: it has no seccomp filters");
        return SUBPROCESS_FAILED;
    }
    if (WIFSIGNALED(status) && (WTERMSIG(status) == SIGXCPU || WTERMSIG(status) == SIGALRM))
        return SUBPROCESS_TOO_SLOW;
    return status == 0 && reply->length > 0 ? SUBPROCESS_REPLIED : SUBPROCESS_CRASHED;
}

SubprocessEnd subprocess_run(SubprocessJob job, Interrupt interrupt, Text *reply, Error *error)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return fail_to_start(error);
    pid_t child = start_child(job, ends[1]);
    SubprocessEnd end = child < 0 ? fail_to_start(error) : SUBPROCESS_REPLIED;
    close(ends[1]);
    if (child > 0)
        end = watch(child, ends[0], interrupt, reply, error);
    close(ends[0]);
    return end;
}

static void send_text(int descriptor, const Text *text)
{
    FILE *stream = fdopen(descriptor, "w");
    if (!stream || fwrite(text_view(text), 1, text->length, stream) < text->length ||
        fflush(stream) != 0)
        _exit(EXIT_FAILURE);
}

_Noreturn void subprocess_reply(int channel, const Text *reply)
{
    send_text(channel, reply);
    _exit(EXIT_SUCCESS);
}

char *subprocess_file(const Text *text)
{
    int descriptor = (int)syscall(SYS_memfd_create, "outspace", 0);
    send_text(descriptor, text);
    return string_printf("/proc/self/fd/%d", descriptor);
}

void subprocess_seal(void)
{
    if (!sandbox_enter(SANDBOX_SEALED))
        _exit(EXIT_NO_SANDBOX);
}
