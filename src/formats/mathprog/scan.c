#include "formats/mathprog/scan.h"

#include "formats/linear/words.h"
#include "language/limits.h"

#include <ctype.h>
#include <string.h>

#define STAND_IN "Zq_u" // Followed by a number and an underscore

enum { MAX_PIECES = MAX_SYMBOLS, MAX_FOREIGN = 1000000 };

typedef struct {
    Scan *scan;
    Script *script;
    Interrupt interrupt;
    Error *error;
    Word token;  // A word, a string or one other character; empty at the end
    bool spaced; // A blank or a comment comes before it
    bool failed;
    int depth, count;
} Scanner;

static bool is_foreign(char byte)
{
    return (unsigned char)byte >= 0x80;
}

static bool in_word(char byte)
{
    return is_foreign(byte) || isalnum(byte) || byte == '_';
}

static bool fail(Scanner *scanner, const char *at, const char *cause)
{
    if (!scanner->failed)
        error_at(scanner->error, scanner->script->source, at, "%s", cause);
    scanner->failed = true;
    return false;
}

// Stops at a comment that is never closed.
static const char *skip_blanks(const char *at)
{
    for (;;) {
        at += strspn(at, BLANKS "\n");
        const char *close = at[0] == '/' && at[1] == '*' ? strstr(at + 2, "*/") : NULL;
        if (*at != '#' && !close)
            return at;
        at = close ? close + 2 : at + strcspn(at, "\n");
    }
}

// A doubled quote needs no care: it reads as two strings side by side. A string that is never
// closed is left as its opening quote.
static Word token_at(const char *at)
{
    const char *end = at;
    if (*at == '"' || *at == '\'')
        end = at + 1 + strcspn(at + 1, *at == '"' ? "\"\n" : "'\n");
    if (end > at)
        return (Word){at, *end == *at ? (size_t)(end + 1 - at) : 1};
    if (word_is((Word){at, strnlen(at, 4)}, "s.t."))
        return (Word){at, 4};
    while (in_word(*end))
        end++;
    return (Word){at, end > at ? (size_t)(end - at) : (size_t)(*at != '\0')};
}

static Word token_after(Word token)
{
    return token_at(skip_blanks(token.start + token.length));
}

static bool is_sign(Word token, const char *signs)
{
    return token.length == 1 && strchr(signs, *token.start);
}

static bool is_name(Word token)
{
    return token.length > 0 && in_word(*token.start);
}

static bool at_end(const Scanner *scanner)
{
    return scanner->failed || scanner->token.length == 0;
}

static void advance(Scanner *scanner)
{
    Word last = scanner->token;
    Word token = scanner->token = token_after(last);
    scanner->spaced = token.start > last.start + last.length;
    scanner->depth += is_sign(last, "([{") - is_sign(last, ")]}");
    if (is_sign(token, "/") && token.start[1] == '*')
        fail(scanner, token.start, "this comment is never closed");
    else if (is_sign(token, "'\""))
        fail(scanner, token.start, "this string is not closed on its line");
    else if (scanner->depth > MAX_NESTING)
        fail(scanner, last.start, "brackets are nested too deeply");
    else if (++scanner->count > MAX_PIECES || scanner->scan->foreign.count > MAX_FOREIGN)
        fail(scanner, token.start, "the file holds too many names, numbers and signs");
    else if (scanner->count % 4096 == 0 && interrupted(scanner->interrupt, scanner->error))
        scanner->failed = true;
}

static void add_as_ascii(Scan *scan, Word word, Text *out)
{
    for (size_t i = 0; i < word.length;) {
        Word run = {word.start + i, 0};
        bool foreign = is_foreign(*run.start);
        for (; i < word.length && is_foreign(word.start[i]) == foreign; i++)
            run.length++;
        if (foreign && word_find(&scan->foreign_index, run) < 0) {
            names_put(&scan->foreign_index, run.start, run.length, scan->foreign.count);
            ARRAY_PUSH(scan->foreign, run);
        }
        if (foreign)
            text_printf(out, STAND_IN "%d_", word_find(&scan->foreign_index, run));
        else
            text_add_bytes(out, run.start, run.length);
    }
}

