#include "commands/complete.h"

#include "base/file.h"
#include "base/memory.h"
#include "commands/debug/info.h"
#include "commands/debug/values.h"
#include "commands/help.h"
#include "commands/model/methods.h"
#include "commands/model/options.h"
#include "plot/plot.h"
#include "session/library.h"

#include <dirent.h>
#include <string.h>
#include <sys/stat.h>

static const char KEYWORDS[] = "var param minimize maximize subject goal option drop let";
static const char NAME_BREAKS[] = " \t+-*/^()[]{},<>=:;!&|";

typedef struct {
    const Session *session;
    const char *prefix;
    Strings *words;
} Search;

static void offer(Search *search, const char *word)
{
    if (strncmp(word, search->prefix, strlen(search->prefix)) == 0)
        ARRAY_PUSH(*search->words, string_copy(word));
}

static void offer_all(Search *search, const Strings *words)
{
    for (int i = 0; i < words->count; i++)
        offer(search, words->items[i]);
}

static void offer_owned(Search *search, Strings words)
{
    offer_all(search, &words);
    strings_free(&words);
}

static void offer_outcomes(Search *search)
{
    const Timeline *timeline = session_timeline(search->session);
    if (timeline)
        offer_all(search, &timeline->header.outcomes);
}

static void offer_names(Search *search)
{
    const Session *session = search->session;
    const Model *model = session->loaded.model;
    for (int i = 0; model && model_declared_name(model, i); i++)
        offer(search, model_declared_name(model, i));
    offer_outcomes(search);
    offer_owned(search, words_split(RUN_VALUE_NAMES));
    offer_all(search, session_kept_names(session));
}

static void offer_shelf(Search *search, Shelf shelf)
{
    Library library = library_list(shelf);
    for (int i = 0; i < library.count; i++)
        offer(search, library.items[i].name);
    library_free(&library);
}

static void offer_paths(Search *search)
{
    const char *stem = file_name(search->prefix);
    char *typed = string_copy_part(search->prefix, (size_t)(stem - search->prefix));
    char *folder = words_path(typed[0] ? typed : "./");
    DIR *listing = opendir(folder);
    const struct dirent *file = NULL;
    while (listing && (file = readdir(listing))) {
        struct stat status;
        if (file->d_name[0] == '.' && stem[0] != '.')
            continue;
        bool is_folder =
            fstatat(dirfd(listing), file->d_name, &status, 0) == 0 && S_ISDIR(status.st_mode);
        char *word = string_printf("%s%s%s", typed, file->d_name, is_folder ? "/" : "");
        offer(search, word);
        free(word);
    }
    if (listing)
        closedir(listing);
    free(folder);
    free(typed);
}

static void offer_list(Search *search, const char *list)
{
    static const struct {
        const char *list;
        NameAt *name_at;
    } fixed[] = {{"method", method_name},
                 {"setting", option_name},
                 {"view", view_name},
                 {"layer", layer_name},
                 {"info", info_subject}};
    for (int i = 0; i < COUNT_OF(fixed); i++)
        for (unsigned k = 0; words_equal(list, fixed[i].list) && fixed[i].name_at(k); k++)
            offer(search, fixed[i].name_at(k));
    for (int i = 0; words_equal(list, "command") && command_at(i); i++)
        offer(search, command_at(i)->name);
    for (int i = 0; words_equal(list, "phase") && i < PHASE_COUNT; i++)
        offer(search, phase_name((Phase)i));
    if (words_equal(list, "outcome"))
        offer_outcomes(search);
    else if (words_equal(list, "name"))
        offer_names(search);
    else if (words_equal(list, "path"))
        offer_paths(search);
    else if (words_equal(list, "topic"))
        offer_owned(search, words_split(HELP_TOPICS));
    else if (words_equal(list, "example") || words_equal(list, "lesson"))
        offer_shelf(search, words_equal(list, "example") ? SHELF_EXAMPLES : SHELF_LESSONS);
}

