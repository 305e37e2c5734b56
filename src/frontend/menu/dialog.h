/* A question in a box over everything else: buttons, a line of text, or a key to press. */
#pragma once

#include "frontend/menu/page.h"

enum { DIALOG_MAX_BUTTONS = 3, DIALOG_TEXT_SIZE = 192 };

typedef enum { DIALOG_NONE, DIALOG_BUTTONS, DIALOG_TEXT, DIALOG_CAPTURE } dialog_kind_t;

typedef struct dialog dialog_t;

/* Called once the dialog has closed, unless it was cancelled. Returning false brings it back. */
typedef bool dialog_answer_t(menu_t *menu, const dialog_t *dialog);

struct dialog {
    dialog_kind_t kind;
    char title[DIALOG_TEXT_SIZE];
    char body[MESSAGE_SIZE];
    const char *buttons[DIALOG_MAX_BUTTONS]; /* constants; the unused ones are NULL */
    dialog_answer_t *answer;
    size_t index; /* the answer's own */

    size_t button;
    char text[DIALOG_TEXT_SIZE];
    source_t captured;
    bool captures_modifiers;
    double gives_up; /* when a capture does, since a pad has no button left to cancel with */
};

dialog_t dialog_make(dialog_kind_t kind, const char *title, const char *body,
                     dialog_answer_t *answer);

/* Moves between the buttons, or spells the text a letter at a time. */
void dialog_navigate(dialog_t *dialog, nav_t nav);
void dialog_type(dialog_t *dialog, const char *text);

/* Selects the button under the mouse, and returns what a click there asks for. */
nav_t dialog_point(dialog_t *dialog, canvas_t *canvas, SDL_Point point);

void dialog_draw(const dialog_t *dialog, canvas_t *canvas, const char *cancel_key);
