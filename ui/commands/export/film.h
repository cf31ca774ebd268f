// A run as a sequence of frames: its set-up, and then the end of each iteration.
#pragma once

#include "plot/plot.h"
#include "session/session.h"
#include "timeline/story.h"

// Iterations `first` to `last`.
typedef struct {
    int first, last;
} Span;

typedef struct {
    Session *session;
    Plot plot;
    Ints steps;        // Where each frame stands
    const char *title; // Of the model
    char *subtitle;    // The method and its aim
    Phrase thinning;   // Which iterations are left out; "" if none is
} Film;

// Solves as far as the span reaches, and leaves the cursor where it is. Of more than `most`
// iterations, it keeps the first ones whole, and spreads the rest up to the last.
bool film_create(Session *session, Span span, int most, Film *film, Error *error);
void film_free(Film *film);

typedef struct {
    Scene scene;
    int iteration;
    Phrase heading; // "Iteration 3"
    StoryLines lines;
} FilmFrame;

// The caller frees its lines. Fails only if it is interrupted.
bool film_frame(const Film *film, int index, FilmFrame *frame, Error *error);
// Writes every frame of a document, which sets the words itself, so the plot has none.
typedef void FrameWriter(const Plot *plot, const FilmFrame *frame, Text *out);
bool film_write_frames(const Film *film, FrameWriter *write, Text *out, Error *error);
// A line of a story, escaped, with `arrow` for each " -> ". The caller frees it.
char *film_with_arrows(const char *text, void (*escape)(const char *text, Text *out),
                       const char *arrow);

// One HTML page with a slider, and a Beamer document.
bool film_write_page(const Film *film, Text *out, Error *error);
bool film_write_slides(const Film *film, Text *out, Error *error);
