/* A label's setting as bytes, for the cache. */
#ifndef ODFMP_TYPESET_SETTING_H
#define ODFMP_TYPESET_SETTING_H

#include "picture/typesetter.h"

void settings_pack(const Setting *settings, size_t count, Buffer *out);

/* False unless the bytes are exactly that many settings. */
bool settings_unpack(const Buffer *bytes, size_t count, Setting *settings);

#endif
