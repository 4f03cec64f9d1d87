#include "base/calendar.h"

#include <limits.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

enum {
    LONGEST_MOMENT = 64,
    FIRST_SHORT_YEAR = 69, /* two digits mean 1969 to 2068, as in POSIX */
    DAYS_TO_1970 = 719468  /* from March of the year 0 */
};

static const char *const MONTHS[] = {"January",   "February", "March",    "April",
                                     "May",       "June",     "July",     "August",
                                     "September", "October",  "November", "December"};
static const char *const WEEKDAYS[] = {"Monday", "Tuesday",  "Wednesday", "Thursday",
                                       "Friday", "Saturday", "Sunday"};

/* Years are counted from March, so that a leap day comes last. */
double calendar_seconds(Date date) {
    int year = date.year - (date.month < 3), month = (date.month + 9) % 12;
    int days = 365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5;
    return (double)(days + date.day - 1 - DAYS_TO_1970) * DAY;
}

Date calendar_date(double seconds) {
    const double cycle = 146097; /* days in 400 years; Windows's gmtime knows none before 1970 */
    double days = floor(floor(seconds) / DAY) + DAYS_TO_1970, cycles = floor(days / cycle);
    if (!(fabs(cycles) < INT_MAX / 400 - 1))
        return (Date){1900, 1, 0};
    int day = (int)(days - cycles * cycle);
    int year = (day - day / 1460 + day / 36524 - day / 146096) / 365;
    day -= 365 * year + year / 4 - year / 100;
    int month = (5 * day + 2) / 153;
    return (Date){400 * (int)cycles + year + (month > 9), (month + 2) % 12 + 1,
                  day - (153 * month + 2) / 5 + 1};
}

const char *calendar_month(int month) {
    static const char *const names[] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                        "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    return names[month - 1];
}

double calendar_midnight(int year, int month, int day) {
    if (year < 1 || month < 1 || month > 12 || day < 1)
        return NAN;
    double seconds = calendar_seconds((Date){year, month, day});
    return day <= 28 || seconds < calendar_seconds((Date){year + month / 12, month % 12 + 1, 1})
               ? seconds
               : NAN;
}

/* The functions below move through a terminated text, and stay put if they find nothing. */
static bool take_char(const char **at, const char *set) {
    bool found = char_in(**at, set);
    *at += found;
    return found;
}

static bool take_run(const char **at, const char *set) {
    size_t length = strspn(*at, set);
    *at += length;
    return length;
}

/* Returns how many digits there were. */
static int take_number(const char **at, int *value) {
    int digits = 0;
    for (*value = 0; char_is_digit(**at) && digits < 9; digits++)
        *value = 10 * *value + *(*at)++ - '0';
    return digits;
}

/* One of the names, or at least `shortest` letters of it. Returns its number from 1, or 0. */
static int take_name(const char **at, const char *const *names, int count, size_t shortest) {
    size_t length = text_letters(*at);
    for (int i = 0; i < count && length >= shortest; i++)
        if (strncasecmp(*at, names[i], length) == 0) {
            *at += length;
            return i + 1;
        }
    return 0;
}

/* Z, UTC, +01:00 or GMT-0500, as the seconds by which it is ahead; or NaN. */
static double take_zone(const char **cursor) {
    const char *start = *cursor, *at = start;
    take_run(&at, " ");
    if (take_char(&at, "Z") || take_name(&at, (const char *const[]){"UTC", "GMT"}, 2, 3))
        *cursor = at;
    int sign = *at == '-' ? -1 : 1, hours = 0, minutes = 0;
    bool apart = at > *cursor;
    int digits = take_char(&at, "+-") ? take_number(&at, &hours) : 0;
    if (digits == 4) {
        minutes = hours % 100;
        hours /= 100;
    } else if (digits != 2 || (take_char(&at, ":") ? take_number(&at, &minutes) != 2 : apart)) {
        return *cursor > start ? 0 : NAN; /* after a blank, -05 is a value */
    }
    if (hours > 14 || minutes % 15)
        return NAN;
    *cursor = at;
    return sign * (hours * HOUR + minutes * MINUTE);
}

