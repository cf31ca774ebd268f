#include "formats/lp/lp_tokens.h"

#include "base/memory.h"

#include <ctype.h>
#include <string.h>

#define DIGITS "0123456789"
#define SPACES BLANKS "\n\\"
#define OPERATORS "<>=+:*^"

// --- Tokens ---

static bool has(const Names *names, Word word)
{
    return word_find(names, word) >= 0;
}

// A comma or a second point stays in the number, so that it is refused rather than read as a name.
static size_t number_length(const char *start)
{
    const char *at = start + strspn(start, DIGITS ".,");
    if (*at == 'e' || *at == 'E') {
        const char *digits = at + 1 + (at[1] == '+' || at[1] == '-');
        if (strspn(digits, DIGITS) > 0)
            at = digits + strspn(digits, DIGITS ".,");
    }
    return (size_t)(at - start);
}

// Up to one of `stops`, or to a `]` that the name did not open. What stands between brackets is
// part of the name, as in `ship[New-York]`.
static size_t name_length(const char *start, const char *stops)
{
    size_t length = 0;
    int depth = 0;
    size_t i = 0;
    for (; start[i] && !strchr(SPACES, start[i]) && i <= MAX_LINEAR_NAME; i++) {
        if (depth == 0 && i > 0 && (start[i] == ']' || strchr(stops, start[i])))
            return i;
        if (length == 0 && i > 0 && strchr(stops, start[i]))
            length = i; // In case the bracket is never closed
        if (i > 0 && strchr("[(", start[i]))
            depth++;
        else if (depth > 0 && strchr("])", start[i]) && --depth == 0)
            length = 0;
    }
    return length > 0 ? length : i;
}

// With its hyphens.
static Word whole_name(const char *start)
{
    return (Word){start, name_length(start, OPERATORS)};
}

static Word name_at(const LpLexicon *lexicon, const char *at, bool starts_line)
{
    Word name = {at, name_length(at, OPERATORS "-")};
    if (at[name.length] != '-')
        return name;
    Word whole = whole_name(at);
    bool is_label = starts_line && at[whole.length] == ':';
    return is_label || has(&lexicon->hyphenated, whole) ||
                   word_is_one_of(whole, "multi-objectives multi-objective semi-continuous")
               ? whole
               : name;
}

static LpToken token_at(const LpLexicon *lexicon, const char *at)
{
    static const struct {
        const char *text;
        LpKind kind;
    } SIGNS[] = {{"<=", LP_AT_MOST},  {"=<", LP_AT_MOST}, {"<", LP_AT_MOST}, {">=", LP_AT_LEAST},
                 {"=>", LP_AT_LEAST}, {">", LP_AT_LEAST}, {"==", LP_EQUAL},  {"=", LP_EQUAL},
                 {"->", LP_IMPLIES},  {"+", LP_SIGN},     {"-", LP_SIGN},    {":", LP_COLON},
                 {"**", LP_POWER},    {"*", LP_TIMES},    {"^", LP_POWER},   {"[", LP_OPEN},
                 {"]", LP_CLOSE}};
    bool starts_line = at == lexicon->text;
    for (; *at && strchr(SPACES, *at); at += *at == '\\' ? strcspn(at, "\n") : 1)
        starts_line |= *at == '\n';
    if (*at == '\0')
        return (LpToken){LP_END, {at, 0}, true};
    for (int i = 0; i < COUNT_OF(SIGNS); i++)
        if (*at == *SIGNS[i].text && strncmp(at, SIGNS[i].text, strlen(SIGNS[i].text)) == 0)
            return (LpToken){SIGNS[i].kind, {at, strlen(SIGNS[i].text)}, starts_line};
    if (strchr(DIGITS ".,", *at))
        return (LpToken){LP_NUMBER, {at, number_length(at)}, starts_line};
    return (LpToken){LP_NAME, name_at(lexicon, at, starts_line), starts_line};
}

LpToken lp_token_after(const LpLexicon *lexicon, LpToken token)
{
    return token_at(lexicon, token.word.start + token.word.length);
}

bool lp_is_relation(LpToken token)
{
    return token.kind == LP_AT_MOST || token.kind == LP_AT_LEAST || token.kind == LP_EQUAL;
}

bool lp_is_used(const LpLexicon *lexicon, Word word)
{
    return has(&lexicon->used, word);
}

