#include "cli/options.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/names.h"
#include "base/text/number.h"
#include "run/method.h"

#include <errno.h>
#include <getopt.h>
#include <string.h>

enum {
    OPTION_SETTING = 256, // Named after the setting that it sets
    OPTION_SET,
    OPTION_DATA,
    OPTION_BATCH,
    OPTION_SIZE,
    OPTION_ASCII,
    OPTION_NO_MOUSE,
    OPTION_JSON,
    OPTION_SEED,
    OPTION_VERSION,
};

static const struct option OWN_FLAGS[] = {
    {"set", required_argument, NULL, OPTION_SET},
    {"data", required_argument, NULL, OPTION_DATA},
    {"batch", no_argument, NULL, OPTION_BATCH},
    {"size", required_argument, NULL, OPTION_SIZE},
    {"ascii", no_argument, NULL, OPTION_ASCII},
    {"no-mouse", no_argument, NULL, OPTION_NO_MOUSE},
    {"json", no_argument, NULL, OPTION_JSON},
    {"seed", required_argument, NULL, OPTION_SEED},
    {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, OPTION_VERSION},
    {0},
};

// The program's own flags, and those of the options that have one. Ended by a zeroed one.
typedef struct {
    struct option at[MOST_SETTINGS + COUNT_OF(OWN_FLAGS)];
} Flags;

static Flags all_flags(void)
{
    Flags flags = {0};
    int count = 0;
    for (int i = 0; option_at(i); i++)
        if (option_at(i)->has_flag)
            flags.at[count++] = (struct option){
                option_at(i)->name, option_at(i)->value ? required_argument : no_argument, NULL,
                OPTION_SETTING};
    memcpy(flags.at + count, OWN_FLAGS, sizeof OWN_FLAGS);
    return flags;
}

static const char USAGE[] =
    "usage: outspace [FILE or EXAMPLE] [OPTIONS]       explore; without a model, a gallery\n"
    "       outspace FILE --batch [-e COMMAND]... [-x SCRIPT] [--size 100x30]\n"
    "       outspace solve FILE [OPTIONS] [--json]     run to the end\n"
    "       outspace verify FILE.jsonl [--json]        check a recording, such as your own "
    "method's\n"
    "       outspace generate FAMILY --seed S -p P -m M -n N\n"
    "\n"
    "FILE is a model (.osp, .vlp, .mop, .mps, .lp, .nl, .mof.json, .mod)\n"
    "or a recording (.jsonl).\n"
    "\n";

static const char HELP[] =
    "  --data FILE           the data of a MathProg model\n"
    "  --ascii               draw in plain ASCII\n"
    "  --no-mouse            leave the mouse to the terminal\n"
    "  -e COMMAND            run a command at the start\n"
    "  -x SCRIPT             run the commands in a file\n"
    "  -h, --help            show this\n"
    "  --version             show the version\n"
    "\n"
    "Exit codes: 0 optimal, 1 limit or numerical trouble, 2 invalid, 3 infeasible, 4 unbounded.\n";

static void write_option(const Option *option, Text *out)
{
    Phrase usage = option->has_flag
                       ? phrase("--%s %s", option->name, option->value ? option->value : "")
                       : phrase("--set %s=%s", option->name, option->value);
    text_printf(out, "  %-21s %s\n", usage.text, option->summary);
}

void options_write_help(Text *out)
{
    text_add(out, USAGE);
    for (int i = 0; option_at(i); i++)
        write_option(option_at(i), out);
    text_printf(out, "%s\nMethods:\n", HELP);
    for (int i = 0; method_at(i); i++)
        text_printf(out, "  %-12s %s\n", method_at(i)->name, method_at(i)->summary);
    text_add(out, "\nFamilies:\n");
    for (int i = 0; generate_family_name(i); i++)
        text_printf(out, "  %s\n", generate_family_name(i));
}

static bool read_assignment(Settings *settings, const char *assignment, Error *error)
{
    const char *equals = strchr(assignment, '=');
    if (!equals)
        return FAIL(error, STATUS_INVALID, "--set needs KEY=VALUE, not '%s'", assignment);
    char *key = string_copy_part(assignment, (size_t)(equals - assignment));
    bool set = settings_set(settings, key, equals + 1, error);
    free(key);
    return set;
}

static bool read_size(Launch *launch, const char *size, Error *error)
{
    size_t split = strcspn(size, "xX");
    char *columns = string_copy_part(size, split);
    bool read = size[split] && number_parse_int(columns, &launch->columns) &&
                number_parse_int(size + split + 1, &launch->rows);
    free(columns);
    if (!read || launch->columns < 20 || launch->columns > 1000 || launch->rows < 8 ||
        launch->rows > 500)
        return FAIL(error, STATUS_INVALID,
                    "--size needs COLUMNSxROWS, from 20x8 to 1000x500, not '%s'", size);
    return true;
}

static bool read_seed(const char *text, uint64_t *seed, Error *error)
{
    char *end = NULL;
    errno = 0;
    *seed = strtoull(text, &end, 10);
    if (text[0] < '0' || text[0] > '9' || *end || errno)
        return FAIL(error, STATUS_INVALID, "--seed needs a whole number from 0, not '%s'", text);
    return true;
}