/* Without a date, the hours may go on beyond a day. */
static bool take_clock(const char **cursor, bool dated, double *seconds, double *zone) {
    const char *at = *cursor;
    int hours = 0, minutes = 0, whole = 0;
    double fraction = 0, unit = 1;
    int digits = take_number(&at, &hours);
    if (!digits || digits > 3 || !take_char(&at, ":") || take_number(&at, &minutes) != 2)
        return false;
    bool lap = !dated && *at == '.' && char_is_digit(at[1]); /* 01:30.5 has no hours */
    if (lap) {
        whole = hours * MINUTE + minutes;
        hours = 0;
    }
    if (lap || take_char(&at, ":")) {
        if (!lap && (take_number(&at, &whole) != 2 || whole > 60))
            return false;
        for (bool more = char_in(*at, ".,") && char_is_digit(*++at); more;
             more = char_is_digit(*++at)) {
            fraction = 10 * fraction + (*at - '0');
            unit *= 10;
        }
    }
    const char *after = at;
    take_run(&after, " ");
    int half = take_name(&after, (const char *const[]){"AM", "PM"}, 2, 2);
    if (minutes > 59 || (half && (hours > 12 || lap)) || (dated && hours > 24))
        return false;
    *cursor = half ? after : at;
    hours = half ? hours % 12 + 12 * (half - 1) : hours;
    *zone = **cursor ? take_zone(cursor) : NAN;
    *seconds = hours * HOUR + (lap ? 0 : minutes * MINUTE) + whole - (isnan(*zone) ? 0 : *zone) +
               fraction / unit;
    return true;
}

/* Returns the year, or 0. */
static int take_year(const char **at, bool may_be_short) {
    int year = 0, digits = take_number(at, &year);
    if (digits == 2 && may_be_short)
        return year + (year < FIRST_SHORT_YEAR ? 2000 : 1900);
    return digits == 4 ? year : 0;
}

/* What follows the year in 2024-01-05, 2024/Jan/5, 2024-01, 2024M01 or 2024-Q1. */
static double after_year(const char **at, int year) {
    int month = 0, day = 1;
    char sign[2] = {**at, 0};
    take_char(at, "-/. ");
    if (take_char(at, "Qq"))
        return take_number(at, &month) == 1 ? calendar_midnight(year, 3 * month - 2, 1) : NAN;
    bool named = (month = take_name(at, MONTHS, 12, 3)) > 0, marked = !named && take_char(at, "Mm");
    int digits = named ? 2 : take_number(at, &month);
    if (!digits || digits > 2 || (!named && !marked && !char_in(*sign, "-/.")))
        return NAN;
    if (**at == *sign && char_is_digit((*at)[1]) && !marked)
        return ++*at, take_number(at, &day) <= 2 ? calendar_midnight(year, month, day) : NAN;
    return named || marked || (digits == 2 && *sign != '.') ? calendar_midnight(year, month, 1)
                                                            : NAN;
}

static void take_ordinal(const char **at) {
    take_name(at, (const char *const[]){"st", "nd", "rd", "th"}, 4, 2);
}

/* What follows the month in Jan 2024, Jan 5, 2024 or Jan 5 10:30:00 2024. */
static double after_month(const char **at, int month, double *zone) {
    int number = 0;
    double clock = 0;
    take_run(at, ".-/, ");
    int digits = take_number(at, &number);
    if (digits == 4)
        return calendar_midnight(number, month, 1);
    take_ordinal(at);
    if (!digits || !take_run(at, "-/, "))
        return NAN;
    if (take_clock(at, true, &clock, zone))
        take_run(at, " ");
    return calendar_midnight(take_year(at, false), month, number) + clock;
}