// What follows the first argument. NULL means the same again.
static const char *later_offers(const Command *command, const char *first)
{
    const struct {
        const char *command, *first, *offers;
    } later[] = {
        {"method", NULL, VARIANT_OPTION.words},
        {"compare", NULL, VARIANT_OPTION.words},
        {"set", "method", "@method"},
        {"set", NULL, ""},
        {"layer", NULL, "on off"},
        {"info", "cells", "all"},
        {"info", NULL, "@name"},
        {"break", NULL, "@name"},
        {"load", NULL, "@path"},
        {"export", NULL, "@path"},
        {"limit", NULL, "off"},
    };
    int key = words_equal(command->name, "set") ? settings_key_index(first) : -1;
    if (key >= 0 && option_at(key)->words)
        return option_at(key)->words;
    for (int i = 0; i < COUNT_OF(later); i++)
        if (words_equal(later[i].command, command->name) &&
            (!later[i].first || words_equal(later[i].first, first)))
            return later[i].offers;
    return command->most > 1 ? command->offers : "";
}

static const char *offers_after(const Session *session, const char *line, const Strings *before)
{
    if (session_needs_more(session) ||
        (before->count > 0 && session_takes_as_statement(session, line)))
        return before->count == 1 && words_equal(before->items[0], "option") ? "@setting" : "@name";
    if (before->count == 0)
        return "@command";
    const Command *command = command_find(before->items[0], NULL);
    if (!command)
        return "";
    return before->count == 1 ? command->offers : later_offers(command, before->items[1]);
}

static int start_of_word(const char *line, const char *breaks)
{
    int start = (int)strlen(line);
    while (start > 0 && !strchr(breaks, line[start - 1]))
        start--;
    return start;
}

static int by_text(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static void sort_and_merge(Strings *words)
{
    if (words->count < 2)
        return;
    qsort(words->items, (size_t)words->count, sizeof *words->items, by_text);
    int kept = 1;
    for (int i = 1; i < words->count; i++) {
        if (words_equal(words->items[i], words->items[kept - 1]))
            free(words->items[i]);
        else
            words->items[kept++] = words->items[i];
    }
    words->count = kept;
}

// Within the open brackets of a name, offers its members. False if there are none.
static bool complete_subscript(const Session *session, const char *line, Completions *completions)
{
    enum { MOST_MEMBERS = 100000 };
    const char *open = strrchr(line, '[');
    if (!open || strchr(open, ']'))
        return false;
    char *head = string_copy_part(line, (size_t)(open - line));
    const char *name = head + start_of_word(head, NAME_BREAKS);
    const char *start = open + 1;
    int place = 0;
    for (; strchr(start, ','); place++)
        start = strchr(start, ',') + 1;
    start += strspn(start, " ");
    const char *prefix = start + (*start == '"');
    Text shown = {0};
    Text typed = {0};
    for (int i = 0;
         i < MOST_MEMBERS && model_subscript(session->loaded.model, name, place, i, &shown, &typed);
         i++)
        if (strncmp(text_view(&shown), prefix, strlen(prefix)) == 0)
            ARRAY_PUSH(completions->words, string_copy(typed.bytes));
    text_free(&shown);
    text_free(&typed);
    free(head);
    completions->start = (int)(start - line);
    sort_and_merge(&completions->words);
    return completions->words.count > 0;
}

Completions complete_line(const Session *session, const char *line)
{
    Completions completions = {0};
    if (complete_subscript(session, line, &completions))
        return completions;
    completions.start = start_of_word(line, " \t");
    char *head = string_copy_part(line, (size_t)completions.start);
    Strings before = words_split(head);
    const char *wanted = offers_after(session, line, &before);
    if (strstr(wanted, "@name"))
        completions.start = start_of_word(line, NAME_BREAKS);
    Search search = {session, line + completions.start, &completions.words};
    if (before.count == 0 && !session_needs_more(session))
        offer_owned(&search, words_split(KEYWORDS));
    Strings offers = words_split(wanted);
    for (int i = 0; i < offers.count; i++) {
        if (offers.items[i][0] == '@')
            offer_list(&search, offers.items[i] + 1);
        else
            offer(&search, offers.items[i]);
    }
    sort_and_merge(&completions.words);
    strings_free(&offers);
    strings_free(&before);
    free(head);
    return completions;
}

void completions_free(Completions *completions)
{
    strings_free(&completions->words);
}
