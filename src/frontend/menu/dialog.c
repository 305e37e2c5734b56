#include "frontend/menu/dialog.h"

#include <ctype.h>

#include "base/text.h"

enum { DIALOG_COLUMNS = 48, CANCEL_COLUMNS = 14 };

static const char PAD_ALPHABET[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 ";

typedef struct {
    SDL_Rect box, title, body, field, hint;
    SDL_Rect buttons[DIALOG_MAX_BUTTONS];
} layout_t;

dialog_t dialog_make(dialog_kind_t kind, const char *title, const char *body,
                     dialog_answer_t *answer)
{
    dialog_t dialog = {.kind = kind, .answer = answer};
    text_copy(dialog.title, sizeof dialog.title, title);
    text_copy(dialog.body, sizeof dialog.body, body);
    return dialog;
}

static size_t button_count(const dialog_t *dialog)
{
    size_t count = 0;
    while (count < DIALOG_MAX_BUTTONS && dialog->buttons[count]) {
        count++;
    }
    return count;
}

void dialog_type(dialog_t *dialog, const char *text)
{
    size_t length = strlen(dialog->text);
    for (const char *next = text; *next && *next != '\n'; text = next) {
        uint32_t character = text_next_character(&next);
        size_t size = (size_t)(next - text);
        if (character >= ' ' && character != TEXT_INVALID && length + size < sizeof dialog->text) {
            memcpy(dialog->text + length, text, size);
            length += size;
        }
    }
    dialog->text[length] = '\0';
}

/* Removes the last character, and returns its first byte. */
static char erase_last(dialog_t *dialog)
{
    const char *last = dialog->text;
    for (const char *next = last; *next; text_next_character(&next)) {
        last = next;
    }
    char erased = *last;
    dialog->text[last - dialog->text] = '\0';
    return erased;
}

static void spell(dialog_t *dialog, nav_t nav)
{
    const size_t letters = strlen(PAD_ALPHABET);
    size_t letter = 0;
    if (nav == NAV_UP || nav == NAV_DOWN) {
        char erased = erase_last(dialog);
        const char *found = erased ? strchr(PAD_ALPHABET, toupper((unsigned char)erased)) : NULL;
        letter = found ? (size_t)(found - PAD_ALPHABET) + (nav == NAV_DOWN ? 1 : letters - 1) : 0;
    }
    if (nav == NAV_UP || nav == NAV_DOWN || nav == NAV_RIGHT) {
        dialog_type(dialog, (char[]){PAD_ALPHABET[letter % letters], '\0'});
    } else if (nav == NAV_LEFT || nav == NAV_ERASE || nav == NAV_REMOVE) {
        erase_last(dialog);
    }
}

void dialog_navigate(dialog_t *dialog, nav_t nav)
{
    if (dialog->kind == DIALOG_TEXT) {
        spell(dialog, nav);
    } else if (nav == NAV_LEFT && dialog->button > 0) {
        dialog->button--;
    } else if (nav == NAV_RIGHT && dialog->button + 1 < button_count(dialog)) {
        dialog->button++;
    }
}

static layout_t lay_out(const dialog_t *dialog, canvas_t *canvas)
{
    const int gap = canvas->line / 2;
    const int control = canvas->line * 3 / 2;
    const int width = DIALOG_COLUMNS * canvas->column;
    int body = SDL_min(canvas_paragraph_height(canvas, width, TEXT_SMALL, dialog->body),
                       canvas->area.h / 2);
    int field = dialog->kind == DIALOG_TEXT ? gap + control : 0;
    int buttons = button_count(dialog) ? canvas->line + control : 0;

    SDL_Rect rest = rect_centre(canvas->area, width, canvas->line + gap + body + field + buttons);
    layout_t layout = {.box = rect_inset(rest, -canvas->line, -canvas->line)};
    layout.title = cut_top(&rest, canvas->line);
    cut_top(&rest, gap);
    layout.body = cut_top(&rest, body);
    layout.field = cut_top(&rest, field);
    cut_top(&layout.field, gap);
    SDL_Rect row = cut_bottom(&rest, control);
    for (size_t i = button_count(dialog); i-- > 0;) {
        layout.buttons[i] = cut_right(
            &row, canvas_text_width(canvas, TEXT_BODY, dialog->buttons[i]) + 3 * canvas->column);
        cut_right(&row, canvas->column);
    }
    layout.hint = cut_left(&row, CANCEL_COLUMNS * canvas->column);
    return layout;
}

nav_t dialog_point(dialog_t *dialog, canvas_t *canvas, SDL_Point point)
{
    layout_t layout = lay_out(dialog, canvas);
    for (size_t i = 0; i < button_count(dialog); i++) {
        if (SDL_PointInRect(&point, &layout.buttons[i])) {
            dialog->button = i;
            return NAV_ACCEPT;
        }
    }
    bool is_on_cancel = dialog->kind == DIALOG_TEXT && SDL_PointInRect(&point, &layout.hint);
    return is_on_cancel || !SDL_PointInRect(&point, &layout.box) ? NAV_BACK : NAV_NONE;
}

static void draw_field(canvas_t *canvas, SDL_Rect place, const char *text)
{
    canvas_framed_box(canvas, place, COLOUR_WELL, COLOUR_BLUE);
    place = rect_inset(place, canvas->column, canvas->line / 4);
    style_t style = {.size = TEXT_BODY, .colour = COLOUR_BRIGHT, .keep_end = true};
    place.x += canvas_text(canvas, place, style, text);
    place.w = canvas->dot;
    canvas_fill(canvas, place, COLOUR_BLUE);
}

void dialog_draw(const dialog_t *dialog, canvas_t *canvas, const char *cancel_key)
{
    layout_t layout = lay_out(dialog, canvas);
    canvas_fill(canvas, canvas->area, COLOUR_SHADE);
    canvas_framed_box(canvas, layout.box, COLOUR_PANEL, COLOUR_FAINT);
    canvas_text(canvas, layout.title, (style_t){.size = TEXT_BODY, .colour = COLOUR_BRIGHT},
                dialog->title);
    canvas_paragraph(canvas, layout.body, (style_t){.size = TEXT_SMALL, .colour = COLOUR_DIM},
                     dialog->body);
    if (dialog->kind == DIALOG_TEXT) {
        draw_field(canvas, layout.field, dialog->text);
        cut_left(&layout.hint, canvas_key(canvas, layout.hint, cancel_key) + canvas->column / 2);
        canvas_text(canvas, layout.hint, (style_t){.size = TEXT_SMALL, .colour = COLOUR_DIM},
                    "Cancel");
    }
    for (size_t i = 0; i < button_count(dialog); i++) {
        bool selected = i == dialog->button;
        style_t style = {.size = TEXT_BODY,
                         .colour = selected ? COLOUR_BRIGHT : COLOUR_TEXT,
                         .align = ALIGN_CENTRE};
        canvas_box(canvas, layout.buttons[i], selected ? COLOUR_RED : COLOUR_RAISED);
        canvas_text(canvas, layout.buttons[i], style, dialog->buttons[i]);
    }
}