/* What follows the first number in 5 Jan 2024, 5.1.2024, 1/5/24 or 01/2024. */
static void after_number(const char **at, int first, Moment *moment) {
    double *seconds = moment->seconds;
    char sign[2] = {**at, 0};
    const char *named = *at;
    take_ordinal(&named);
    take_run(&named, ".-/ ");
    int second = take_name(&named, MONTHS, 12, 3);
    if (second) {
        *at = named;
        take_run(at, ".-/, ");
        moment->short_year = strspn(*at, "0123456789") == 2;
        seconds[0] = seconds[1] = calendar_midnight(take_year(at, *sign != ' '), second, first);
        return;
    }
    int digits = take_char(at, "-/.") ? take_number(at, &second) : 0;
    if (digits == 4 && *sign != '.')
        seconds[0] = seconds[1] = calendar_midnight(second, first, 1);
    if (!digits || digits > 2 || !take_char(at, sign))
        return;
    moment->short_year = strspn(*at, "0123456789") == 2;
    int year = take_year(at, *sign != '-'); /* 24-01-05 may as well begin with its year */
    seconds[1] = calendar_midnight(year, second, first);
    seconds[0] = *sign == '.' ? seconds[1] : calendar_midnight(year, first, second);
}

static void take_date(const char **at, Moment *moment) {
    double *seconds = moment->seconds;
    if (take_name(at, WEEKDAYS, 7, 3))
        take_run(at, "., ");
    int number = 0, digits = take_number(at, &number);
    int month = digits ? 0 : take_name(at, MONTHS, 12, 3);
    seconds[0] = seconds[1] = NAN;
    if (digits == 4)
        seconds[0] = seconds[1] = after_year(at, number);
    else if (digits == 1 || digits == 2)
        after_number(at, number, moment);
    else if (month)
        seconds[0] = seconds[1] = after_month(at, month, &moment->zone);
    else if (!digits && take_char(at, "Q") && take_number(at, &number) == 1 && take_char(at, " -/"))
        seconds[0] = seconds[1] = calendar_midnight(take_year(at, false), 3 * number - 2, 1);
}

bool moment_read(const char *text, size_t length, Moment *moment) {
    char copy[LONGEST_MOMENT + 1];
    if (length > LONGEST_MOMENT)
        return false;
    memcpy(copy, text, length);
    copy[length] = '\0';
    const char *at = copy;
    double clock = 0;
    *moment = (Moment){.zone = NAN};
    bool negative = take_char(&at, "-"); /* as a duration may be */
    moment->dated = !take_clock(&at, false, &clock, &moment->zone);
    moment->two_parts = !moment->dated && strchr(copy, ':')[3] != ':';
    clock = negative ? -clock : clock;
    if (moment->dated && negative)
        return false;
    if (moment->dated) {
        take_date(&at, moment);
        /* A date and its time may be two cells of a row. */
        if (take_run(&at, "T_ ,;|\t\"") && !take_clock(&at, true, &clock, &moment->zone))
            return false;
    }
    moment->seconds[0] += clock;
    moment->seconds[1] += clock;
    return !*at && !(isnan(moment->seconds[0]) && isnan(moment->seconds[1]));
}

/* The fields that are numbers. Not every system has strptime, and none has it without a locale. */
enum {
    YEAR_FIELD,
    SHORT_YEAR_FIELD,
    MONTH_FIELD,
    DAY_FIELD,
    YEAR_DAY_FIELD,
    HOUR_FIELD,
    HALF_HOUR_FIELD,
    MINUTE_FIELD,
    SECOND_FIELD,
    FIELD_COUNT
};
static const char FIELD_LETTERS[] = "YymdjHIMS", OTHER_LETTERS[] = "eFTRDbBhaApfzZ%";
static const struct {
    int digits, most;
} FIELDS[FIELD_COUNT] = {{4, 9999}, {2, 99}, {2, 12}, {2, 31}, {3, 366},
                         {2, 24},   {2, 12}, {2, 59}, {2, 60}};

typedef struct {
    int values[FIELD_COUNT]; /* -1 if the format lacks it */
    int half;                /* 1 for AM, 2 for PM */
    double fraction, zone;
} Fields;