// --- Headings ---

static int indent_of(const LpLexicon *lexicon, const char *at)
{
    int indent = 0;
    while (at - indent > lexicon->text && at[-indent - 1] != '\n')
        indent++;
    return indent;
}

// A keyword starts a line. The same word is a name where the rest of the line treats it as one.
static LpSection keyword_at(const LpLexicon *lexicon, LpToken token, int *length)
{
    static const struct {
        const char *first, *second;
        LpSection section;
    } KEYWORDS[] = {
        {"subject such", "to that", LP_CONSTRAINTS},
        {"lazy", "constraints", LP_CONSTRAINTS},
        {"general user", "constraints cuts", LP_UNSUPPORTED},
        {"st s.t. st. s.t", NULL, LP_CONSTRAINTS},
        {"bounds bound", NULL, LP_BOUNDS},
        {"general generals gen integer integers", NULL, LP_INTEGERS},
        {"binary binaries bin", NULL, LP_BINARIES},
        {"semi-continuous semi semis sos pwl pwlobj", NULL, LP_UNSUPPORTED},
        {"end", NULL, LP_FINISH},
    };
    *length = 1;
    if (token.kind != LP_NAME || !token.starts_line)
        return token.kind == LP_END ? LP_FINISH : LP_NO_SECTION;
    LpToken next = lp_token_after(lexicon, token);
    if (!next.starts_line &&
        (next.kind == LP_COLON || next.kind == LP_TIMES || next.kind == LP_POWER ||
         lp_is_relation(next) || word_is(next.word, "free")))
        return LP_NO_SECTION;
    Sense sense = SENSE_MINIMIZE;
    if (word_is_sense(token.word, &sense)) {
        *length += word_is_one_of(next.word, "multi-objectives multi-objective");
        return LP_OBJECTIVES;
    }
    if (!next.starts_line && next.kind == LP_SIGN && !word_is(token.word, "s.t."))
        return LP_NO_SECTION;
    for (int i = 0; i < COUNT_OF(KEYWORDS); i++)
        if (word_is_one_of(token.word, KEYWORDS[i].first) &&
            (!KEYWORDS[i].second || word_is_one_of(next.word, KEYWORDS[i].second))) {
            *length += KEYWORDS[i].second != NULL;
            return KEYWORDS[i].section;
        }
    return LP_NO_SECTION;
}

// A keyword is a variable if the file uses it as one and does not write it like a heading here, or
// if it is indented among the objectives.
LpSection lp_section_at(const LpLexicon *lexicon, LpToken token, int *length)
{
    LpSection section = keyword_at(lexicon, token, length);
    const char *start = token.word.start;
    if (section == LP_NO_SECTION || *length > 1 || start == lexicon->first.word.start ||
        (section == LP_FINISH && lp_token_after(lexicon, token).kind == LP_END))
        return section;
    bool is_indented = indent_of(lexicon, start) > lexicon->margin;
    bool is_in_other_case =
        !isupper((unsigned char)*start) != !isupper((unsigned char)*lexicon->first.word.start);
    if (lp_is_used(lexicon, token.word))
        return is_indented || is_in_other_case ? LP_NO_SECTION : section;
    bool is_labelled = lp_token_after(lexicon, lp_token_after(lexicon, token)).kind == LP_COLON;
    return is_indented && start < lexicon->constraints && !(section == LP_OBJECTIVES && is_labelled)
               ? LP_NO_SECTION
               : section;
}

// --- The whole file ---

typedef struct {
    LpLexicon *lexicon;
    LpSection section;
    ARRAY(Word) doubtful; // Words with a hyphen, where they could be a difference
    Names alone;          // Variables that stand without a hyphen beside them
    bool has_spaced_sign, has_tight_sign;
} Survey;

static void note(Names *names, Word word)
{
    names_put(names, word.start, word.length, 1);
}

static void survey_sign(Survey *survey, LpToken before, LpToken sign)
{
    if (before.kind != LP_NAME || sign.starts_line)
        return;
    bool is_tight = before.word.start + before.word.length == sign.word.start;
    survey->has_tight_sign |= is_tight;
    survey->has_spaced_sign |= !is_tight && sign.kind == LP_SIGN;
}

