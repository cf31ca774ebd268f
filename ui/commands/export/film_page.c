// A film as one HTML page. Without scripts, and in print, it shows every frame.
#include "commands/export/film.h"

#include "commands/export/html.h"
#include "plot/canvas/markup.h"

static const char STYLE[] =
    "body{max-width:90rem}\n"
    "nav{display:flex;gap:.5rem;align-items:center;margin:.8rem 0}\n"
    "nav input{flex:1;min-width:4rem}\n"
    "button{font:inherit;padding:.15rem .7rem;min-width:4.2rem}\n"
    "section{display:grid;grid-template-columns:3fr 2fr;gap:1.5rem;align-items:start;"
    "break-inside:avoid}\n"
    "section svg{max-height:max(20rem,100vh - 11rem)}\n"
    "section h2{margin-top:.6rem}\n"
    "th,td{text-align:left;vertical-align:top;padding:.25rem .7rem .25rem 0}\n"
    "pre{white-space:pre-wrap;margin:.3rem 0;font-size:.85rem}\n"
    "[hidden]{display:none}\n"
    "@media (max-width:52rem){section{grid-template-columns:1fr;gap:0}}\n"
    "@media print{section[hidden]{display:grid}nav{display:none}}\n";

static const char CONTROLS[] =
    "<nav hidden>\n<button id=\"back\">Back</button><button id=\"next\">Next</button>"
    "<button id=\"play\">Play</button>\n"
    "<input id=\"slider\" type=\"range\" min=\"0\" value=\"0\" aria-label=\"Frame\">\n"
    "<span class=\"note\">or the arrow keys</span>\n</nav>\n";

// The address ends in the iteration, so that a link can lead to one.
static const char SCRIPT[] =
    "<script>\n"
    "const frames = [...document.querySelectorAll('section')];\n"
    "const [slider, play] = ['slider', 'play'].map(id => document.getElementById(id));\n"
    "let at = 0, timer = null;\n"
    "function show(index) {\n"
    "  at = Math.max(0, Math.min(frames.length - 1, index));\n"
    "  frames.forEach((frame, i) => { frame.hidden = i !== at; });\n"
    "  slider.value = at;\n"
    "  slider.setAttribute('aria-valuetext', frames[at].querySelector('h2').textContent);\n"
    "  try { history.replaceState(null, '', '#' + frames[at].dataset.k); } catch (refusal) {}\n"
    "}\n"
    "function stop() { clearInterval(timer); timer = null; play.textContent = 'Play'; }\n"
    "function go(index) { stop(); show(index); }\n"
    "function followAddress() {\n"
    "  go(frames.findIndex(frame => '#' + frame.dataset.k === location.hash));\n"
    "}\n"
    "play.onclick = () => {\n"
    "  if (timer) return stop();\n"
    "  if (at === frames.length - 1) show(0);\n"
    "  play.textContent = 'Pause';\n"
    "  timer = setInterval(() => at + 1 < frames.length ? show(at + 1) : stop(), 1200);\n"
    "};\n"
    "document.getElementById('back').onclick = () => go(at - 1);\n"
    "document.getElementById('next').onclick = () => go(at + 1);\n"
    "slider.oninput = () => go(+slider.value);\n"
    "onkeydown = event => {\n"
    "  const to = {ArrowLeft: at - 1, PageUp: at - 1, ArrowRight: at + 1, PageDown: at + 1,\n"
    "              Home: 0, End: frames.length}[event.key];\n"
    "  if (to === undefined || event.altKey || event.ctrlKey || event.metaKey) return;\n"
    "  event.preventDefault();\n"
    "  go(to);\n"
    "};\n"
    "onhashchange = followAddress;\n"
    "slider.max = frames.length - 1;\n"
    "document.querySelector('nav').hidden = false;\n"
    "followAddress();\n"
    "</script>\n";

static void write_frame(const Plot *plot, const FilmFrame *frame, Text *out)
{
    if (frame->iteration == SETUP_ITERATION)
        text_add(out, "<section data-k=\"setup\">\n");
    else
        text_printf(out, "<section data-k=\"%d\">\n", frame->iteration);
    markup_svg(plot, &frame->scene, out);
    text_add(out, "<div>\n");
    html_element("h2", frame->heading.text, out);
    text_add(out, "<table>\n");
    for (int i = 0; i < frame->lines.count; i++) {
        const StoryLine *line = &frame->lines.items[i];
        char *text = film_with_arrows(line->text, markup_html, " &rarr; ");
        text_add(out, "<tr>");
        if (line->verb[0])
            html_element("th", line->verb, out);
        text_printf(out, "<td%s>%s</td></tr>\n", line->verb[0] ? "" : " colspan=\"2\"", text);
        free(text);
    }
    text_add(out, "</table>\n</div>\n</section>\n");
}

static void write_pseudocode(const Strings *lines, Text *out)
{
    if (lines->count == 0)
        return;
    text_add(out, "<details>\n<summary>The method</summary>\n<pre>");
    for (int i = 0; i < lines->count; i++) {
        markup_html(lines->items[i], out);
        text_add(out, "\n");
    }
    text_add(out, "</pre>\n</details>\n");
}

bool film_write_page(const Film *film, Text *out, Error *error)
{
    html_begin(film->title, STYLE, out);
    char *about = string_printf("%s. %s", film->subtitle, film->thinning.text);
    html_element("p class=\"note\"", about, out);
    free(about);
    text_add(out, CONTROLS);
    if (!film_write_frames(film, write_frame, out, error))
        return false;
    write_pseudocode(&session_timeline(film->session)->header.pseudocode, out);
    text_add(out, SCRIPT);
    html_end(out);
    return true;
}
