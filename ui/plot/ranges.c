#include "plot/ranges.h"

#include "numeric/tolerances.h"

// Beyond this, differences and products of coordinates could overflow.
static const double LARGEST = 1e150;

Box box_empty(void)
{
    Box box;
    vector_fill(box.low, INFINITY, MAX_OUTCOMES);
    vector_fill(box.high, -INFINITY, MAX_OUTCOMES);
    return box;
}

void box_add(Box *box, const double *point, int count)
{
    for (int i = 0; point && i < count; i++) {
        if (!(fabs(point[i]) < LARGEST))
            continue;
        if (point[i] < box->low[i])
            box->low[i] = point[i];
        if (point[i] > box->high[i])
            box->high[i] = point[i];
    }
}

double box_size(const Box *box, int i)
{
    return box->high[i] - box->low[i];
}

double box_middle(const Box *box, int i)
{
    return (box->low[i] + box->high[i]) / 2;
}

void box_place(Box *box, int i, double middle, double size)
{
    middle = clamp(middle, -LARGEST, LARGEST);
    size = clamp(size, fmax(FINEST_VIEW * fabs(middle), 1 / LARGEST), LARGEST);
    box->low[i] = middle - size / 2;
    box->high[i] = middle + size / 2;
}

bool box_is_flat(const Box *box, int i)
{
    return !(box_size(box, i) > FLAT_EXTENT * fabs(box_middle(box, i)));
}

void box_pad(Box *box, double share, int count)
{
    for (int i = 0; i < count; i++) {
        double middle = box->low[i] <= box->high[i] ? box_middle(box, i) : 0.5;
        double size = box_size(box, i);
        if (box_is_flat(box, i)) {
            size = middle == 0 ? 1 : fabs(middle) * (size >= 0 ? 1 : 2);
            // The very middle lies between two cells, where rounding would part equal points.
            middle += 0.003 * size;
        }
        box_place(box, i, middle, size * (1 + 2 * share));
    }
}

void box_reach(Box *window, const Box *part, int count)
{
    for (int i = 0; i < count; i++) {
        double margin =
            0.08 * (fmax(window->high[i], part->high[i]) - fmin(window->low[i], part->low[i]));
        if (part->low[i] < window->low[i])
            window->low[i] = part->low[i] - margin;
        if (part->high[i] > window->high[i])
            window->high[i] = part->high[i] + margin;
    }
}

Ranges ranges_create(int count)
{
    Ranges ranges = {.count = count, .whole = box_empty()};
    vector_fill(ranges.focus, NAN, MAX_OUTCOMES);
    return ranges;
}

void ranges_settle(Ranges *ranges, double margin)
{
    box_pad(&ranges->whole, margin, ranges->count);
    ranges->followed = ranges->whole;
}

void ranges_choose_window(Ranges *ranges, const Lens *lens)
{
    Box window = lens->framing == FRAMING_FIXED   ? lens->fixed
                 : lens->framing == FRAMING_WHOLE ? ranges->whole
                                                  : ranges->followed;
    double zoom = lens->zoom > 0 ? lens->zoom : 1;
    for (int i = 0; i < ranges->count; i++) {
        double middle = box_middle(&window, i);
        // The focus drifts to the middle as the zoom grows.
        if (lens->framing != FRAMING_FIXED && zoom > 1 && isfinite(ranges->focus[i]))
            middle = ranges->focus[i] + (middle - ranges->focus[i]) / (zoom * zoom);
        box_place(&window, i, middle, box_size(&window, i) / zoom);
    }
    ranges->window = window;
}

double box_share(const Box *part, const Box *window, int count)
{
    double largest = 0;
    for (int i = 0; i < count; i++)
        largest = fmax(largest, box_size(part, i) / box_size(window, i));
    return largest;
}

double ranges_zoom(const Ranges *ranges)
{
    return box_share(&ranges->whole, &ranges->window, ranges->count);
}