// Starts a line before the token, unless that could split one of GLPK's own, such as `1e-5`.
static Text *make_place(Scanner *scanner)
{
    Script *script = scanner->script;
    Word token = scanner->token;
    const char *before =
        script->text.length > 0 ? &script->text.bytes[script->text.length - 1] : NULL;
    if (!before || scanner->spaced || is_sign(token, ",;()[]{}") || strchr(",;()[]{}", *before) ||
        (is_name(token) && strchr("*/^<>=:", *before))) {
        text_add(&script->text, before ? "\n" : "");
        ARRAY_PUSH(script->lines, token.start);
    }
    return &script->text;
}

static void replace(Scanner *scanner, const char *text)
{
    text_add(make_place(scanner), text);
    advance(scanner);
}

static void copy(Scanner *scanner)
{
    add_as_ascii(scanner->scan, scanner->token, make_place(scanner));
    advance(scanner);
}

static void copy_in_lower_case(Scanner *scanner)
{
    Text *out = make_place(scanner);
    for (size_t i = 0; i < scanner->token.length; i++)
        text_add_bytes(out, &(char){(char)tolower(scanner->token.start[i])}, 1);
    advance(scanner);
}

static void copy_declared_name(Scanner *scanner)
{
    if (!is_name(scanner->token))
        return;
    names_put(&scanner->scan->declared, scanner->token.start, scanner->token.length,
              (int)(scanner->token.start - scanner->script->source.text));
    copy(scanner);
}

// Up to the semicolon. MathProg tells `Sum` from `sum`, so a word is a keyword only if the model
// has not made it a name.
static void copy_expression(Scanner *scanner)
{
    static const char *const KEYWORDS =
        "sum prod min max in integer binary default within symbolic dimen abs sqrt exp log if then "
        "else and or not card setof cross union";
    for (Word last = {0}; !at_end(scanner) && !is_sign(scanner->token, ";");) {
        Word token = scanner->token;
        bool is_keyword = isupper((unsigned char)*token.start) && word_is_one_of(token, KEYWORDS) &&
                          word_find(&scanner->scan->declared, token) < 0;
        if (!is_keyword)
            copy(scanner);
        else if (is_sign(last, "{,") && word_is(token_after(token), "in"))
            copy_declared_name(scanner);
        else
            copy_in_lower_case(scanner);
        last = token;
    }
}

static void copy_rest(Scanner *scanner)
{
    copy_expression(scanner);
    if (!at_end(scanner))
        copy(scanner);
}

static void skip_braces(Scanner *scanner)
{
    int outside = scanner->depth;
    do {
        advance(scanner);
    } while (!at_end(scanner) && scanner->depth > outside);
}

static void skip_statement(Scanner *scanner)
{
    const char *start = scanner->token.start;
    bool is_block = false;
    while (!at_end(scanner) && !is_block && word_is(scanner->token, "for")) {
        advance(scanner);
        skip_braces(scanner);
        if (is_sign(scanner->token, ":"))
            advance(scanner);
        is_block = is_sign(scanner->token, "{");
    }
    int outside = scanner->depth;
    while (!is_block && !at_end(scanner) && !is_sign(scanner->token, ";"))
        advance(scanner);
    if (at_end(scanner))
        fail(scanner, start, "this statement has no ';' at its end");
    skip_braces(scanner); // The block, or just the semicolon
    if (scanner->depth != outside)
        fail(scanner, start, "the brackets of this statement do not match");
}

// `table NAME [alias] [domain] IN|OUT DRIVER ...`, where the name may well be `In`.
static void scan_table(Scanner *scanner)
{
    Word mode = token_after(token_after(scanner->token));
    for (int depth = 0; mode.length > 0 && !is_sign(mode, ";") && (depth > 0 || !is_name(mode));
         mode = token_after(mode))
        depth += is_sign(mode, "{") - is_sign(mode, "}");
    if (word_is(mode, "OUT")) {
        skip_statement(scanner);
        return;
    }
    if (!word_is(mode, "IN") || !word_is_one_of(token_after(mode), "\"CSV\" 'CSV'")) {
        fail(scanner, scanner->token.start,
             "a table may only be read from a \"CSV\" file: loading a model opens no database");
        return;
    }
    copy_in_lower_case(scanner);
    while (!at_end(scanner) && !is_sign(scanner->token, ";")) {
        text_add_bytes(make_place(scanner), scanner->token.start, scanner->token.length);
        advance(scanner);
    }
    copy_rest(scanner);
}

