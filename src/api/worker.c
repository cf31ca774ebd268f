#include "api/worker.h"

#include "base/memory.h"
#include "engines/blas.h"
#include "engines/lp/glpk_guard.h"

#include <locale.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

// Asking the caller takes two switches of thread, which is too dear for every poll.
static const double SECONDS_BETWEEN_QUESTIONS = 1e-3;

// The two threads take turns, so that only one of them touches anything at a time.
struct Worker {
    pthread_t thread;
    pid_t process; // In which the thread lives; 0 before it starts
    sem_t workers_turn, callers_turn;
    void (*job)(void *context); // NULL ends the thread
    void *context;
    const Interrupt *stop;
    bool is_asking, must_stop;
    double next_question;
};

// --- Forks ---
// Before any fork, OpenBLAS ends its threads, and a call that was using them then never returns.
// So workers share this lock while they compute, and a fork waits until each is at a poll. Our
// handler runs before that of OpenBLAS, since it is registered later.

static pthread_rwlock_t computing;
static _Thread_local bool is_computing;

static void set_computing(bool on)
{
    is_computing = on;
    (on ? pthread_rwlock_rdlock : pthread_rwlock_unlock)(&computing);
}

static void before_fork(void)
{
    if (is_computing)
        pthread_rwlock_unlock(&computing);
    pthread_rwlock_wrlock(&computing);
}

static void after_fork(void)
{
    pthread_rwlock_unlock(&computing);
    if (is_computing)
        pthread_rwlock_rdlock(&computing);
}

static void reset_lock(void)
{
    pthread_rwlockattr_t kind;
    pthread_rwlockattr_init(&kind);
    pthread_rwlockattr_setkind_np(&kind, PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP);
    pthread_rwlock_init(&computing, &kind);
    pthread_rwlockattr_destroy(&kind);
}

static void watch_forks(void)
{
    blas_load(NULL);
    reset_lock();
    pthread_atfork(before_fork, after_fork, reset_lock);
}

// --- Taking turns ---

static void wait_for(sem_t *turn)
{
    while (sem_wait(turn) != 0)
        continue; // A signal was handled
}

static void *serve(void *context)
{
    Worker *worker = context;
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    uselocale(plain);
    for (wait_for(&worker->workers_turn); worker->job; wait_for(&worker->workers_turn)) {
        set_computing(true);
        worker->job(worker->context);
        set_computing(false);
        sem_post(&worker->callers_turn);
    }
    glpk_release_environment();
    freelocale(uselocale(LC_GLOBAL_LOCALE));
    return NULL;
}

static bool poll_caller(void *context)
{
    Worker *worker = context;
    if (worker->must_stop || clock_seconds() < worker->next_question)
        return worker->must_stop;
    set_computing(false);
    if (worker->stop->requested) {
        worker->is_asking = true;
        sem_post(&worker->callers_turn);
        wait_for(&worker->workers_turn);
    }
    set_computing(true);
    worker->next_question = clock_seconds() + SECONDS_BETWEEN_QUESTIONS;
    return worker->must_stop;
}

// The host's signals are for the host's threads.
static bool start_thread(Worker *worker)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, watch_forks);
    sem_init(&worker->workers_turn, 0, 0);
    sem_init(&worker->callers_turn, 0, 0);
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started = pthread_create(&worker->thread, NULL, serve, worker) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    worker->process = started ? getpid() : 0;
    return started;
}

Worker *worker_create(void)
{
    return NEW(Worker);
}

void worker_free(Worker *worker)
{
    if (worker->process == getpid()) {
        worker->job = NULL;
        sem_post(&worker->workers_turn);
        pthread_join(worker->thread, NULL);
    }
    free(worker);
}

bool worker_do(Worker *worker, void (*job)(void *context), void *context, const Interrupt *stop)
{
    // A host that has forked goes on without its threads.
    if (worker->process != getpid() && !start_thread(worker))
        return false;
    worker->job = job;
    worker->context = context;
    worker->stop = stop;
    worker->must_stop = false;
    worker->next_question = 0;
    for (;;) {
        worker->is_asking = false;
        sem_post(&worker->workers_turn);
        wait_for(&worker->callers_turn);
        if (!worker->is_asking)
            return true;
        worker->must_stop = interrupted(*stop, NULL);
    }
}

Interrupt worker_interrupt(Worker *worker)
{
    return (Interrupt){poll_caller, worker};
}
