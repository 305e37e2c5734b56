/* Keys and pad buttons as the user sees them: a key by what the present layout prints on it. */
#pragma once

#include "system/settings_binding.h"

void source_label(source_t source, char label[SOURCE_NAME_SIZE]);

/* The first of its sources, or "" if it has none. */
void binding_label(const binding_t *binding, char label[SOURCE_NAME_SIZE]);

const char *control_label(control_t control);
const char *hotkey_label(hotkey_t hotkey);
