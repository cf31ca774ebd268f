// A film as Beamer slides, each of which can be copied into a lecture of one's own.
#include "commands/export/film.h"

#include "plot/canvas/markup.h"

#include <string.h>

// \fitted shrinks what would be too tall for a slide.
static const char PREAMBLE[] =
    "\\documentclass[aspectratio=169,10pt]{beamer}\n"
    "\\usepackage{tikz}\n"
    "\\setbeamertemplate{navigation symbols}{}\n"
    "\\setbeamertemplate{footline}{\\hfill\\insertframenumber\\hspace*{3mm}\\vskip2mm}\n"
    "\\setbeamersize{text margin left=5mm,text margin right=5mm}\n"
    "\\newsavebox{\\fitbox}\n"
    "\\newcommand{\\fitted}[1]{\\sbox{\\fitbox}{#1}%\n"
    "  \\ifdim\\dimexpr\\ht\\fitbox+\\dp\\fitbox\\relax>.86\\textheight\n"
    "  \\resizebox*{!}{.86\\textheight}{\\usebox{\\fitbox}}\\else\\usebox{\\fitbox}\\fi}\n";

static void write_command(const char *command, const char *text, Text *out)
{
    text_printf(out, "\\%s{", command);
    markup_latex(text, out);
    text_add(out, "}\n");
}

static void write_pseudocode(const Strings *lines, Text *out)
{
    if (lines->count == 0)
        return;
    text_add(out, "\\begin{frame}{The method}\n\\fitted{\\parbox{\\linewidth}{\\raggedright\n");
    for (int i = 0; i < lines->count; i++) {
        int indent = (int)strspn(lines->items[i], " ");
        text_printf(out, "\\hspace*{%.1fem}", 0.6 * indent);
        markup_latex(lines->items[i] + indent, out);
        text_add(out, "\\par\\smallskip\n");
    }
    text_add(out, "}}\n\\end{frame}\n\n");
}

static void write_frame(const Plot *plot, const FilmFrame *frame, Text *out)
{
    write_command("begin{frame}", frame->heading.text, out);
    text_add(out, "\\begin{columns}[T,onlytextwidth]\n\\column{.63\\textwidth}\n"
                  "\\fitted{\\resizebox{\\linewidth}{!}{%\n");
    markup_tikz(plot, &frame->scene, out);
    text_add(out, "}}\n\\column{.35\\textwidth}\n"
                  "\\fitted{\\parbox[t]{\\linewidth}{\\small\\raggedright\n");
    for (int i = 0; i < frame->lines.count; i++) {
        const StoryLine *line = &frame->lines.items[i];
        if (line->verb[0])
            write_command("structure", line->verb, out);
        char *text = film_with_arrows(line->text, markup_latex, "~$\\to$~");
        text_printf(out, "%s\\par\\medskip\n", text);
        free(text);
    }
    text_add(out, "}}\n\\end{columns}\n\\end{frame}\n\n");
}

bool film_write_slides(const Film *film, Text *out, Error *error)
{
    text_add(out, PREAMBLE);
    write_command("title", film->title, out);
    write_command("subtitle", film->subtitle, out);
    write_command("date", film->thinning.text, out);
    text_add(out, "\\author{}\n\\begin{document}\n\\frame{\\titlepage}\n\n");
    write_pseudocode(&session_timeline(film->session)->header.pseudocode, out);
    if (!film_write_frames(film, write_frame, out, error))
        return false;
    text_add(out, "\\end{document}\n");
    return true;
}
