/* Points that are given by angle and radius. */
#ifndef ODFMP_CURVES_BEARINGS_H
#define ODFMP_CURVES_BEARINGS_H

#include "plot/plot.h"

/* Turns the points of a series with `polar` into x and y, counted from the centre. Its domain is
 * one of angles, and is spent on this. False after an error. */
bool bearings_convert(const Plot *plot, Series *series);

/* From where it would lie if angles ran anticlockwise from the right. */
Point bearings_turn(AnglesSpec angles, Point point);

/* Point i of such a series, moved outward along its radius; but not through the centre. */
Point bearings_beyond(const Series *series, size_t i, double distance);

/* For a radius below zero that is more likely a level in decibels than a way through the centre. */
void bearings_warn_of_negative(const Plot *plot, const Series *series);

#endif
