/* The picture that the built-in template would have mpost draw, made without it. */
#ifndef ODFMP_EMIT_DIRECT_H
#define ODFMP_EMIT_DIRECT_H

#include "emit/lettering.h"
#include "layout/page.h"

/* The lettering must know every label of the page. `em` is the font's size in bp. */
Picture direct_picture(Pool *pool, const Page *page, double em, Lettering *lettering);

#endif
