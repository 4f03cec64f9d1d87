/* The lengths that several steps of layout share, in em. Most are the spaces of running text, so
 * that a figure looks like the page around it. */
#ifndef ODFMP_LAYOUT_SPACING_H
#define ODFMP_LAYOUT_SPACING_H

/* The least gap between two labels on one line, which is a tight word space; and between two lines,
 * which just keeps a descender off an ascender. */
#define WORD_SPACE 0.27
#define LINE_SPACE 0.07

/* Between a label and a line that belongs to it, as an arrow or a brace does: a thin space. */
#define THIN_SPACE 0.2

/* Within a word space the eye joins a label to what is there. So a label stands this far from what
 * it names, and other ink counts against it. */
#define NEAR_SPACE 0.35

/* From one row of labels to the next; a little tighter than lines of text. */
#define ROW_PITCH 1.15

/* A tick is as long as a hyphen, and its label a word space beyond it. */
#define TICK_LENGTH 0.3
#define TICK_LABEL_GAP 0.28

/* From all that is there already: to a title or a turned label, which must not read as one with the
 * tick labels; to the label of x, whose ascenders add to the gap; and to what is small or has a
 * margin of its own. */
#define LABEL_GAP 0.5
#define X_LABEL_GAP 0.45
#define CLOSE_GAP 0.3

/* A quad sets a shared power of ten off from the label of x on its line. */
#define POWER_GAP 1.0

#endif
