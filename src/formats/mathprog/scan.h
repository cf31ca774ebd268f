// Prepares GNU MathProg text for GLPK, and maps GLPK's answers back to it.
//
// Statements that print or write are taken out, since they would fail in the sandbox. Each
// objective becomes the constraint `expression >= 0`, whose bound keeps the constant that GLPK
// would drop. Keywords are put in lower case, and text in other scripts is replaced by ASCII.
// Nearly every token gets a line of its own, so that GLPK's line number gives a column too.
#pragma once

#include "formats/linear/linear.h"

// One file, as GLPK is to read it.
typedef struct {
    Source source;
    Text text;
    Places lines; // Where each line of `text` comes from in the source
} Script;

// Start it zeroed.
typedef struct {
    Script model, data;
    bool has_data_section; // In the model's own file
    Names objectives;      // Each with its Sense
    Names declared;        // Each with its offset in the model
    Names foreign_index;
    ARRAY(Word) foreign; // The runs of characters outside ASCII, by the number that stands for them
} Scan;

// The sources must outlive the scan.
bool scan_model(Scan *scan, Source source, Interrupt interrupt, Error *error);
bool scan_data(Scan *scan, Source source, Interrupt interrupt, Error *error);
// Appends a name or a message from GLPK with the user's own characters back in it.
void scan_restore(const Scan *scan, const char *text, Text *out);
void scan_free(Scan *scan);
