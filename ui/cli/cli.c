#include "cli/cli.h"

#include <stdio.h>

int cli_run(int argc, char **argv)
{
    fprintf(stderr, "outspace: unknown call '%s'\n", argc > 1 ? argv[1] : "");
    return 2;
}