static void scan_objective(Scanner *scanner, Sense sense)
{
    replace(scanner, "s.t.");
    names_put(&scanner->scan->objectives, scanner->token.start, scanner->token.length, (int)sense);
    copy_declared_name(scanner);
    copy_expression(scanner);
    if (!at_end(scanner))
        replace(scanner, ">= 0;");
}

static void scan_statement(Scanner *scanner)
{
    Word first = scanner->token;
    Word second = token_after(first);
    // A constraint needs no keyword, so `Max: ...` and `Display{i in I}: ...` may well be two.
    bool is_label = is_sign(second, ":{") && !islower((unsigned char)*first.start);
    Sense sense = SENSE_MINIMIZE;
    if (!is_label && word_is_one_of(first, "printf display for")) {
        skip_statement(scanner);
    } else if (!is_label && word_is(first, "table")) {
        scan_table(scanner);
    } else if (is_name(second) && word_is_sense(first, &sense)) {
        scan_objective(scanner, sense);
    } else {
        bool has_to = word_is_one_of(first, "subject subj") && word_is(second, "to");
        if (has_to)
            copy_in_lower_case(scanner);
        if (has_to || (is_name(second) && word_is_one_of(first, "set param var s.t.")))
            copy_in_lower_case(scanner);
        copy_declared_name(scanner);
        copy_rest(scanner);
    }
}

static bool at_keyword(const Scanner *scanner, const char *keyword)
{
    Word next = token_after(scanner->token);
    return word_is(scanner->token, keyword) && (next.length == 0 || is_sign(next, ";"));
}

static void copy_data_statement(Scanner *scanner)
{
    if (word_is_one_of(scanner->token, "data set param"))
        copy_in_lower_case(scanner);
    while (!at_end(scanner) && !is_sign(scanner->token, ";"))
        copy(scanner);
    copy_rest(scanner);
}

static bool scan_data_section(Scanner *scanner)
{
    while (!at_end(scanner) && !at_keyword(scanner, "end"))
        copy_data_statement(scanner);
    scanner->spaced = true;
    text_add(make_place(scanner), "end;\n");
    return !scanner->failed;
}

static Scanner start(Scan *scan, Script *script, Source source, Interrupt interrupt, Error *error)
{
    script->source = source;
    Scanner scanner = {scan, script, interrupt, error, .token = {source.text, 0}};
    advance(&scanner);
    return scanner;
}

bool scan_model(Scan *scan, Source source, Interrupt interrupt, Error *error)
{
    Scanner scanner = start(scan, &scan->model, source, interrupt, error);
    bool solved = false; // GLPK parses what follows `solve`, but does not carry it out
    while (!at_end(&scanner) && !at_keyword(&scanner, "data") && !at_keyword(&scanner, "end")) {
        if (at_keyword(&scanner, "solve")) {
            solved = true;
            copy_in_lower_case(&scanner);
            copy_rest(&scanner);
        } else if (solved && word_is(scanner.token, "table")) {
            skip_statement(&scanner);
        } else {
            scan_statement(&scanner);
        }
    }
    scan->has_data_section = at_keyword(&scanner, "data");
    return scan_data_section(&scanner);
}

bool scan_data(Scan *scan, Source source, Interrupt interrupt, Error *error)
{
    Scanner scanner = start(scan, &scan->data, source, interrupt, error);
    return scan_data_section(&scanner);
}

void scan_restore(const Scan *scan, const char *text, Text *out)
{
    for (const char *found; (found = strstr(text, STAND_IN));) {
        char *end = NULL;
        long number = strtol(found + strlen(STAND_IN), &end, 10);
        bool ours = *end == '_' && number >= 0 && number < scan->foreign.count;
        text_add_bytes(out, text, (size_t)((ours ? found : end) - text));
        if (ours)
            text_add_bytes(out, scan->foreign.items[number].start,
                           scan->foreign.items[number].length);
        text = end + ours;
    }
    text_add(out, text);
}

void scan_free(Scan *scan)
{
    text_free(&scan->model.text);
    text_free(&scan->data.text);
    ARRAY_FREE(scan->model.lines);
    ARRAY_FREE(scan->data.lines);
    names_free(&scan->objectives);
    names_free(&scan->declared);
    names_free(&scan->foreign_index);
    ARRAY_FREE(scan->foreign);
}