static bool take_field(const char **at, char letter, Fields *fields) {
    const char *start = *at, *number = strchr(FIELD_LETTERS, letter == 'e' ? 'd' : letter);
    if (number) {
        ptrdiff_t field = number - FIELD_LETTERS;
        int *value = fields->values + field;
        take_run(at, " ");
        start = *at;
        for (*value = 0; char_is_digit(**at) && *at - start < FIELDS[field].digits;)
            *value = 10 * *value + *(*at)++ - '0';
        return *at - start >= (field == YEAR_FIELD ? 4 : 1) && *value <= FIELDS[field].most;
    }
    if (char_in(letter, "bBh"))
        fields->values[MONTH_FIELD] = take_name(at, MONTHS, 12, 3);
    else if (char_in(letter, "aA"))
        take_name(at, WEEKDAYS, 7, 3);
    else if (letter == 'p')
        fields->half = take_name(at, (const char *const[]){"AM", "PM"}, 2, 2);
    else if (char_in(letter, "zZ"))
        fields->zone = take_zone(at);
    else if (letter == '%')
        take_char(at, "%");
    for (double unit = 10; letter == 'f' && char_is_digit(**at); ++*at) {
        fields->fraction += (**at - '0') / unit;
        unit *= 10;
    }
    return *at > start;
}

/* A short form stands for one without short forms, so this goes two deep. */
static bool take_format(const char **at, const char *format,
                        Fields *fields) { // NOLINT(misc-no-recursion)
    static const char SHORT_FORMS[] = "FTRD";
    static const char *const LONG_FORMS[] = {"%Y-%m-%d", "%H:%M:%S", "%H:%M", "%m/%d/%y"};
    for (; *format; format++) {
        if (*format == '%' && format[1]) {
            const char *form = strchr(SHORT_FORMS, *++format);
            if (!(form ? take_format(at, LONG_FORMS[form - SHORT_FORMS], fields)
                       : take_field(at, *format, fields)))
                return false;
        } else if (*format == ' ') { /* a date and its time may be two cells of a row */
            take_run(at, " \t,;|\"");
        } else if (!take_char(at, (char[]){*format, '\0'})) {
            return false;
        }
    }
    return true;
}

const char *moment_format_fault(const char *format) {
    for (const char *at = format; (at = strchr(at, '%')); at += 2)
        if (!char_in(at[1], FIELD_LETTERS) && !char_in(at[1], OTHER_LETTERS))
            return at;
    return NULL;
}

bool moment_parse(const char *text, size_t length, const char *format, Moment *moment) {
    char copy[LONGEST_MOMENT + 1];
    const char *at = copy;
    Fields fields = {.zone = NAN};
    const int *values = fields.values;
    if (length > LONGEST_MOMENT)
        return false;
    memcpy(copy, text, length);
    copy[length] = '\0';
    memset(fields.values, -1, sizeof fields.values);
    if (!take_format(&at, format, &fields) || *at)
        return false;
    int short_year = values[SHORT_YEAR_FIELD], month = values[MONTH_FIELD], day = values[DAY_FIELD];
    int year = short_year < 0 ? values[YEAR_FIELD]
                              : short_year + (short_year < FIRST_SHORT_YEAR ? 2000 : 1900);
    int hours = values[HALF_HOUR_FIELD] < 0
                    ? values[HOUR_FIELD]
                    : values[HALF_HOUR_FIELD] % 12 + (fields.half == 2 ? 12 : 0);
    bool dated = year >= 0 || month >= 0 || day >= 0 || values[YEAR_DAY_FIELD] >= 0;
    double seconds =
        calendar_midnight(year < 0 ? 1970 : year, month < 0 ? 1 : month, day < 0 ? 1 : day) +
        fmax(values[YEAR_DAY_FIELD] - 1, 0) * DAY + fmax(hours, 0) * HOUR +
        fmax(values[MINUTE_FIELD], 0) * MINUTE + fmax(values[SECOND_FIELD], 0) + fields.fraction -
        (isnan(fields.zone) ? 0 : fields.zone);
    *moment = (Moment){{seconds, seconds}, dated, false, short_year >= 0, fields.zone};
    return !isnan(seconds);
}