// Gives the name with its hyphens.
static Word survey_name(Survey *survey, LpToken before, LpToken name)
{
    LpLexicon *lexicon = survey->lexicon;
    Word whole = whole_name(name.word.start);
    if (whole.length > name.word.length && whole.start[whole.length - 1] != '-') {
        if (survey->section == LP_OBJECTIVES || survey->section == LP_CONSTRAINTS)
            ARRAY_PUSH(survey->doubtful, whole);
        else // Bounds and lists have no arithmetic
            note(&lexicon->hyphenated, whole);
        return whole;
    }
    LpToken next = lp_token_after(lexicon, name);
    if (next.kind == LP_COLON)
        return name.word;
    note(&survey->alone, name.word);
    bool follows_term = before.kind == LP_SIGN || (!name.starts_line && before.kind != LP_NAME);
    bool leads_term = !next.starts_line && (lp_is_relation(next) || next.kind == LP_SIGN);
    if (follows_term || leads_term)
        note(&lexicon->used, name.word);
    return name.word;
}

static bool survey_file(Survey *survey, Linear *linear)
{
    LpLexicon *lexicon = survey->lexicon;
    LpToken before = {0};
    int count = 0;
    for (LpToken token = lexicon->first; token.kind != LP_END;
         before = token, token = lp_token_after(lexicon, token)) {
        if (++count % 65536 == 0 && interrupted(linear->interrupt, linear->error))
            return false;
        int length = 0;
        LpSection section = keyword_at(lexicon, token, &length);
        if (section != LP_NO_SECTION && before.kind != LP_SIGN &&
            indent_of(lexicon, token.word.start) <= lexicon->margin) {
            survey->section = section;
            if (section == LP_CONSTRAINTS && lexicon->constraints == lexicon->text)
                lexicon->constraints = token.word.start;
            token.kind = LP_COLON; // What follows a heading starts afresh
        } else if (token.kind == LP_NAME) {
            token.word = survey_name(survey, before, token);
        } else if (token.kind == LP_SIGN) {
            survey_sign(survey, before, token);
        }
    }
    return true;
}

// How many of the names between the hyphens stand alone elsewhere, and how many never do.
static void count_parts(const Survey *survey, Word word, int *known, int *unknown)
{
    for (const char *at = word.start; at < word.start + word.length; at += *at == '-') {
        if (strchr(DIGITS ".", *at)) {
            at += number_length(at);
        } else if (*at != '-') {
            Word part = {at, name_length(at, OPERATORS "-")};
            ++*(has(&survey->alone, part) ? known : unknown);
            at += part.length;
        }
    }
}

// Gurobi puts spaces around every sign, and allows hyphens in names. People write `x-y` for a
// difference, but then mostly `x+y` too.
static bool settle_hyphens(Survey *survey, Linear *linear)
{
    LpLexicon *lexicon = survey->lexicon;
    bool is_gurobis = strstr(lexicon->text, "\\ LP format - for model browsing");
    if (!is_gurobis && (survey->has_tight_sign || !survey->has_spaced_sign))
        return true;
    for (int i = 0; i < survey->doubtful.count; i++) {
        Word word = survey->doubtful.items[i];
        int known = 0;
        int unknown = 0;
        count_parts(survey, word, &known, &unknown);
        if (is_gurobis || known == 0)
            note(&lexicon->hyphenated, word);
        else if (unknown > 0 && !has(&lexicon->hyphenated, word))
            return LINEAR_FAIL(linear, word.start,
                               "'%.*s' could be one name or a difference: put spaces around the "
                               "sign, or give the name a line under Bounds",
                               QUOTE_WORD(word));
    }
    return true;
}

bool lp_lexicon_build(LpLexicon *lexicon, Linear *linear)
{
    *lexicon = (LpLexicon){.text = linear->source.text, .constraints = linear->source.text};
    lexicon->first = token_at(lexicon, lexicon->text);
    lexicon->margin = indent_of(lexicon, lexicon->first.word.start);
    Survey survey = {.lexicon = lexicon};
    bool ok = survey_file(&survey, linear) && settle_hyphens(&survey, linear);
    ARRAY_FREE(survey.doubtful);
    names_free(&survey.alone);
    return ok;
}

void lp_lexicon_free(LpLexicon *lexicon)
{
    names_free(&lexicon->hyphenated);
    names_free(&lexicon->used);
}
