/* The syntax of templates: a line that starts with %@ is Lua, and @{expression} anywhere else is
 * replaced by its value. */
#ifndef ODFMP_SCRIPT_TRANSLATE_H
#define ODFMP_SCRIPT_TRANSLATE_H

#include "base/buffer.h"

/* Appends the template as Lua, line for line, so that errors keep their line numbers. The code
 * calls its argument with each piece of text and the value that follows it. */
void template_translate(const char *text, Buffer *code);

#endif
