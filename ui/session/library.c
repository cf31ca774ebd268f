#include "session/library.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/names.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const struct {
    const char *subfolder, *extension, *noun;
} SHELVES[] = {
    [SHELF_EXAMPLES] = {"", ".osp", "example"},
    [SHELF_LESSONS] = {"/lessons", ".lesson", "lesson"},
};

static bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

// NULL if there is none.
static char *shelf_folder(Shelf shelf)
{
    static const char *const places[] = {"models", "../share/outspace/models"};
    char program[PATH_MAX] = "";
    if (readlink("/proc/self/exe", program, sizeof program - 1) <= 0)
        return NULL;
    char *slash = strrchr(program, '/');
    if (slash)
        *slash = '\0';
    for (int i = 0; i < COUNT_OF(places); i++) {
        char *folder = string_printf("%s/%s%s", program, places[i], SHELVES[shelf].subfolder);
        if (is_folder(folder))
            return folder;
        free(folder);
    }
    return NULL;
}

static void read_heading(LibraryEntry *entry)
{
    Text title = {0};
    Text description = {0};
    FILE *file = fopen(entry->path, "r");
    char line[512];
    while (file && fgets(line, sizeof line, file) && line[0] == '#') {
        line[strcspn(line, "\r\n")] = '\0';
        const char *words = line + strspn(line, "# \t");
        Text *part = title.length == 0 ? &title : &description;
        if (part->length > 0 && words[0])
            text_add(part, " ");
        text_add(part, words);
    }
    if (file)
        fclose(file);
    entry->title = text_take(&title);
    entry->description = text_take(&description);
}

static int by_name(const void *a, const void *b)
{
    return strcmp(((const LibraryEntry *)a)->name, ((const LibraryEntry *)b)->name);
}

Library library_list(Shelf shelf)
{
    Library library = {0};
    char *folder = shelf_folder(shelf);
    DIR *listing = folder ? opendir(folder) : NULL;
    const struct dirent *file = NULL;
    while (listing && (file = readdir(listing))) {
        const char *dot = strrchr(file->d_name, '.');
        if (!dot || file->d_name[0] == '.' || strcmp(dot, SHELVES[shelf].extension) != 0)
            continue;
        LibraryEntry entry = {.name = string_copy_part(file->d_name, (size_t)(dot - file->d_name)),
                              .path = string_printf("%s/%s", folder, file->d_name)};
        read_heading(&entry);
        ARRAY_PUSH(library, entry);
    }
    if (listing)
        closedir(listing);
    free(folder);
    if (library.count > 1)
        qsort(library.items, (size_t)library.count, sizeof *library.items, by_name);
    return library;
}

void library_free(Library *library)
{
    for (int i = 0; i < library->count; i++) {
        free(library->items[i].name);
        free(library->items[i].path);
        free(library->items[i].title);
        free(library->items[i].description);
    }
    ARRAY_FREE(*library);
}

static bool is_called(const LibraryEntry *entry, const char *argument)
{
    return strcmp(argument, entry->name) == 0 || strcmp(argument, file_name(entry->path)) == 0;
}

static void suggest(Shelf shelf, const Library *library, const char *argument, Error *error)
{
    Text names = {0};
    for (int i = 0; i < library->count; i++) {
        const char *name = library->items[i].name;
        if (spelling_distance(name, argument) <= 2 ||
            (strlen(argument) > 2 && strstr(name, argument)))
            error_add_detail(error, "Did you mean %s?", name);
        text_printf(&names, "%s%s", i > 0 ? ", " : "", name);
    }
    if (library->count > 0)
        error_add_detail(error, "The bundled %ss are %s.", SHELVES[shelf].noun, text_view(&names));
    text_free(&names);
}

char *library_resolve(Shelf shelf, const char *argument, Error *error)
{
    bool exists = access(argument, F_OK) == 0;
    int cause = exists ? EISDIR : errno;
    if (exists && !is_folder(argument))
        return string_copy(argument);

    Library library = library_list(shelf);
    char *path = NULL;
    for (int i = 0; i < library.count && !path; i++)
        if (is_called(&library.items[i], argument))
            path = string_copy(library.items[i].path);
    if (!path && (strchr(argument, '/') || cause != ENOENT)) {
        error_set(error, STATUS_INVALID, "%s: %s", argument, strerror(cause));
    } else if (!path) {
        error_set(error, STATUS_INVALID, "%s: No such file or %s", argument, SHELVES[shelf].noun);
        suggest(shelf, &library, argument, error);
    }
    library_free(&library);
    return path;
}

void library_describe(Shelf shelf, Text *out)
{
    Library library = library_list(shelf);
    for (int i = 0; i < library.count; i++)
        text_printf(out, "%-18s %s\n", library.items[i].name, library.items[i].title);
    library_free(&library);
}
