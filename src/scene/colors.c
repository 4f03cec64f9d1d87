#include "scene/colors.h"

#include "scene/symbols.h"

enum { STOPS = 17 };

/* Viridis and magma are by van der Walt and Smith, cividis by Nuñez, Anderton and Renslow, coolwarm
 * by Moreland, and twilight by Bechtold. */
static const uint32_t MAPS[][STOPS] = {
    [COLORMAP_VIRIDIS] = {0x440154, 0x48186A, 0x472D7B, 0x424086, 0x3B528B, 0x33638D, 0x2C728E,
                          0x26828E, 0x21918C, 0x1FA088, 0x28AE80, 0x3FBC73, 0x5EC962, 0x84D44B,
                          0xADDC30, 0xD8E219, 0xFDE725},
    [COLORMAP_GRAY] = {0x202020, 0x2D2D2D, 0x3A3A3A, 0x474747, 0x545454, 0x616161, 0x6E6E6E,
                       0x7B7B7B, 0x888888, 0x959595, 0xA2A2A2, 0xAFAFAF, 0xBCBCBC, 0xC9C9C9,
                       0xD6D6D6, 0xE3E3E3, 0xF0F0F0},
    [COLORMAP_COOLWARM] = {0x3B4CC0, 0x4E68D8, 0x6282EA, 0x779AF7, 0x8DB0FE, 0xA3C2FE, 0xB9D0F9,
                           0xCCD9ED, 0xDDDCDC, 0xECD3C5, 0xF5C4AC, 0xF7B093, 0xF4987A, 0xEB7D62,
                           0xDD5F4B, 0xCA3B37, 0xB40426},
    [COLORMAP_MAGMA] = {0x000004, 0x0A0822, 0x1D1147, 0x36106B, 0x51127C, 0x6A1C81, 0x832681,
                        0x9C2E7F, 0xB73779, 0xD0416F, 0xE75263, 0xF56B5C, 0xFC8961, 0xFEA772,
                        0xFEC488, 0xFDE2A3, 0xFCFDBF},
    [COLORMAP_CIVIDIS] = {0x00224E, 0x002E6A, 0x1A386F, 0x32436D, 0x434E6C, 0x535A6D, 0x61656F,
                          0x6F7073, 0x7D7C78, 0x8C8878, 0x9B9476, 0xABA072, 0xBCAE6C, 0xCDBB63,
                          0xDEC958, 0xF0D846, 0xFEE838},
    [COLORMAP_TWILIGHT] = {0xE2D9E2, 0xC4CED4, 0x95B5C7, 0x7297C1, 0x6276BA, 0x5E51AD, 0x592A8F,
                           0x45135C, 0x2F1436, 0x4A1342, 0x741E4F, 0x983550, 0xB25652, 0xC27C63,
                           0xCCA389, 0xD8C7BE, 0xE2D9E2}};

static Color stop_of(const ColormapSpec *map, size_t index) {
    return map->colors.count
               ? map->colors.items[index]
               : color_from_hex(MAPS[map->name == UNSET ? COLORMAP_VIRIDIS : map->name][index]);
}

Color colormap_at(const ColormapSpec *map, double share) {
    double last = (double)(map->colors.count ? map->colors.count : STOPS) - 1,
           stop = lesser(floor(share * last), last - 1);
    return color_fixed(
        color_mix(stop_of(map, (size_t)stop + 1), stop_of(map, (size_t)stop), share * last - stop));
}

/* The band in which a value of the range lies. */
static size_t band_of(const ColorAxis *axis, double value) {
    size_t band = 0;
    while (band + 2 < axis->edges.count && value >= axis->edges.items[band + 1])
        band++;
    return band;
}

double color_axis_share(const ColorAxis *axis, double value) {
    if (isnan(value))
        return NAN;
    Interval range = interval_between(axis->plan.range[0], axis->plan.range[1]);
    value = clamp(value, range.low, range.high);
    if (!axis->even)
        return clamp(scale_to_page(&axis->scale, value), 0, 1);
    size_t band = band_of(axis, value);
    const double *edge = axis->edges.items + band;
    return ((double)band + (value - edge[0]) / (edge[1] - edge[0])) /
           (double)(axis->edges.count - 1);
}

unsigned char color_axis_shade(const ColorAxis *axis, double value) {
    return isnan(value) ? NO_SHADE
                        : (unsigned char)lround(color_axis_share(axis, value) * (SHADES - 1));
}

static Color color_at(const ColorAxis *axis, double share) {
    return color_mix(colormap_at(&axis->map, share), WHITE, axis->strength);
}

Color color_axis_shade_color(const ColorAxis *axis, int shade) {
    return color_at(axis, (double)shade / (SHADES - 1));
}

/* Where the axis has bands, they span the whole map, so a list with a colour for each gives each
 * its own. */
Color color_axis_band(const ColorAxis *axis, Interval band) {
    double share = (color_axis_share(axis, band.low) + color_axis_share(axis, band.high)) / 2,
           count = (double)axis->edges.count - 1;
    if (count < 2)
        return color_at(axis, share);
    double index = (double)band_of(axis, band.low);
    if (axis->even || (double)axis->map.colors.count == count)
        return color_at(axis,
                        axis->scale.factor > 0 ? index / (count - 1) : 1 - index / (count - 1));
    return color_at(axis, share);
}

double color_lightness(Color color) {
    return 0.3 * color.red + 0.59 * color.green + 0.11 * color.blue;
}

static double linear_light(double channel) {
    return channel <= 0.04045 ? channel / 12.92 : pow((channel + 0.055) / 1.055, 2.4);
}

/* At this luminance both inks have the same contrast, as the WCAG measures it. */
Color color_ink_on(Color ground) {
    double luminance = 0.2126 * linear_light(ground.red) + 0.7152 * linear_light(ground.green) +
                       0.0722 * linear_light(ground.blue);
    if (luminance > 0.179)
        return ground.paper > 0.5 ? BLACK : color_fixed(BLACK);
    return ground.fixed ? color_fixed(WHITE) : WHITE;
}
