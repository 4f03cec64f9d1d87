/* Where the mesh lines of a surface lie. */
#ifndef ODFMP_SURFACES_RULING_H
#define ODFMP_SURFACES_RULING_H

#include "surfaces/solid.h"

/* The `rule` of a kind with two parameters. */
void ruling_by_parameters(const Solid *solid, Rulings *rulings);

/* That of a kind with none: sections by planes. */
void ruling_by_sections(const Solid *solid, Rulings *rulings);

#endif
