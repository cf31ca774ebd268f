#include "oracle/archive.h"

#include "numeric/vector.h"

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

bool archive_covers(const Archive *archive, const double *y)
{
    for (int point = archive->count - 1; point >= 0; point--)
        if (vector_is_at_most(archive_outcome(archive, point), y, archive->outcome_count))
            return true;
    return false;
}

void archive_add(Archive *archive, const double *y, const double *x)
{
    for (int point = archive->count - 1; point >= 0; point--)
        if (vector_is_at_most(y, archive_outcome(archive, point), archive->outcome_count))
            remove_point(archive, point);
    if (archive->most > 0 && archive->count >= archive->most)
        remove_point(archive, archive->count / 2);
    doubles_append(&archive->outcomes, y, archive->outcome_count);
    doubles_append(&archive->decisions, x, archive->variable_count);
    archive->count++;
}
