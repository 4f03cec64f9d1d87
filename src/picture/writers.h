/* A picture in, a file out. */
#ifndef ODFMP_PICTURE_WRITERS_H
#define ODFMP_PICTURE_WRITERS_H

#include "base/diag.h"
#include "picture/picture.h"

typedef struct {
    const char *author; /* goes where emit/formats.c looks for it */
    const char *title;  /* for those who cannot see the picture */
    int decimals;       /* of coordinates */
    const char *alt;    /* a description by the user, which counts before the title; or NULL */
    bool follows_page;  /* an SVG turns dark on a dark page */
} Imprint;

/* SVG 1.1 in few bytes, with ids that no other picture shares. */
void picture_write_svg(const Picture *picture, Imprint imprint, Buffer *out);

/* One page, with the text as outlines. */
void picture_write_pdf(const Picture *picture, Imprint imprint, Buffer *out);

/* 288 dpi, on white. False, after an error, if the picture is too large. */
bool picture_write_png(Diag *diag, const Picture *picture, Imprint imprint, Buffer *out);

/* Likewise, with the pixels of another PNG. */
bool picture_rewrite_png(Diag *diag, const Buffer *png, Imprint imprint, Buffer *out);

#endif