static bool read_dimension(int letter, const char *text, GenerateSize *size, Error *error)
{
    int *value = letter == 'p' ? &size->p : letter == 'm' ? &size->m : &size->n;
    if (!number_parse_int(text, value) || *value < 1)
        return FAIL(error, STATUS_INVALID, "-%c needs a whole number from 1, not '%s'", letter,
                    text);
    return true;
}

static bool reject(int code, const char *word, Error *error)
{
    if (code == ':')
        return FAIL(error, STATUS_INVALID, "%s needs a value", word);
    if (optopt >= OPTION_SETTING)
        return FAIL(error, STATUS_INVALID, "%.*s takes no value", (int)strcspn(word, "="), word);
    if (optopt > ' ' && optopt <= '~')
        return FAIL(error, STATUS_INVALID, "there is no option -%c; see outspace --help", optopt);
    Flags flags = all_flags();
    for (const struct option *known = flags.at; known->name; known++)
        if (spelling_distance(word + strspn(word, "-"), known->name) <= 2)
            return FAIL(error, STATUS_INVALID, "there is no option %s; did you mean --%s?", word,
                        known->name);
    return FAIL(error, STATUS_INVALID, "there is no option %s; see outspace --help", word);
}

static void set_switch(Options *options, int code)
{
    options->launch.ascii |= code == OPTION_ASCII;
    options->launch.no_mouse |= code == OPTION_NO_MOUSE;
    options->json |= code == OPTION_JSON;
    if (code == 'h')
        options->action = ACTION_HELP;
    else if (code == OPTION_VERSION)
        options->action = ACTION_VERSION;
    else if (code == OPTION_BATCH && options->action == ACTION_EXPLORE)
        options->action = ACTION_BATCH;
}

static bool take_option(Options *options, int code, const char *name, Error *error)
{
    Launch *launch = &options->launch;
    switch (code) {
    case OPTION_SETTING:
        return settings_set(&launch->overrides, name, optarg ? optarg : "1", error);
    case OPTION_SET:
        return read_assignment(&launch->overrides, optarg, error);
    case OPTION_SIZE:
        return read_size(launch, optarg, error);
    case OPTION_SEED:
        return read_seed(optarg, &options->seed, error);
    case 'p':
    case 'm':
    case 'n':
        return read_dimension(code, optarg, &options->size, error);
    case OPTION_DATA:
        launch->data_path = optarg;
        return true;
    case 'e':
    case 'x':
        ARRAY_PUSH(launch->commands, (LaunchCommand){.is_script = code == 'x', .text = optarg});
        return true;
    default:
        set_switch(options, code);
        return true;
    }
}

static bool take_words(Options *options, char *const *words, int count, Error *error)
{
    Launch *launch = &options->launch;
    int next = 0;
    static const char *const actions[] = {
        [ACTION_SOLVE] = "solve", [ACTION_VERIFY] = "verify", [ACTION_GENERATE] = "generate"};
    for (Action action = ACTION_SOLVE; action <= ACTION_GENERATE && count > 0; action++) {
        if (strcmp(words[0], actions[action]) == 0) {
            options->action = action;
            next = 1;
        }
    }
    if (next < count)
        launch->model = words[next++];
    if (next < count && !launch->data_path && file_has_extension(words[next], ".dat"))
        launch->data_path = words[next++];
    if (next < count)
        return FAIL(error, STATUS_INVALID,
                    "'%s' is one word too many after '%s'; see outspace --help", words[next],
                    words[next - 1]);
    if (options->action == ACTION_SOLVE && !launch->model)
        return FAIL(error, STATUS_INVALID, "solve needs a file or the name of an example");
    if (options->action == ACTION_VERIFY && !launch->model)
        return FAIL(error, STATUS_INVALID, "verify needs a recording (.jsonl)");
    if (options->action == ACTION_GENERATE && !launch->model)
        return FAIL(error, STATUS_INVALID, "generate needs a family; see outspace --help");
    return true;
}

static bool check_combination(const Options *options, Error *error)
{
    const GenerateSize *size = &options->size;
    if (options->json && options->action != ACTION_SOLVE && options->action != ACTION_VERIFY)
        return FAIL(error, STATUS_INVALID,
                    "--json goes with solve or verify: outspace solve FILE --json");
    if ((size->p || size->m || size->n) && options->action != ACTION_GENERATE)
        return FAIL(error, STATUS_INVALID, "-p, -m and -n go with generate");
    if (options->launch.commands.count > 0 && options->action >= ACTION_SOLVE)
        return FAIL(error, STATUS_INVALID, "-e and -x go with the explorer or --batch");
    return true;
}

bool options_parse(Options *options, int argc, char **argv, Error *error)
{
    *options = (Options){.seed = 1};
    opterr = 0;
    optind = 0;
    bool sound = true;
    int index = 0;
    Flags flags = all_flags();
    for (int code = 0; (code = getopt_long(argc, argv, ":he:x:p:m:n:", flags.at, &index)) != -1;) {
        // Only the first fault is reported, but --json may come after it.
        Error *first = sound ? error : NULL;
        if (code == '?' || code == ':')
            sound = reject(code, argv[optind - 1], first);
        else
            sound = take_option(options, code, flags.at[index].name, first) && sound;
    }
    if (!sound || options->action == ACTION_HELP || options->action == ACTION_VERSION)
        return sound;
    return take_words(options, argv + optind, argc - optind, error) &&
           check_combination(options, error);
}

void options_free(Options *options)
{
    ARRAY_FREE(options->launch.commands);
}
