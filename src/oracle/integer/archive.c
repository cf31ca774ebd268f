#include "oracle/integer/archive.h"

#include "numeric/vector.h"

// Past the first, reading the archive would cost more than a search.
enum { MOST_POINTS = 20000, MOST_NUMBERS = 10000000 };

void archive_free(Archive *archive)
{
    ARRAY_FREE(archive->outcomes);
    ARRAY_FREE(archive->decisions);
}

static void remove_point(Archive *archive, int point)
{
    int p = archive->outcome_count;
    int n = archive->variable_count;
    if (point != --archive->count) {
        vector_copy(archive->outcomes.items + point * p, archive_outcome(archive, archive->count),
                    p);
        vector_copy(archive->decisions.items + point * n, archive_decision(archive, archive->count),
                    n);
    }
    archive->outcomes.count -= p;
    archive->decisions.count -= n;
}

void archive_add(Archive *archive, const double *y, const double *x)
{
    int p = archive->outcome_count;
    for (int point = archive->count - 1; point >= 0; point--) {
        if (vector_is_at_most(archive_outcome(archive, point), y, p))
            return;
        if (vector_is_at_most(y, archive_outcome(archive, point), p))
            remove_point(archive, point);
    }
    if (archive->count >= MOST_POINTS || archive->decisions.count > MOST_NUMBERS)
        remove_point(archive, archive->count / 2);
    doubles_append(&archive->outcomes, y, p);
    doubles_append(&archive->decisions, x, archive->variable_count);
    archive->count++;
}
