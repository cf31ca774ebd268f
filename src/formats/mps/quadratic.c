// The quadratic sections of an MPS file.
#include "formats/mps/reader.h"

#include "numeric/vector.h"

static bool use_column(MpsReader *reader, Word name, int *column)
{
    if (!mps_find(reader, &reader->linear->variable_index, name, "COLUMNS", column))
        return false;
    reader->columns.items[*column].is_only_bounded = false;
    return true;
}

bool mps_read_product(MpsReader *reader)
{
    Linear *linear = reader->linear;
    const Word *words = reader->line.words;
    Product product = {.at = words[0].start};
    if (!use_column(reader, words[0], &product.first))
        return false;
    for (int i = 1; i == 1 || (i == 3 && reader->line.count > 3); i += 2)
        if (!use_column(reader, words[i], &product.second) ||
            !word_number(linear, words[i + 1], &product.coefficient) ||
            !linear_add_product(linear, reader->quadratic_row, product))
            return false;
    return line_check_end(linear, &reader->line, 5);
}

// Without a row's name after the heading, the terms are those of the first objective.
bool mps_start_products(MpsReader *reader)
{
    Linear *linear = reader->linear;
    Word heading = reader->line.words[0];
    Word name = reader->line.count > 1 ? reader->line.words[1] : reader->objective;
    int row = 0;
    while (row < reader->rows.count && reader->rows.items[row].kind != 'N')
        row++;
    if (name.length > 0 && !mps_find(reader, &reader->row_index, name, "ROWS", &row))
        return false;
    if (row == reader->rows.count || (word_is(heading, "QCMATRIX") && reader->line.count == 1))
        return word_unexpected(linear, reader->line.words[1], "the name of a row");
    if (linear->rows.items[row].products.count > 0)
        return LINEAR_FAIL(linear, heading.start, "%s already has a quadratic section",
                           linear->rows.items[row].name);
    reader->rows.items[row].layout =
        (QuadraticLayout)place_among(heading.start, heading.length, QUADRATIC_HEADINGS);
    reader->quadratic_row = row;
    return true;
}

// 0 for an entry and its mirror image.
static int compare_pairs(const Product *a, const Product *b)
{
    int lesser = min_int(a->first, a->second) - min_int(b->first, b->second);
    return lesser != 0 ? lesser : max_int(a->first, a->second) - max_int(b->first, b->second);
}

static int compare_products(const void *first, const void *second)
{
    const Product *a = first;
    const Product *b = second;
    int order = compare_pairs(a, b);
    return order != 0 ? order : (a->at > b->at) - (a->at < b->at);
}

static bool refuse(Linear *linear, const Product *entry, const char *cause)
{
    return LINEAR_FAIL(linear, entry->at, "the entry for %s and %s %s",
                       linear->variables.items[entry->first].name,
                       linear->variables.items[entry->second].name, cause);
}

// `entries` are all `count` that were given for one pair of variables.
static bool fold_pair(Linear *linear, Product *entries, int count, QuadraticLayout layout)
{
    bool is_mirrored = count > 1;
    bool is_square = entries->first == entries->second;
    if (count > 2 || (is_mirrored && entries[0].first == entries[1].first))
        return refuse(linear, &entries[count - 1], "was already given");
    if (layout == QUADRATIC_LITERAL) {
        entries->coefficient += is_mirrored ? entries[1].coefficient : 0;
        return isfinite(entries->coefficient) || refuse(linear, entries, "overflows");
    }
    if (is_mirrored && layout == QUADRATIC_TRIANGLE)
        return refuse(linear, &entries[1],
                      "repeats its mirror image: QUADOBJ lists one triangle, and QMATRIX both");
    if (!is_mirrored && !is_square && layout == QUADRATIC_WHOLE && entries->coefficient != 0)
        return refuse(linear, entries,
                      "has no mirror image: QMATRIX lists both triangles, and QUADOBJ one");
    if (is_mirrored && entries[0].coefficient != entries[1].coefficient)
        return refuse(linear, &entries[1], "differs from its mirror image");
    entries->coefficient /= is_square ? 2 : 1;
    return true;
}

bool mps_fold_products(Linear *linear, int row, QuadraticLayout layout)
{
    Product *entries = linear->rows.items[row].products.items;
    int count = linear->rows.items[row].products.count;
    if (count > 0)
        qsort(entries, (size_t)count, sizeof *entries, compare_products);
    int kept = 0;
    for (int k = 0, end = 0; k < count; k = end) {
        while (end < count && compare_pairs(&entries[end], &entries[k]) == 0)
            end++;
        if (!fold_pair(linear, &entries[k], end - k, layout))
            return false;
        entries[kept++] = entries[k];
    }
    linear->rows.items[row].products.count = kept;
    return true;
}
